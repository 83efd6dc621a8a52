package csiloop.lab.gym;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import csiloop.lab.testing.Execution;
import csiloop.math.Kernels;
import csiloop.scenario.BundledScenarios;
import csiloop.settings.Settings;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringReader;
import java.io.StringWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The pipe, as a program in any language meets it. python/tests/test_gym.py holds the episodes against {@code run}. */
class GymTest {
    private static final String RESET = "{\"reset\": 1}\n";

    /** The answers, of which the first is the greeting. */
    private static List<JsonNode> talk(String scenario, String input, String... keys) throws IOException {
        Settings settings = BundledScenarios.load(scenario)
                .with(List.of("warmup=20ms", "duration=20ms", "ue.per_cell=1"))
                .with(List.of(keys));
        StringWriter out = new StringWriter();
        new GymServer(settings, Kernels.fastest(), Optional.empty(), new PrintWriter(out))
                .serve(new StringReader(input));
        List<JsonNode> answers = new ArrayList<>();
        for (String line : out.toString().lines().toList()) {
            answers.add(Request.JSON.readTree(line));
        }
        return answers;
    }

    private static String action(int mcs) {
        return "{\"action\": " + mcs + "}\n";
    }

    /**
     * At 40 dB every block decodes. MCS 4 has 3624 bits on 50 PRBs in TS 36.213, table 7.1.7.2.1-1. On 52 PRBs with 120 elements
     * each, NR's has 6240 x 2 x 308 / 1024 = 3754 bits, which TS 38.214 5.1.3.2 makes 3752.
     */
    @ParameterizedTest
    @CsvSource({"lte-pusch, 3624", "nr-fdd, 3752"})
    void anActionIsTheStandardsMcs(String scenario, int bits) throws IOException {
        List<JsonNode> answers = talk(
                scenario,
                RESET + action(4).repeat(20),
                "ue.snr=40dB",
                "feedback.max_rank=1",
                "carrier.bandwidth=10MHz",
                "ue.speed=0km/h");
        assertThat(answers.get(0).path("actions").asInt()).isEqualTo(29);
        assertThat(answers.get(1).at("/observation/bits/4").asInt()).isEqualTo(bits);
        assertThat(answers.get(21).path("truncated").asBoolean()).isTrue();
        assertThat(answers.stream()
                        .mapToLong(answer -> answer.path("reward").asLong())
                        .sum())
                .isEqualTo(20L * bits);
    }

    @Test
    void aBadLineIsAnsweredAndChangesNothing() throws IOException {
        List<JsonNode> answers = talk(
                "quickstart",
                action(1) + RESET + action(1) + RESET + action(15) + "{\"reset\": -1}\n{\"act\": 1}\nhello\n\n"
                        + action(1));
        assertThat(answers).hasSize(11);
        Map.of(
                        1,
                        "reset first",
                        5,
                        "from 0 to 14",
                        6,
                        "the seed must",
                        7,
                        "expected",
                        8,
                        "not valid JSON",
                        9,
                        "expected")
                .forEach((line, message) ->
                        assertThat(answers.get(line).path("error").asText()).contains(message));
        assertThat(answers.get(10)).isEqualTo(answers.get(3));
        assertThat(answers.get(10).at("/info/block").asInt()).isEqualTo(1);
    }

    @ParameterizedTest
    @ValueSource(strings = {"pusch-3-", "pucch-1-"})
    void eightLayersNeedLtesTwoCodewords(String mode) throws IOException {
        String keys = "bs.antennas=8 ue.antennas=8 feedback.codebook=lte-8tx feedback.ranks=[8]"
                + " ue.snr=40dB channel.model=rayleigh warmup=100ms feedback.mode=" + mode;
        assertThatThrownBy(() -> talk("lte-pusch", RESET, (keys + "0").split(" ", -1)))
                .hasMessageContaining("feedback.max_rank: without a PMI");
        assertThat(talk("lte-pusch", RESET, (keys + "1").split(" ", -1))
                        .get(1)
                        .at("/observation/layers/0")
                        .asInt())
                .isEqualTo(4);
    }

    @Test
    void anEpisodeWithoutABlockSaysSo() throws IOException {
        JsonNode answer = talk("quickstart", RESET, "ue.snr=-40dB").get(1);
        assertThat(answer.path("empty").asBoolean()).isTrue();
        assertThat(answer.path("error").asText()).contains("no new block");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            live                                                           | lockstep
            quickstart --set=layout.drops=2                                | layout.drops
            quickstart --set=traffic.model=ftp3 --set=traffic.utilisation=50% | traffic.utilisation
            quickstart --seed=2                                            | each reset
            uplink-reference                                               | downlink
            """)
    void whatAnAgentCannotRunIsRefusedByName(String arguments, String named) {
        Execution.of((Object[]) ("gym " + arguments).split(" ", -1)).refused(named);
    }
}
