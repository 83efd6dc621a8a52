package csiloop.lab.sweep;

import com.fasterxml.jackson.databind.JsonNode;
import csiloop.external.ExternalCommand;
import csiloop.lab.study.Estimate;
import csiloop.node.Inputs;
import csiloop.scenario.Deployment;
import csiloop.settings.InputException;
import csiloop.settings.Settings;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * The runs of some points, each with the same seeds, and the folder that keeps their runs. Closing it frees the folder.
 *
 * @param inputs for each external program, and for none, those of all its points together
 */
public record Campaign(
        List<Point> points, List<Long> seeds, Map<Optional<ExternalCommand>, Inputs> inputs, RunStore store)
        implements AutoCloseable {
    static final int MAX_RUNS = 100_000;

    private static final int ID_DIGITS = 16;

    record Run(Point point, long seed, String id) {}

    /** The scenario's own seed, and those after it. */
    public static List<Long> seeds(Settings scenario, int count) {
        if (count < 1 || count > MAX_RUNS) {
            throw new InputException("--seeds must be from 1 to " + MAX_RUNS);
        }
        long first = Deployment.readSeed(scenario.read());
        if (first > Long.MAX_VALUE - count) {
            throw new InputException("the seed is too large to count on from");
        }
        return LongStream.range(first, first + count).boxed().toList();
    }

    /** Every run once, seed by seed, so that a campaign that is cut short has whole pairs. */
    List<Run> runs() {
        Map<String, Run> byId = new LinkedHashMap<>();
        for (long seed : seeds) {
            points.forEach(point -> byId.computeIfAbsent(runId(point, seed), id -> new Run(point, seed, id)));
        }
        return List.copyOf(byId.values());
    }

    /** The runs of one shard that are not complete yet. */
    List<Run> missing(int shard, int shards) {
        List<Run> runs = runs();
        return IntStream.range(0, runs.size())
                .filter(i -> i % shards == shard)
                .mapToObj(runs::get)
                .filter(run -> !store.has(run.id()))
                .toList();
    }

    Inputs inputsOf(Point point) {
        return Objects.requireNonNull(inputs.get(point.command())).only(point.files());
    }

    /** Names a run by all that decides its result, so that it is found again, and equal points share their runs. */
    String runId(Point point, long seed) {
        return inputsOf(point).identify(point.yaml()).substring(0, ID_DIGITS) + "-" + seed;
    }

    @Override
    public void close() {
        store.close();
    }

    /** The summary, if the run is complete. */
    public Optional<JsonNode> summary(Point point, long seed) {
        return store.summary(runId(point, seed));
    }

    /** The estimate of a figure of these points. It has no interval if their seeds meet the same part of a trace. */
    public Estimate supported(Estimate estimate, Point... from) {
        return Arrays.stream(from).allMatch(point -> point.disjointSeeds() >= seeds.size())
                ? estimate
                : new Estimate(estimate.value(), Double.NaN, Double.NaN);
    }

    /** Why some estimates have no interval, if that is so. */
    public Optional<String> whyNoInterval() {
        long most = points.stream().mapToLong(Point::disjointSeeds).min().orElseThrow();
        return most >= seeds.size() || seeds.size() == 1
                ? Optional.empty()
                : Optional.of("No interval is given where seeds share a trace's data. It holds enough for " + most
                        + " of the " + seeds.size() + " seeds; use fewer, shorter runs, or a longer trace.");
    }

    /** A line for each run that has failed. */
    public List<String> failures() {
        return runs().stream()
                .flatMap(run -> store
                        .failure(run.id())
                        .map(why -> String.join(" ", run.point.labels()) + ", seed " + run.seed + ": " + why)
                        .stream())
                .toList();
    }
}
