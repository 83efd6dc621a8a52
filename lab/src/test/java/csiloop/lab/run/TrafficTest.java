package csiloop.lab.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import csiloop.lab.testing.Execution;
import csiloop.lab.testing.Results;
import csiloop.lab.testing.Row;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Through the sockets. */
class TrafficTest {
    /** One antenna at each end and no fading, so that every block decodes and the cell has one rate. */
    private static final String CONSTANT =
            "channel.model=static bs.antennas=1 ue.antennas=1 ue.snr=40dB feedback.codebook=ideal feedback.period=100ms"
                    + " carrier.samples_per_subband=1 scheduler.cqi=10 ";

    private static final String SMALL_CITY =
            "layout.cells=3 ue.per_cell=3 traffic.arrival_rate=3 warmup=0ms duration=300ms ";

    @TempDir
    Path temp;

    private Results constant(String keys) {
        return Results.run(temp, "quickstart", CONSTANT + keys);
    }

    private static void assertConserved(Results run) {
        assertThat(run.count("/traffic/offered_bits"))
                .isPositive()
                .isEqualTo(run.count("/traffic/delivered_bits")
                        + run.count("/traffic/queued_bits")
                        + run.count("/traffic/dropped_bits"));
        assertThat(run.count("/traffic/delivered_bits")).isEqualTo(run.count("/downlink/delivered_bits"));
    }

    /** A queue with processor sharing. */
    @ParameterizedTest
    @Tag("slow")
    @CsvSource({"ftp3, 0.1, proportional-fair", "ftp1, 10, round-robin"})
    void bitsOverFileTimeAreTheRateThatIsLeft(String model, double ratePerS, String policy) {
        double rateBps = constant("duration=200ms").throughputBps();
        Results run = constant("record.tables=false ue.per_cell=60 duration=200s traffic.file_size=0.1MB traffic.model="
                + model + " traffic.arrival_rate=" + ratePerS + " scheduler.policy=" + policy);
        double utilisation = run.number("/traffic/resource_utilisation");
        assertThat(utilisation).isCloseTo(run.number("/traffic/offered_bps") / rateBps, withinPercentage(1));
        assertThat(run.number("/traffic/offered_bps"))
                .isCloseTo(8e5 * ratePerS * (model.equals("ftp3") ? 60 : 1), withinPercentage(8));
        assertThat(run.number("/traffic/upt_bps/pooled")).isCloseTo(rateBps * (1 - utilisation), withinPercentage(5));
    }

    /** Fast UEs lose many blocks, and HARQ gives up on all of them, or on some. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "scheduler.max_retransmissions=0",
                "scheduler.mode=mu traffic.timeout=40ms",
                "feedback.mode=pusch-3-1 feedback.codebook=lte-8tx"
            })
    void bitsAreConservedThroughFailedBlocks(String keys) {
        Results run = Results.run(
                temp,
                "quickstart",
                "warmup=0ms duration=600ms ue.speed=60 traffic.model=ftp3 traffic.file_size=20kB traffic.arrival_rate=4 "
                        + keys);
        assertConserved(run);
        assertThat(run.number("/downlink/first_tx_bler")).isGreaterThan(0.05);
        assertThat(run.count("/traffic/dropped_bits") > 0).isEqualTo(keys.contains("timeout"));
        List<Row> files = Row.readAll(run.folder().resolve("files.csv"));
        assertThat(files).hasSize((int) run.count("/traffic/files"));
        assertThat(files.stream().filter(row -> row.text("fate").equals("delivered")))
                .isNotEmpty()
                .allMatch(row -> row.integer("delivered_bits") == 160_000);
        assertThat(run.subframes().stream()
                        .mapToLong(row -> row.integer("delivered_bits"))
                        .sum())
                .isEqualTo(run.count("/traffic/delivered_bits"));
    }

    /** The cell sends 1,569 bits on each of ten subbands, so 400 bytes need three of them. */
    @Test
    void aSmallFileTakesOnlyTheSubbandsThatItNeeds() {
        Results run = constant(
                "warmup=200ms duration=1s ue.per_cell=1 traffic.model=ftp3 traffic.file_size=400B traffic.arrival_rate=10");
        assertThat(run.subframes())
                .isNotEmpty()
                .allMatch(row -> row.integer("samples") == 3 && row.integer("delivered_bits") == 3200);
    }

