package csiloop.lab.codebook;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import csiloop.settings.InputException;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import picocli.CommandLine;

class CodebookCommandTest {
    private static String run(String arguments) {
        StringWriter out = new StringWriter();
        CommandLine command = new CommandLine(new CodebookCommand()).setOut(new PrintWriter(out));
        new CommandLine.RunLast().execute(command.parseArgs(arguments.split(" ", -1)));
        return out.toString();
    }

    private static JsonNode json(String arguments) throws IOException {
        return new ObjectMapper().readTree(run(arguments + " --json"));
    }

    @Test
    void listsEachNameWithItsPortCountsInShort() {
        assertThat(run("list"))
                .containsPattern("(?m)^ideal +1 to 64 +unquantised")
                .containsPattern("(?m)^uca +2, 4, 8, \\.\\.\\., 64 +beams")
                .containsPattern("(?m)^lte-8tx +8 +LTE");
    }

    @Test
    void showsTheSizesAndBitsOfTheStandard() throws IOException {
        JsonNode shown = json("show LTE_8tx");
        assertThat(shown.get("ports").asInt()).isEqualTo(8);
        assertThat(shown.findValuesAsText("size")).containsExactly("256", "256", "64", "32", "4", "4", "4", "1");
        assertThat(shown.at("/ranks/7/min_chordal_distance").isNull()).isTrue();
        assertThat(run("show lte-8tx")).containsPattern("(?m)^1 +256 +0\\.000000 +i1: 4 \\(wideband\\), i2: 4$");
    }

    @Test
    void obeysPortsAndKeys() throws IOException {
        // Two elements a quarter wavelength apart: the two beams along their axis are (1, j) and (1, -j) up to
        // a phase, and so orthogonal.
        JsonNode shown = json("show uca --ports 2 --set beams=2 --set radius=0.125");
        assertThat(shown.findValuesAsText("size")).containsExactly("2", "2");
        assertThat(shown.at("/ranks/0/min_chordal_distance").asDouble()).isCloseTo(1, within(1e-12));
    }

    @Test
    void anUnquantisedSetHasNoSize() throws IOException {
        assertThat(json("show ideal --ports 2").findValues("size")).hasSize(2).allMatch(JsonNode::isNull);
        assertThat(run("show ideal")).contains("unquantised");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "show uac|Did you mean 'uca'",
                "show lte-8tx --ports 4|exists for 8 ports, not 4",
                "show uca --set beam=4|Did you mean 'beams'",
                "show uca --set beams|expected KEY=VALUE"
            })
    void refusesBadInput(String arguments, String message) {
        assertThatThrownBy(() -> run(arguments))
                .cause()
                .isInstanceOf(InputException.class)
                .hasMessageContaining(message);
    }
}
