package csiloop.lab.study;

import static org.assertj.core.api.Assertions.assertThat;

import csiloop.cli.Commands;
import csiloop.lab.testing.Execution;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StudyCommandTest {
    @TempDir
    Path folder;

    /** The DFT study on a few channels. */
    private static final class Tiny implements Study {
        @Override
        public String name() {
            return "dft";
        }

        @Override
        public String summary() {
            return "";
        }

        @Override
        public void run(Conditions conditions, Findings findings) {
            new DftStudy().run(conditions, findings, 5);
        }
    }

    private String tiny(String... options) {
        StringWriter out = new StringWriter();
        String[] arguments = Stream.concat(Stream.of("dft", "--out=" + folder), Stream.of(options))
                .toArray(String[]::new);
        assertThat(Commands.line(new StudyCommand(List.of(new Tiny())))
                        .setOut(new PrintWriter(out))
                        .execute(arguments))
                .isZero();
        return out.toString();
    }

    @Test
    void writesWhatItPrintsAndReplacesItOnlyOnRequest() throws IOException {
        String first = tiny();
        assertThat(folder.toFile().list())
                .containsExactlyInAnyOrder("dft.md", "dft.csv", "dft-crossover.csv", "dft-crossover.svg");
        Execution.of("study", "dft", "--out", folder).refused("already holds", "--overwrite");
        assertThat(Files.readString(folder.resolve("dft.md"))).isEqualTo(first);
        String table = Files.readString(folder.resolve("dft.csv"));
        assertThat(tiny("--overwrite", "--scalar-kernels")).isEqualTo(first);
        tiny("--overwrite", "--seed=2");
        assertThat(Files.readString(folder.resolve("dft.csv"))).isNotEqualTo(table);
    }

    @Test
    void listsTheStudiesAndRefusesOthers() {
        assertThat(Execution.of("study").succeeded()).contains("householder", "dft", "uplink", "differential");
        Execution.of("study", "housholder").refused("householder");
        Execution.of("study", "--quick").refused("name the study");
        Execution.of("study", "dft", "--seed=-1").refused("--seed");
    }
}
