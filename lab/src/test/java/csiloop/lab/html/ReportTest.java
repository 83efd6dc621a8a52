package csiloop.lab.html;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import csiloop.codebook.Codebook;
import csiloop.codebook.Codebooks;
import csiloop.lab.plot.Chart;
import csiloop.lab.plot.Curve;
import csiloop.lab.testing.Execution;
import csiloop.lab.testing.Results;
import csiloop.lab.testing.ServedBs;
import csiloop.radio.AntennaArray;
import csiloop.settings.Settings;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.Base64;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalInt;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ReportTest {
    @TempDir
    Path temp;

    /** The rows of a plot's CSV download, without the header. */
    private static List<String> download(Path report, String name) throws IOException {
        Matcher link = Pattern.compile("download=\"" + name + "\\.csv\" href=\"data:text/csv;base64,([^\"]*)")
                .matcher(Files.readString(report));
        assertThat(link.find()).as("a download called %s", name).isTrue();
        return new String(Base64.getDecoder().decode(link.group(1)), StandardCharsets.UTF_8)
                .lines()
                .skip(1)
                .toList();
    }

    private static double[] column(List<String> rows, int place) {
        return rows.stream()
                .mapToDouble(row -> Double.parseDouble(row.split(",", -1)[place]))
                .toArray();
    }

    @Test
    void aRunsPlotsAgreeWithItsSummaryAndItsDelay() throws IOException {
        Results run =
                Results.run(temp, "quickstart", ServedBs.SMALL + "duration=200ms layout.drops=2 feedback.delay=7ms");
        Path report = run.folder().resolve("report.html");

        double[] rates = column(download(report, "downlink-throughput-over-time"), 2);
        assertThat(rates).hasSize(40);
        assertThat(Arrays.stream(rates).average().orElseThrow()).isCloseTo(run.throughputBps() / 1e6, within(1e-3));
        double[] byUe = column(download(report, "cdf-of-downlink-throughput-over-ues"), 1);
        assertThat(Arrays.stream(byUe).average().orElseThrow() * 4).isCloseTo(run.throughputBps() / 1e6, within(1e-3));
        assertThat(column(download(report, "cdf-of-report-age-on-arrival"), 1)).containsOnly(7);
    }

    /** Each way to start the BS records the name in another process. */
    @ParameterizedTest
    @ValueSource(strings = {"--in-process", "--bs-processes=1", "--bs-processes=2"})
    void aRunsPageNamesItsScenarioAndEachOverride(String layout) {
        Path out = temp.resolve("out");
        List<String> set = List.of("duration=5ms", "warmup=0ms", "layout.cells=3", "ue.per_cell=1");
        Execution.of(Stream.concat(
                                Stream.of("run", "lte-2tx", layout, "--seed=7", "--out=" + out),
                                set.stream().map(each -> "--set=" + each))
                        .toArray())
                .succeeded();
        assertThat(out.resolve("report.html"))
                .content()
                .contains("a run of the scenario lte-2tx with " + String.join(", ", set) + ", seed=7.");
    }

    /** Each writes rows that the usual run does not: measured ahead, of the uplink, of many cells, or with few fields. */
    @ParameterizedTest
    @CsvSource({
        "quickstart, feedback.delay=0 feedback.period=1 ue.per_cell=2, downlink",
        "uplink-reference, seed=2, uplink",
        "quickstart, layout.cells=7 ue.snr=null ue.per_cell=1, downlink",
        "lte-pucch, ue.per_cell=2, downlink",
        "quickstart, feedback.codebook=ideal ue.per_cell=2, downlink"
    })
    void otherKindsOfRunAgreeWithTheirSummaries(String scenario, String words, String link) throws IOException {
        Results run = Results.run(temp, scenario, "duration=40ms warmup=30ms " + words);
        double[] rates = column(download(run.folder().resolve("report.html"), link + "-throughput-over-time"), 2);
        assertThat(Arrays.stream(rates).average().orElseThrow())
                .isPositive()
                .isCloseTo(run.number("/" + link + "/throughput_bps") / 1e6, within(1e-3));
    }

    @Test
    void aRunWithoutTablesKeepsWhatItsSummaryGives() throws IOException {
        Results run = Results.run(temp, "quickstart", ServedBs.SMALL + "duration=50ms record.tables=false");
        Path report = run.folder().resolve("report.html");
        assertThat(download(report, "cdf-of-downlink-throughput-over-ues")).isNotEmpty();
        assertThat(Files.readString(report)).contains("has no tables").doesNotContain("throughput-over-time");
    }

    /** 5000 bits in each of 400 subframes, which begin after 100 ms, and reports that take 3 subframes. */
    @ParameterizedTest
    @CsvSource({"'\"step_s\": 0.0005,', 200, 10, 0.195, 1.5", "'', 100, 5, 0.395, 3"})
    void axesAndRatesFollowTheSummarysStep(String step, int first, double mbps, double lastS, double ageMs)
            throws IOException {
        Path folder = unfinished("run", 0);
        Files.writeString(folder.resolve("summary.json"), "{" + step + """
        "format": 1, "status": "complete", "subframes": 400, "drops": [{"subframes": 400, "delivered_bits": [2000000]}]}
        """);
        Files.writeString(
                folder.resolve("subframes.csv"),
                IntStream.range(first, first + 400)
                        .mapToObj(subframe -> "0," + subframe + ",5000\n")
                        .collect(Collectors.joining("", "drop,subframe,delivered_bits\n", "")));
        Files.writeString(
                folder.resolve("reports.csv"),
                "0,3," + first + "," + (first + 3) + ",,delivered,1,,2,9,1,,2,9\n",
                StandardOpenOption.APPEND);
        Path report = temp.resolve("report.html");
        assertThat(Execution.of("report", folder, "--out", report).status()).isZero();

        List<String> overTime = download(report, "downlink-throughput-over-time");
        assertThat(column(overTime, 1)).startsWith(0.005).endsWith(lastS);
        assertThat(column(overTime, 2)).containsOnly(mbps);
        assertThat(column(download(report, "cdf-of-downlink-throughput-over-ues"), 1))
                .containsOnly(mbps);
        assertThat(column(download(report, "cdf-of-report-age-on-arrival"), 1)).containsOnly(ageMs);
    }

    /** Every subframe delivers 5000 bits, and UE 3 has the CQI of every report misread by one. */
    private Path unfinished(String name, int subframes) throws IOException {
        Path folder = Files.createDirectories(temp.resolve(name));
        Files.writeString(folder.resolve("scenario.yaml"), "duration: 3600s\nwarmup: 100ms\n");
        StringBuilder blocks = new StringBuilder("drop,subframe,delivered_bits\n");
        StringBuilder reports = new StringBuilder("drop,ue,measured_subframe,arrival_subframe,first_use_subframe,fate,"
                + "rank_sent,w1_sent,pmi_sent,cqi_sent,rank_decoded,w1_decoded,pmi_decoded,cqi_decoded\n");
        for (int subframe = 100; subframe < 100 + subframes; subframe++) {
            blocks.append("0," + subframe + ",5000\n");
            if (subframe % 10 == 0) {
                reports.append("0,5," + subframe + ",,,lost,1,,2,3,,,,\n");
                reports.append("0,3," + subframe + "," + (subframe + 4) + ",,corrupted,1,,2,9 1,1,,2,8 1\n");
            }
        }
        Files.writeString(folder.resolve("subframes.csv"), blocks + "0,1");
        Files.writeString(folder.resolve("reports.csv"), reports);
        return folder;
    }

    @Test
    void aLongRunThatWasKilledGivesASmallTrueReport() throws IOException {
        Path report = Reports.write(unfinished("killed", 200_123));
        assertThat(Files.size(report)).isLessThan(300_000);
        assertThat(Files.readString(report)).contains("did not finish", "UE 3");
        assertThat(column(download(report, "downlink-throughput-over-time"), 2))
                .hasSizeBetween(100, 200)
                .containsOnly(5);
        List<String> cqi = download(report, "cqi-over-time");
        assertThat(cqi).hasSizeBetween(64, 128).allMatch(row -> row.matches("sent,.*,9,|decoded,.*,8,"));
        assertThat(Arrays.stream(column(cqi, 1)).max().orElseThrow()).isGreaterThan(190);
    }

    @Test
    void runsSideBySideShareTheirWindowsAndKeepTheirNamesAsText() throws IOException {
        Path out = temp.resolve("both runs.html");
        Object[] command = {"report", unfinished("=1+1", 1001), unfinished("<b> c", 4000), "--out", out};
        assertThat(Execution.of(command).succeeded()).contains(out.toString());
        assertThat(download(out, "downlink-throughput-over-time")).contains("'=1+1,0.01,5,", "<b> c,0.01,5,");
        assertThat(Files.readString(out)).doesNotContain("<b>").contains("&lt;b&gt; c");
        Execution.of(command).refused("exists", "--overwrite");
    }

    @Test
    void settingsThatDifferAreShownAsWritten() throws IOException {
        List<Path> runs = List.of(unfinished("a", 10), unfinished("b", 10));
        Files.writeString(
                runs.get(1).resolve("scenario.yaml"), "duration: 3600s\nwarmup: 100ms\nue: {estimation_error: off}\n");
        assertThat(Reports.html(runs))
                .contains("<td>ue.estimation_error</td><td></td><td>off</td>")
                .doesNotContain("<td>warmup");
    }

    @Test
    void aCodebookFileThatHasChangedIsNotDrawnAsTheRuns() {
        Path book = temp.resolve("book.csv");
        String words = "duration=10ms warmup=0ms ue.per_cell=1 feedback.max_rank=1 feedback.codebook=" + book;
        Execution.of("codebook", "export", "uca", "--rank=1", "--out", book).succeeded();
        Path first = Results.run(temp, "quickstart", words).folder();
        assertThat(Reports.html(List.of(first))).contains("in the horizontal plane");
        Execution.of("codebook", "export", "lte-8tx", "--rank=1", "--overwrite", "--out", book)
                .succeeded();
        assertThat(Reports.html(List.of(first)))
                .doesNotContain("in the horizontal plane")
                .contains("other contents of " + book);
        assertThat(Reports.html(
                        List.of(first, Results.run(temp, "quickstart", words).folder())))
                .contains("<td>SHA-256 of " + book);
    }

    @Test
    void aSweepIsDrawnInOneUnitAndInOrder() throws IOException {
        Path folder = Samples.sweep(temp);
        Path report = Reports.write(folder);
        assertThat(download(report, "downlink-throughput"))
                .containsExactly(
                        "'=1+1,2,16,0.5", "'=1+1,8,10,1", Samples.MARKUP + ",2,12,", Samples.MARKUP + ",8,7,2");
        assertThat(Files.readString(report))
                .contains("Only 7 of 8 runs", "6.00 ± 0.25")
                .doesNotContain("<script");
        assertThat(folder.resolve("throughput.svg")).content().contains("Feedback delay (ms)", "(Mbit/s)");
    }

    @Test
    void aChangeInTheLastBitsIsNoChange() throws IOException {
        Path means = Samples.sweep(temp).resolve("means.csv");
        Files.writeString(means, Files.readString(means).replace("6e6,5.75e6,6.25e6", "2e-9,-6e-9,10e-9"));
        assertThat(Reports.write(temp.resolve("my sweep")))
                .content(StandardCharsets.UTF_8)
                .contains("16.00 ± 0.50</td><td>0</td>");
    }

    @Test
    void theWaterfallsStepsJoinTheIdealToWhatIsLeft() throws IOException {
        Path folder = Samples.explanation(temp);
        Path report = Reports.write(folder);
        assertThat(download(report, "from-ideal-feedback-to-this-scenario"))
                .containsExactly(
                        "ideal,0,30,30,2",
                        "\"quantisation (a, b)\",30,24,-6,1",
                        "delay (8ms),24,20,-4,0.5",
                        "what is left,0,20,20,1");
        assertThat(download(report, "throughput-against-bit-errors"))
                .containsExactly("mean,0,20,1", "mean,0.0001,19,1", "mean,0.1,5,1");
        assertThat(folder.resolve("explain.svg")).exists();
    }

    @ParameterizedTest
    @CsvSource({
        "feedback.delay, 1 4, Feedback delay (ms), 4",
        "duration, 500ms 2, Duration (s), 2",
        "ue.speed, 3km/h 10m/s, UE speed (km/h), 36",
        "channel.delay, 450 1us, Channel delay (ns), 1000",
        "feedback.loss, 0 5%, Feedback loss, 0.05",
        "carrier.bandwidth, 5000kHz 10, Carrier bandwidth, 1",
        "feedback.codebook, uca lte-8tx, Feedback codebook, 1"
    })
    void settingsAreNumbersOnlyWhereTheirUnitIsKnown(String key, String values, String label, double lastPlace) {
        List<String> both = List.of(values.split(" ", -1));
        SettingAxis axis = SettingAxis.of(key, both);
        assertThat(axis.axis().label()).isEqualTo(label);
        assertThat(axis.point(both.get(1), 0, 0).x()).isEqualTo(lastPlace);
    }

    /** Beam k of 64 points at 360 k / 64 degrees, with the gain of eight elements in phase. */
    @Test
    void aCircularArraysBeamsPointWhereTheyShould() {
        Codebook uca = (Codebook)
                Codebooks.named("uca", OptionalInt.of(8), Settings.empty().with("beams=64"));
        Chart chart = BeamReport.chart("uca", uca, AntennaArray.circular(8, AntennaArray.defaultRadius(8)));
        Curve beam = chart.curves().get(2);
        Curve.Point peak = Collections.max(beam.points(), Comparator.comparingDouble(Curve.Point::y));
        assertThat(beam.name()).isEqualTo("precoder 22");
        assertThat(peak.x()).isCloseTo(360.0 * 22 / 64, within(1.0));
        assertThat(peak.y()).isCloseTo(10 * StrictMath.log10(8), within(0.01));
    }

    @Test
    void aThinnedDistributionStaysOnTheTrueOne() {
        Distribution uniform = new Distribution();
        IntStream.rangeClosed(1, 10_000).forEach(uniform::add);
        assertThat(uniform.curve("").points())
                .hasSizeBetween(200, 410)
                .allSatisfy(point -> assertThat(point.y()).isCloseTo(point.x() / 10_000, within(1.1e-4)));
    }

    @Test
    void conformanceFailuresComeFirst() throws IOException {
        Path xml = Files.writeString(temp.resolve("ue.xml"), """
                <testsuite name="csiloop conform">
                <testcase name="fine"><system-out>5.1: Says hello</system-out></testcase>
                <testcase name="broken"><failure message="m">it sent &lt;b&gt;</failure><system-out/></testcase>
                <testcase name="other"><skipped message="n">no uplink</skipped></testcase>
                <testcase name="later"><skipped message="n">not run: it left</skipped></testcase>
                </testsuite>
                """);
        assertThat(Reports.html(List.of(xml)))
                .containsSubsequence(
                        "1 passed, 1 failed, 1 not applicable, 1 skipped.",
                        "no 3GPP certification",
                        "broken",
                        "it sent &lt;b&gt;",
                        "it left",
                        "fine",
                        "Says hello",
                        "no uplink");
        assertThat(Reports.write(temp)).content().contains("1 failed");
    }

    @Test
    void badInputIsNamed() throws IOException {
        Execution.of("report", temp).refused("holds no run");
        Execution.of("report", temp.resolve("absent")).refused("absent");
        Path folder = unfinished("damaged", 10);
        Execution.of("report", folder, folder).refused("twice");
        Execution.of("report", folder.resolve("scenario.yaml")).refused("not the JUnit XML");
        Files.writeString(folder.resolve("subframes.csv"), "drop,subframe,delivered_bits\n0,100,many\n");
        Execution.of("report", folder).refused("subframes.csv:2", "many");
    }
}
