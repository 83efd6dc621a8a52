package csiloop.lab.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import csiloop.bs.RunPlan;
import csiloop.lab.testing.Execution;
import csiloop.lab.testing.PluginJar;
import csiloop.lab.testing.Results;
import csiloop.lab.testing.Row;
import csiloop.prediction.PredictorKind;
import csiloop.settings.Settings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Through the sockets. */
class PredictionRunTest {
    private static final String NMSE = "/feedback/prediction_nmse_db";
    private static final String HELD = "/feedback/layer_sgcs/0/held/mean";
    private static final String SENT = "/feedback/layer_sgcs/0/sent/mean";
    private static final String FLAT =
            "channel.model=rayleigh bs.array=ula carrier.frequency=2GHz carrier.subbands=1 carrier.samples_per_subband=1"
                    + " ue.antennas=1 feedback.codebook=ideal record.tables=false ";
    private static final String DOPPLER =
            "feedback.codebook=nr-etype2-doppler feedback.period=20ms feedback.measurement_period=5ms feedback.max_rank=2 ";

    @TempDir
    Path temp;

    private Results quickstart(String words) {
        return Results.run(temp, "quickstart", words);
    }

    /** From the correlation J0(2 pi x Doppler x time), with noise of -20 dB. The SGCS is that of 8 independent antennas. */
    @ParameterizedTest
    @Tag("slow")
    @CsvSource({
        "3, 5, -16.0, -18.6, -20.1, 0.990",
        "3, 10, -11.5, -15.9, -17.4, 0.982",
        "10, 5, -7.5, -13.7, -15.0, 0.969",
        "10, 10, -2.0, -8.7, -10.1, 0.905",
        "30, 5, 1.0, -6.0, -6.9, 0.801",
        "30, 10, 4.4, -1.3, -1.9, 0.413",
        "60, 5, 4.4, -0.9, -0.9, 0.274",
        "60, 10, 1.5, -0.5, -0.6, 0.226"
    })
    void flatFadingHasTheErrorsOfTheory(
            int speedKmH, int horizonMs, double holdDb, double order4Db, double order8Db, double sgcs) {
        String keys = FLAT
                + "ue.per_cell=3 ue.snr=20dB ue.estimation_error=0dB warmup=500ms duration=5s layout.drops=2 ue.speed="
                + speedKmH + " feedback.prediction_horizon=" + horizonMs;
        assertThat(quickstart(keys).number(NMSE)).isCloseTo(holdDb, within(0.3));
        assertThat(quickstart(keys + " feedback.predictor=wiener feedback.predictor_order=4")
                        .number(NMSE))
                .isCloseTo(order4Db, within(1.0));
        Results wiener = quickstart(keys + " feedback.predictor=wiener");
        assertThat(wiener.number(NMSE)).isCloseTo(order8Db, within(1.0));
        assertThat(wiener.number(SENT)).isCloseTo(sgcs, within(0.03));
    }

    /** Between independent vectors of 8 antennas, the mean squared cosine is 1/8. */
    @ParameterizedTest
    @ValueSource(strings = {"wiener", "beam-delay"})
    void independentFadingCannotBePredicted(String predictor) {
        String keys = FLAT + "channel.doppler=independent ue.per_cell=3 ue.snr=10dB warmup=300ms duration=2s";
        Results hold = quickstart(keys);
        Results predicting = quickstart(keys + " feedback.predictor=" + predictor);
        assertThat(hold.number(HELD)).isCloseTo(0.125, within(0.01));
        assertThat(predicting.number(HELD)).isCloseTo(0.125, within(0.01));
        assertThat(predicting.number(NMSE)).isBetween(0.0, 0.5);
        assertThat(predicting.throughputBps() / hold.throughputBps()).isBetween(0.85, 1.03);
    }