    /** A frame of 3 Mbit/s takes 3.2 ms of this cell, and one of 12 Mbit/s more than its budget. */
    @ParameterizedTest
    @CsvSource({"3, 1", "12, 0"})
    void videoSatisfiesWhileItsFramesFitTheirBudget(double mbitPerS, double satisfied) {
        Results run = constant("ue.per_cell=1 warmup=200ms duration=5s traffic.model=xr traffic.data_rate=" + mbitPerS);
        assertThat(run.number("/traffic/satisfied_share")).isEqualTo(satisfied);
        assertThat(run.number("/traffic/offered_bps")).isCloseTo(1e6 * mbitPerS, withinPercentage(2));
        List<Row> frames = Row.readAll(run.folder().resolve("files.csv"));
        double meanBits = 1e6 * mbitPerS / 60;
        assertThat(Math.sqrt(frames.stream()
                        .mapToDouble(row -> Math.pow(row.integer("bits") / meanBits - 1, 2))
                        .average()
                        .orElseThrow()))
                .isCloseTo(0.105, within(0.012));
        // Two jitters of 1.76 ms lie between neighbouring frames.
        double[] times = frames.stream()
                .mapToDouble(row -> Double.parseDouble(row.text("arrival_s")))
                .sorted()
                .toArray();
        assertThat(Math.sqrt(IntStream.range(1, times.length)
                        .mapToDouble(i -> Math.pow(times[i] - times[i - 1] - 1 / 60.0, 2))
                        .average()
                        .orElseThrow()))
                .isCloseTo(1.76e-3 * Math.sqrt(2), withinPercentage(12));
    }

    @Test
    void aQueueThatGrowsIsOverloadAndNoRate() {
        Path out = temp.resolve("sweep");
        List<String> command = new ArrayList<>(
                List.of("sweep", "quickstart", "--seeds=2", "--out=" + out, "--vary=traffic.arrival_rate=1,4"));
        command.addAll(Results.options(CONSTANT + "duration=3s traffic.model=ftp3 traffic.file_size=0.1MB"));
        assertThat(Execution.of(command.toArray()).succeeded())
                .contains("user Mbit/s")
                .containsPattern("quickstart +1 +2 +\\d")
                .containsPattern("quickstart +4 +2 +overload");
        assertThat(out.resolve("report.html")).content().contains("the queues keep growing", "Mean user throughput");
    }

    /** Half as much again as the cell carries, in about a dozen files. */
    @Test
    void overloadShowsWithFewFiles() {
        Results run = Results.run(temp, "quickstart", "traffic.model=ftp3 traffic.arrival_rate=0.6");
        assertThat(run.number("/traffic/offered_bps")).isGreaterThan(1.3 * run.throughputBps());
        assertThat(run.summary().at("/traffic/overloaded").asBoolean()).isTrue();
    }

    @Test
    void thePointsOfASweepHaveTheirLoadAndTheSameFiles() {
        Path out = temp.resolve("sweep");
        List<String> command = new ArrayList<>(List.of(
                "sweep",
                "quickstart",
                "--seeds=1",
                "--out=" + out,
                "--vary=ue.per_cell=4,2",
                "--vary=feedback.delay=6,60"));
        command.addAll(Results.options(
                "ue.speed=0 duration=1s traffic.model=ftp3 traffic.file_size=10kB traffic.utilisation=50%"));
        assertThat(Execution.of(command.toArray()).succeeded()).contains("% used");
        List<Row> rows = Row.readAll(out.resolve("sweep.csv"));
        for (int first : new int[] {0, 2}) {
            assertThat(Double.parseDouble(rows.get(first).text("traffic.resource_utilisation")))
                    .isCloseTo(0.5, within(0.03));
            for (String figure : List.of("traffic.files", "traffic.arrival_rate_per_s")) {
                assertThat(rows.get(first + 1).text(figure))
                        .isNotEmpty()
                        .isEqualTo(rows.get(first).text(figure));
            }
        }
    }

