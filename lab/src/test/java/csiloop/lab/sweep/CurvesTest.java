package csiloop.lab.sweep;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import csiloop.lab.testing.Execution;
import csiloop.lab.testing.Folders;
import csiloop.lab.testing.Results;
import csiloop.lab.testing.Row;
import csiloop.lab.testing.ShellCodec;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Curves with settings and programs of their own. */
class CurvesTest {
    private static final String SMALL =
            "ue.per_cell=2 duration=30ms warmup=10ms bs.antennas=2 carrier.subbands=1 feedback.codebook=lte-2tx ";
    private static final String THROUGHPUT = "downlink.throughput_bps";

    @TempDir
    Path temp;

    @BeforeEach
    void writePrograms() throws IOException {
        Files.writeString(temp.resolve("low.sh"), ShellCodec.script("2"));
        Files.writeString(temp.resolve("high.sh"), ShellCodec.script("6"));
    }

    private Path out() {
        return temp.resolve("out");
    }

    /** Each curve is NAME for the scenario as it is, or NAME=SCRIPT for mode external. The script - is the shared one. */
    private Execution sweep(String words, String... curves) {
        List<String> line = new ArrayList<>(List.of("sweep", "quickstart", "--out=" + out()));
        line.addAll(Results.options(SMALL + "--seeds=2 " + words));
        for (String curve : curves) {
            String[] parts = curve.split("=", -1);
            String option = "--curve=" + parts[0];
            line.add(option);
            if (parts.length > 1) {
                Stream.of("mode=external", "codebook=none", "pmi_bits=2")
                        .forEach(setting -> line.add(option + ":feedback." + setting));
                line.add(
                        parts[1].equals("-")
                                ? "--external-command=sh " + temp.resolve("high.sh")
                                : option + ":command=sh " + temp.resolve(parts[1]));
            }
        }
        return Execution.of(line.toArray());
    }

    private List<Row> rows() {
        return Row.readAll(out().resolve("sweep.csv"));
    }

    private List<String> column(String name) {
        return rows().stream().map(row -> row.text(name)).toList();
    }

    @Test
    void eachCurveRunsItsOwnProgramAndIsPairedWithTheFirstAtTheSameValues() {
        String printed =
                sweep("--vary=ue.snr=0,10", "lte", "<low>=low.sh", "high=-").succeeded();

        List<Row> rows = rows();
        assertThat(column("curve").subList(6, 12)).containsExactly("lte", "lte", "<low>", "<low>", "high", "high");
        assertThat(Stream.of(8, 9, 10, 11).map(i -> rows.get(i).number("feedback.median_cqi")))
                .containsExactly(2.0, 2.0, 6.0, 6.0);
        assertThat(rows.get(7).text("digest"))
                .isEqualTo(Results.run(temp, "quickstart", SMALL + "ue.snr=10 --seed=2")
                        .digest());

        double first = rows.get(10).number(THROUGHPUT) - rows.get(6).number(THROUGHPUT);
        double second = rows.get(11).number(THROUGHPUT) - rows.get(7).number(THROUGHPUT);
        Row high = Row.readAll(out().resolve("means.csv")).stream()
                .filter(row -> row.text("figure").equals(THROUGHPUT))
                .toList()
                .get(5);
        assertThat(high.number("curve_difference")).isCloseTo((first + second) / 2, within(1e-3));
        // Student's t at 97.5%, with 1 degree of freedom.
        assertThat(high.number("curve_difference_high"))
                .isCloseTo((first + second) / 2 + 12.7062047 * Math.abs(first - second) / 2, within(1.0));
        assertThat(printed).contains("against the first curve");
        assertThat(out().resolve("report.html"))
                .content()
                .contains("&lt;low&gt;", "low.sh", "Change from lte")
                .doesNotContain("<low>", "runs are complete");
    }

    @Test
    void curvesMayBeAddedOrReorderedButNotChanged() throws IOException {
        sweep("--external-timeout=20s", "a=low.sh").succeeded();
        List<String> wallTimes = column("wall_s");
        sweep("", "b=high.sh", "a=low.sh").succeeded();
        assertThat(column("wall_s")).hasSize(4).endsWith(wallTimes.get(0), wallTimes.get(1));

        Map<String, String> before = Folders.contents(out());
        sweep("", "b=high.sh", "a=high.sh").refused("curve a is missing, or had other settings or another command");
        assertThat(sweep("--overwrite", "b=high.sh", "a=absent.sh").err()).contains("keeps its earlier results");
        Files.writeString(temp.resolve("low.sh"), ShellCodec.script("3"));
        sweep("", "b=high.sh", "a=low.sh").refused("other contents of " + temp.resolve("low.sh"));
        assertThat(Folders.contents(out())).isEqualTo(before);
    }

    @Test
    void shardsShareTheCurves() {
        sweep("--shard=1/2", "a=low.sh", "b=high.sh").succeeded();
        assertThat(sweep("--shard=0/2", "a=low.sh", "b=high.sh").succeeded()).contains("; 0 runs");
        sweep("", "a=low.sh", "b=high.sh").succeeded();
        assertThat(column("feedback.median_cqi")).extracting(Double::valueOf).containsExactly(2.0, 2.0, 6.0, 6.0);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            --curve=feedback.delay=4 | expected NAME
            --curve=a:feedback.dlay=4 | for curve a
            --curve=a:seed=4 | all curves have the same seed
            --curve=a:ue.snr=4 --vary=ue.snr=1,2 | ue.snr is varied too
            --curve=a:feedback={} | would undo --set feedback.codebook
            --curve=a:command=true | calls for a program
            --curve=a:command=true --curve=a:command=false | two commands
            --curve=a --external-command=true | --external-command applies only
            --curve=a --external-timeout=1s | --external-timeout applies only
            """)
    void whatWouldBeIgnoredIsRefused(String words, String why) {
        sweep(words).refused(why);
        assertThat(out()).doesNotExist();
    }
}