    @ParameterizedTest
    @ValueSource(strings = {"off", "0dB"})
    void atRestNoPredictorCosts(String error) {
        String keys =
                "ue.speed=0 ue.per_cell=4 warmup=200ms duration=500ms record.tables=false ue.estimation_error=" + error;
        double holdBps = quickstart(keys).throughputBps();
        for (String predictor : List.of("wiener", "beam-delay", "ideal")) {
            assertThat(quickstart(keys + " feedback.predictor=" + predictor).throughputBps())
                    .as(predictor)
                    .isGreaterThan(0.98 * holdBps);
        }
    }

    @ParameterizedTest
    @CsvSource({"hold, true", "wiener, true", "beam-delay, true", "ideal, false"})
    void onlyTheBoundSeesTheFuture(String predictor, boolean causal) throws IOException {
        Path whole = temp.resolve("whole.npy");
        String shape = "ue.per_cell=1 warmup=0ms duration=300ms ";
        List<String> export = new ArrayList<>(List.of("channel", "export", "quickstart", "--out=" + whole));
        export.addAll(Results.options(shape + "ue.speed=15"));
        Execution.of(export.toArray()).succeeded();
        // Swapping the real and imaginary parts keeps the power, by which a trace is scaled. The file ends with the
        // last 100 ms.
        byte[] bytes = Files.readAllBytes(whole);
        int changed = bytes.length / 300 / 8 * 8 * 100;
        for (int at = bytes.length - changed; at < bytes.length; at += 8) {
            byte[] re = Arrays.copyOfRange(bytes, at, at + 4);
            System.arraycopy(bytes, at + 4, bytes, at, 4);
            System.arraycopy(re, 0, bytes, at + 4, 4);
        }
        List<List<Row>> reports = Stream.of(whole, Files.write(temp.resolve("changed.npy"), bytes))
                .map(file -> quickstart(
                                shape + "channel.model=trace channel.file=" + file + " feedback.predictor=" + predictor)
                        .reports())
                .toList();
        assertThat(sent(reports.get(0), 199).equals(sent(reports.get(1), 199))).isEqualTo(causal);
        assertThat(sent(reports.get(0), 299)).isNotEqualTo(sent(reports.get(1), 299));
    }

    private static List<String> sent(List<Row> reports, int lastSubframe) {
        return reports.stream()
                .filter(row -> row.integer("measured_subframe") <= lastSubframe)
                .map(row -> row.text("measured_subframe") + " " + row.text("w1_sent") + " " + row.text("pmi_sent") + " "
                        + row.text("cqi_sent"))
                .sorted()
                .toList();
    }

    @ParameterizedTest
    @Tag("slow")
    @CsvSource({
        "quickstart, feedback.predictor=wiener feedback.delay=0 feedback.period=10ms feedback.measurement_period=5ms",
        "lte-pucch, feedback.predictor=beam-delay",
        "uplink-mu, feedback.predictor=ideal",
        "nr-tdd, feedback.predictor=ideal " + DOPPLER,
        "nr-fdd, scheduler.mode=mu feedback.predictor=beam-delay feedback.second_cqi=true " + DOPPLER
    })
    void splitsAndStreamingGiveTheSameResults(String scenario, String keys) {
        String all = keys + " ue.per_cell=3 ue.speed=15 ue.estimation_error=-5dB warmup=150ms duration=60ms ";
        Results whole = Results.run(temp, scenario, all);
        for (String options : List.of("--ue-processes=3", "--ue-processes=2 --stream-channel")) {
            Results split = Results.run(temp, scenario, all + options);
            assertThat(split.digest()).isEqualTo(whole.digest());
            assertThat(split.summary().path("feedback"))
                    .isEqualTo(whole.summary().path("feedback"));
        }
        assertThat(Results.run(temp, scenario, all + "feedback.predictor=hold").digest())
                .isNotEqualTo(whole.digest());
    }