    @Test
    @Tag("slow")
    void explainGivesNoLimitWithoutFiles() {
        List<String> command =
                new ArrayList<>(List.of("explain", "quickstart", "--seeds=1", "--out=" + temp.resolve("explain")));
        command.addAll(Results.options(
                "ue.per_cell=1 warmup=20ms duration=40ms traffic.model=ftp3 traffic.arrival_rate=0.001"));
        assertThat(Execution.of(command.toArray()).succeeded())
                .contains("No largest delay can be given")
                .doesNotContain("Infinity", "NaN", "-%");
    }

    @Test
    void aUtilisationFindsItsRateAndPrintsIt() {
        Path out = temp.resolve("run");
        List<String> command = new ArrayList<>(List.of("run", "--in-process", "--out=" + out));
        command.addAll(Results.options(
                CONSTANT + "duration=3s traffic.model=ftp3 traffic.file_size=20kB traffic.utilisation=50%"));
        String rate = Execution.of(command.toArray())
                .succeeded()
                .replaceFirst("(?s).*Load +traffic.arrival_rate=(\\S+).*", "$1");
        Results found = Results.read(out);
        assertThat(found.number("/traffic/resource_utilisation")).isCloseTo(0.5, within(0.01));
        assertThat(constant("duration=3s traffic.model=ftp3 traffic.file_size=20kB traffic.arrival_rate=" + rate)
                        .digest())
                .isEqualTo(found.digest());
        Execution.of("bs", "dense-urban", "--set=traffic.utilisation=50%", "--out=" + temp.resolve("bs"))
                .refused("traffic.utilisation needs trial runs");
    }

    @Test
    void aMegabitIsNotTakenForAMegabyte() {
        Execution.of("check", "dense-urban", "--set=traffic.file_size=4Mb").refused("file_size");
    }

    @Test
    @Tag("slow")
    void theCalibrationIsWithinADecibelOfTheCompanies() {
        JsonNode layout = Results.run(temp, "uma-calibration", "").summary().path("layout");
        assertThat(Stream.of("/coupling_loss_db/", "/geometry_db/")
                        .flatMap(figure -> Stream.of("p5", "p50", "p95").map(figure::concat))
                        .mapToDouble(pointer -> layout.at(pointer).asDouble())
                        .toArray())
                .containsExactly(new double[] {86.0, 120.3, 150.4, -9.5, 5.8, 24.7}, within(1.0));
    }

    @ParameterizedTest
    @Tag("slow")
    @CsvSource({
        "ue.per_cell=2 traffic.arrival_rate=5 warmup=0ms duration=100ms, --bs-processes=3 --ue-processes=2",
        SMALL_CITY + "carrier.tdd=DDDSU, --stream-channel --ue-processes=2"
    })
    void theCityHasOneResultHoweverItIsSplit(String keys, String options) throws IOException {
        Results whole = Results.run(temp, "dense-urban", keys);
        Results split = Results.run(temp, "dense-urban", keys + " " + options);
        assertConserved(whole);
        assertThat(split.digest()).isEqualTo(whole.digest());
        for (String part : List.of("traffic", "layout", "drops")) {
            assertThat(split.summary().path(part)).isEqualTo(whole.summary().path(part));
        }
        assertThat(Files.readAllLines(split.folder().resolve("files.csv")))
                .containsExactlyInAnyOrderElementsOf(
                        Files.readAllLines(whole.folder().resolve("files.csv")));
        assertThat(whole.folder().resolve("report.html"))
                .content()
                .contains("CDF of user throughput", "Sectors and UEs");
    }

    @Test
    @Tag("slow")
    void rejectionGainsAndTheCqiFollowsTheLoad() {
        String full =
                "layout.cells=3 ue.per_cell=1 bs.antennas=4 bs.rows=1 traffic=null feedback.codebook=nr-type1 feedback.max_rank=1 scheduler.mode=su warmup=60ms duration=100ms ";
        Results white = Results.run(temp, "dense-urban", full + "ue.receiver=mmse");
        assertThat(Results.run(temp, "dense-urban", full).throughputBps()).isGreaterThan(1.05 * white.throughputBps());
        Results idle = Results.run(
                temp,
                "dense-urban",
                full + "ue.receiver=mmse feedback.reporting=periodic traffic.model=ftp3 traffic.arrival_rate=0.001");
        assertThat(idle.count("/feedback/median_cqi")).isGreaterThan(white.count("/feedback/median_cqi") + 2);
    }
}
