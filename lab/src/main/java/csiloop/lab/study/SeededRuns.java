package csiloop.lab.study;

import com.fasterxml.jackson.databind.JsonNode;
import csiloop.bs.RunPlan;
import csiloop.lab.run.InProcessRun;
import csiloop.lab.study.Study.Conditions;
import csiloop.scenario.BundledScenarios;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Runs a bundled scenario through the real nodes. All its variants have the same seeds, so their figures are paired. */
final class SeededRuns {
    static final String THROUGHPUT = "/downlink/throughput_bps";

    private final Conditions conditions;
    private final String scenario;
    private final int seeds;
    private final Map<List<String>, List<JsonNode>> done = new HashMap<>();

    SeededRuns(Conditions conditions, String scenario, int seeds) {
        this.conditions = conditions;
        this.scenario = scenario;
        this.seeds = seeds;
    }

    /** A figure of each seed's summary, by its JSON pointer. A variant runs only once. */
    double[] each(List<String> keys, String pointer) {
        return done.computeIfAbsent(keys, this::run).stream()
                .mapToDouble(summary -> summary.at(pointer).asDouble(Double.NaN))
                .toArray();
    }

    Estimate mean(List<String> keys, String pointer) {
        return Estimate.mean(each(keys, pointer));
    }

    /** The change of a figure against another variant, in percent. */
    Estimate gain(List<String> keys, List<String> against, String pointer) {
        return Estimate.ratio(each(keys, pointer), each(against, pointer))
                .plus(-1)
                .times(100);
    }

    private List<JsonNode> run(List<String> keys) {
        return IntStream.range(0, seeds)
                .parallel()
                .mapToObj(run -> BundledScenarios.load(scenario)
                        .with("seed=" + conditions.seedOfRun(run))
                        .with("record.tables=false")
                        .with(keys))
                .map(settings -> InProcessRun.summaryOf(RunPlan.of(settings), conditions.kernels()))
                .toList();
    }
}