    /** Both know the future. One precoder for 20 ms cannot follow a UE at 15 km/h, and four can. */
    @Test
    @Tag("slow")
    void theBsFollowsTheIntervalsOfADopplerReport() {
        String keys = "ue.speed=15 ue.per_cell=4 warmup=40ms duration=200ms feedback.predictor=ideal " + DOPPLER;
        Results four = Results.run(temp, "nr-fdd", keys);
        Results one = Results.run(temp, "nr-fdd", keys + "feedback.intervals=1");
        assertThat(four.number(HELD)).isCloseTo(four.number(SENT), within(0.05)).isGreaterThan(one.number(HELD) + 0.02);
        assertThat(one.number(HELD)).isLessThan(one.number(SENT) - 0.05);
    }

    @Test
    void theBoundIsLabelled() {
        assertThat(Execution.of(
                                "run",
                                "--in-process",
                                "--out=" + temp.resolve("run"),
                                "--set=duration=20ms",
                                "--set=feedback.predictor=ideal")
                        .succeeded())
                .contains("a bound that no UE can reach");
    }

    @Test
    void theBoundIsLabelledOnTheUplinkToo() {
        assertThat(Results.run(temp, "uplink-mu", "warmup=0ms duration=20ms feedback.predictor=ideal")
                        .count("/feedback/foreseen"))
                .isPositive();
    }

    /** The first 14 observations of each UE are too few. */
    @Test
    void reportsBeforeThePredictorHasLearntAreCounted() {
        String keys = "ue.per_cell=2 duration=100ms feedback.predictor=wiener";
        assertThat(quickstart(keys + " warmup=0ms").count("/feedback/unpredicted"))
                .isEqualTo(2 * 14);
        assertThat(quickstart(keys + " feedback.period=20ms").count("/feedback/unpredicted"))
                .isZero();
    }

    @Test
    void thePointsOfASweepShareTheWarmupOfThePredictor() throws IOException {
        Path out = temp.resolve("sweep");
        Execution.of(
                        "sweep",
                        "quickstart",
                        "--set=ue.per_cell=1",
                        "--set=duration=20ms",
                        "--set=feedback.period=20ms",
                        "--vary=feedback.predictor=hold,wiener",
                        "--seeds=1",
                        "--out=" + out)
                .succeeded();
        try (Stream<Path> files = Files.walk(out)) {
            assertThat(files.filter(file -> file.endsWith("scenario.yaml"))
                            .map(file ->
                                    RunPlan.of(Settings.ofFile(file)).scenario().warmupSubframes()))
                    .hasSize(2)
                    .allMatch(subframes -> subframes > 14 * 20);
        }
    }

    /** A guess of 0 has the error 0 dB. */
    @Test
    void aPlugInAddsAPredictorAndMayNotGiveNaN() throws IOException {
        String body = """
                public csiloop.prediction.Predictor.Factory read(String name, Section settings, Context context) {
                    float noise = settings.flag("broken", false) ? Float.NaN : 1;
                    return (antennas, kernels) -> new csiloop.prediction.Predictor() {
                        public void observe(csiloop.link.Observation observation) {}
                        public List<csiloop.link.Observation> predict(List<Integer> subframes) {
                            var h = new csiloop.radio.Response(context.grid().samples(), antennas, context.ports());
                            return List.of(new csiloop.link.Observation(subframes.get(0), h, noise));
                        }
                    };
                }
                """;
        Path jar = PluginJar.tiny(temp, PredictorKind.class, "zero", body);
        assertThat(quickstart("warmup=0ms duration=50ms feedback.predictor=zero --plugin=" + jar)
                        .number(NMSE))
                .isZero();
        assertThat(Execution.of(
                        "run",
                        "--in-process",
                        "--out=" + temp.resolve("broken"),
                        "--plugin=" + jar,
                        "--set=feedback.predictor=zero",
                        "--set=feedback.broken=true"))
                .satisfies(
                        run -> assertThat(run.status()).isNotZero(),
                        run -> assertThat(run.out()).contains("predictor zero must give one channel"));
    }
}
