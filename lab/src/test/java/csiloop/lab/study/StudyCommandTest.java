package csiloop.lab.study;

import static org.assertj.core.api.Assertions.assertThat;

import csiloop.cli.Commands;
import csiloop.lab.plot.Axis;
import csiloop.lab.plot.Chart;
import csiloop.lab.plot.Curve;
import csiloop.lab.testing.Execution;
import csiloop.lab.testing.Folders;
import csiloop.math.RandomKey;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StudyCommandTest {
    @TempDir
    Path folder;

    /** A study that only draws a number. */
    private static void drawNumber(Study.Conditions conditions, Findings findings) {
        Estimate drawn = Estimate.exact(
                new RandomKey(conditions.seed(), 0).draws("test", 0).uniform());
        findings.figure("Drawn", "once", drawn);
        findings.chart(
                "crossover",
                new Chart("", Axis.linear("x"), Axis.linear("y"), List.of(Curve.marked("", List.of(drawn.at(1))))));
    }

    private String tiny(String... options) {
        StringWriter out = new StringWriter();
        String[] arguments = Stream.concat(Stream.of("dft", "--out=" + folder), Stream.of(options))
                .toArray(String[]::new);
        assertThat(Commands.line(new StudyCommand(List.of(new Study("dft", "", StudyCommandTest::drawNumber))))
                        .setOut(new PrintWriter(out))
                        .execute(arguments))
                .isZero();
        return out.toString();
    }

    @Test
    void writesWhatItPrintsAndReplacesItOnlyOnRequest() throws IOException {
        String first = tiny();
        assertThat(folder.toFile().list())
                .containsExactlyInAnyOrder(
                        "dft.md", "dft.csv", "dft-crossover.csv", "dft-crossover.svg", "dft-crossover.narrow.svg");
        Execution.of("study", "dft", "--out", folder).refused("already holds", "--overwrite");
        assertThat(Files.readString(folder.resolve("dft.md"))).isEqualTo(first);
        String table = Files.readString(folder.resolve("dft.csv"));
        assertThat(tiny("--overwrite")).isEqualTo(first);
        tiny("--overwrite", "--seed=2");
        assertThat(Files.readString(folder.resolve("dft.csv"))).isNotEqualTo(table);
    }

    @Test
    void overwritingLeavesNoPlotOrReportOfTheEarlierRun() throws IOException {
        tiny();
        Execution.of("report", folder).succeeded();
        Files.copy(folder.resolve("dft-crossover.svg"), folder.resolve("dft-gone.svg"));
        Files.copy(folder.resolve("dft-crossover.csv"), folder.resolve("dft-gone.csv"));
        Files.copy(folder.resolve("dft-crossover.narrow.svg"), folder.resolve("dft-gone.narrow.svg"));
        Path notes = Files.writeString(folder.resolve("dft-notes.md"), "mine");
        tiny("--overwrite", "--seed=2");
        assertThat(folder.toFile().list()).noneMatch(name -> name.contains("gone"));
        assertThat(notes).hasContent("mine");
        assertThat(folder.resolve("report.html")).content().contains("--seed 2");

        Folders.cut(
                folder.resolve("dft.csv"),
                Files.readAllLines(folder.resolve("dft.csv")).size() - 1);
        Execution.of("report", folder).refused("dft.csv is cut short");
    }

    @Test
    void aPhoneGetsTheNarrowPlotIfTheStudyHasOne() throws IOException {
        tiny();
        Path narrow = folder.resolve("dft-crossover.narrow.svg");
        assertThat(narrow).content().contains("width=\"360\"");
        Execution.of("report", folder).succeeded();
        assertThat(folder.resolve("report.html")).content().containsOnlyOnce(onPhone(narrow));
        Files.delete(narrow);
        Execution.of("report", folder).succeeded();
        assertThat(folder.resolve("report.html"))
                .content()
                .containsOnlyOnce(onPhone(folder.resolve("dft-crossover.svg")));
    }

    private static String onPhone(Path svg) throws IOException {
        return "narrow\"><img alt=\"dft-crossover\" src=\"data:image/svg+xml;base64,"
                + Base64.getEncoder().encodeToString(Files.readAllBytes(svg));
    }

    @Test
    void listsTheStudiesAndRefusesOthers() {
        assertThat(Execution.of("study").succeeded()).contains("householder", "dft", "uplink", "differential");
        Execution.of("study", "housholder").refused("householder");
        Execution.of("study", "--quick").refused("name the study");
        Execution.of("study", "dft", "--seed=-1").refused("--seed");
    }
}
