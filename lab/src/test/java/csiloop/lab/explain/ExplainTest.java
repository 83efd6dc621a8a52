package csiloop.lab.explain;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import csiloop.bs.RunPlan;
import csiloop.lab.testing.Execution;
import csiloop.lab.testing.Results;
import csiloop.lab.testing.Row;
import csiloop.lab.testing.ServedBs;
import csiloop.scenario.BundledScenarios;
import csiloop.settings.Settings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ExplainTest {
    private static final String SMALL =
            "ue.per_cell=1 bs.antennas=4 carrier.subbands=2 channel.model=rayleigh feedback.codebook=lte-4tx duration=300ms --seeds=2 ";

    @TempDir
    Path temp;

    private Map<String, Row> explain(String words) throws IOException {
        Path out = temp.resolve("out");
        List<String> line = new ArrayList<>(List.of("explain", ServedBs.scenario(temp), "--out=" + out));
        line.addAll(Results.options(SMALL + words));
        assertThat(Execution.of(line.toArray()).succeeded())
                .contains("whole loss", "The largest delay that keeps 90%", "report.html");
        Map<String, Row> rows = new LinkedHashMap<>();
        Row.readAll(out.resolve("explain.csv"))
                .forEach(row -> rows.putIfAbsent(row.text("part") + " " + row.text("name"), row));
        return rows;
    }

    @Test
    @Tag("slow")
    void theStepsAddUpToTheLossBetweenTwoSingleRuns() throws IOException {
        String impaired = "ue.speed=30km/h feedback.loss=20% feedback.bit_error_rate=2% ";
        Map<String, Row> rows = explain(impaired);
        double steps = rows.values().stream()
                .filter(row -> row.text("part").equals("step"))
                .mapToDouble(row -> row.number("cost_bps"))
                .sum();
        double whole = 0;
        for (int seed = 1; seed <= 2; seed++) {
            String base = SMALL.replace("--seeds=2", "--seed=" + seed);
            whole += Results.run(
                                    temp,
                                    ServedBs.scenario(temp),
                                    base
                                            + "ue.speed=30km/h feedback.codebook=ideal feedback.period=1ms feedback.delay=0ms")
                            .throughputBps()
                    / 2;
            whole -= Results.run(temp, ServedBs.scenario(temp), base + impaired).throughputBps() / 2;
        }
        assertThat(steps).isPositive().isCloseTo(whole, within(1e-3));
        assertThat(rows).containsKeys("stale cqi", "stale pmi", "field ri", "field pmi", "field cqi");
        assertThat(rows.get("step delay").number("cost_bps")).isPositive();
    }

    @Test
    void estimationErrorIsAStepAndNoPartOfTheIdeal() {
        List<Experiment.Row> steps =
                Experiment.of(Variant.of(BundledScenarios.load("impaired"))).steps();
        assertThat(steps.subList(0, 3))
                .extracting(Experiment.Row::name, step -> step.point().yaml().contains("estimation_error: -10dB"))
                .containsExactly(tuple("ideal", false), tuple("estimation", true), tuple("quantisation", true));
        assertThat(steps.get(1).point().yaml().replace("-10dB", "off"))
                .isEqualTo(
                        steps.get(1).against().yaml().replace("\"off\"", "off").replace("'off'", "off"));
    }

    /** Counted from a scenario that is already stale and lossy, any delay would seem harmless beside the step's cost. */
    @Test
    void theLimitOfTheDelayHasTheBaselineOfItsStep() {
        Experiment experiment =
                Experiment.of(Variant.of(BundledScenarios.load("impaired").with("warmup=200ms")));
        assertThat(experiment.steps().stream().filter(step -> step.name().equals("delay")))
                .singleElement()
                .extracting(step -> step.against().yaml())
                .isEqualTo(experiment.delays().get(0).point().yaml());
    }

    /** The reports never change, so their age cannot matter. */
    @Test
    void atRestAgeCostsNothing() throws IOException {
        Map<String, Row> rows = explain("ue.speed=0 scheduler.outer_loop=false");
        for (String name : List.of("step period", "step delay", "stale cqi", "stale pmi")) {
            assertThat(rows.get(name).number("cost_bps"))
                    .as(name)
                    .isCloseTo(0, within(0.005 * rows.get(name).number("throughput_bps")));
        }
        assertThat(rows.get("step quantisation").number("cost_bps")).isPositive();
        assertThat(rows.get("limit delay").text("setting")).contains("at least 64.0 ms");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            lte-pucch  | feedback.coding=lte                          | freshest
            lte-pusch  | feedback.link_snr=5dB                        | freshest
            differential-reference | feedback.loss_model=gilbert-elliott | ideal
            quickstart | ue.per_cell=null;ue.groups=[{count: 2, antennas: 1}, {feedback: {w1_period: 20ms}}] | ideal
            dft        | feedback.codebook=auto                       | ideal
            """)
    void everySortOfFeedbackHasItsSteps(String scenario, String keys, String first) {
        Settings settings = BundledScenarios.load(scenario).with(List.of(keys.split(";", -1)));
        List<Experiment.Row> steps = Experiment.of(Variant.of(settings)).steps();
        assertThat(steps.get(0).name()).isEqualTo(first);
        assertThat(steps.get(steps.size() - 1).point().yaml())
                .isEqualTo(RunPlan.of(settings.with(List.of("seed=0", "record.tables=false")))
                        .yaml());
        assertThat(steps.stream().filter(step -> step.name().equals("period")))
                .singleElement()
                .matches(step -> !step.point().yaml().equals(step.against().yaml()));
    }

    @Test
    void aLimitIsTheFirstCrossing() {
        double[] settings = {0, 4, 8, 16};
        assertThat(Tolerance.recovers(new double[] {1, 0.95, 0.75, 0.95}, 0.9)).isTrue();
        assertThat(Tolerance.recovers(new double[] {1, 0.95, 0.75, 0.85}, 0.9)).isFalse();
        assertThat(Tolerance.crossing(settings, new double[] {1, 0.95, 0.75, 0.95}, 0.9)
                        .orElseThrow())
                .isCloseTo(5, within(1e-9));
        assertThat(Tolerance.crossing(settings, new double[] {1, 0.95, 0.93, 0.9}, 0.9))
                .isEmpty();
    }

    @Test
    void refusesWhatItCannotTakeApart() {
        Execution.of("explain", "quickstart", "--set=timeline=[{at: 1s, delay: 9ms}]")
                .refused("timeline");
        Execution.of("explain", "quickstart", "--set=feedback.delay=1500ms").refused("mean age, 1502ms");
        Execution.of("explain", "quickstart", "--keep=150%").refused("--keep");
    }

    /** The last UE first reports in subframe 5, and the delay is 6 ms. */
    @Test
    void aShortTraceGetsTheDelaysThatItsWarmUpCovers() throws IOException {
        Path trace = temp.resolve("h.npy");
        Execution.of("channel", "export", "quickstart", "--set=duration=50ms", "--out=" + trace)
                .succeeded();
        Settings settings = Settings.ofFile(Files.writeString(
                temp.resolve("trace.yaml"), "{warmup: 5ms, duration: 30ms, channel: {model: trace, file: h.npy}}"));
        Experiment experiment = Experiment.of(Variant.of(settings));
        assertThat(experiment.delays()).extracting(Experiment.Row::setting).containsExactly("0ms", "2ms", "4ms");
        assertThat(experiment.points()).allMatch(point -> point.yaml().contains("warmup: 11ms"));
    }
}
