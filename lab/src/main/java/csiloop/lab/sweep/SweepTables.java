package csiloop.lab.sweep;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.IntNode;
import csiloop.lab.output.Columns;
import csiloop.lab.plot.Csv;
import csiloop.lab.study.Estimate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A sweep's rows, and their means over the seeds. */
final class SweepTables {
    private static final String OVERLOADED = "traffic.overloaded";

    /** The figures that the terminal shows beside the throughput, where the runs have them, and their headings. */
    private static final Map<String, String> SHARES =
            new TreeMap<>(Map.of("traffic.resource_utilisation", "% used", "traffic.satisfied_share", "% satisfied"));

    private final Campaign campaign;
    private final List<String> labelColumns;

    /** By point, then seed: the figures of each complete run. */
    private final List<Map<Long, Map<String, JsonNode>>> runs = new ArrayList<>();

    private final Set<String> figures = new LinkedHashSet<>();

    SweepTables(Campaign campaign, List<String> labelColumns) {
        this.campaign = campaign;
        this.labelColumns = labelColumns;
        for (Point point : campaign.points()) {
            Map<Long, Map<String, JsonNode>> bySeed = new LinkedHashMap<>();
            for (long seed : campaign.seeds()) {
                campaign.summary(point, seed).ifPresent(summary -> {
                    Map<String, JsonNode> flat = new HashMap<>(Map.of("digest", summary.path("digest")));
                    Stream.of(
                                    "downlink",
                                    "traffic",
                                    "feedback",
                                    "uplink",
                                    "timing",
                                    "subframes",
                                    "emulated_s",
                                    "wall_s")
                            .forEach(key -> flatten(key, summary.path(key), flat));
                    bySeed.put(seed, flat);
                });
            }
            runs.add(bySeed);
        }
    }

    /** A row for each run, complete or not. */
    String rows() {
        StringBuilder text = new StringBuilder(
                row(labelColumns, Stream.concat(Stream.of("seed", "status", "digest"), figures.stream())));
        for (int i = 0; i < runs.size(); i++) {
            Point point = campaign.points().get(i);
            for (long seed : campaign.seeds()) {
                Map<String, JsonNode> run = runs.get(i).getOrDefault(seed, Map.of());
                String status = !run.isEmpty()
                        ? "complete"
                        : campaign.store().failure(campaign.runId(point, seed)).isPresent() ? "failed" : "missing";
                Stream<String> cells = Stream.concat(Stream.of("digest"), figures.stream())
                        .map(name -> Optional.ofNullable(run.get(name))
                                .map(value -> value.asText(""))
                                .orElse(""));
                text.append(row(point.labels(), Stream.concat(Stream.of(Long.toString(seed), status), cells)));
            }
        }
        return text.toString();
    }

    /** A row for each point and figure. Several curves are also set against the first of them, and each against its own start. */
    String means() {
        Map<String, int[]> references = new LinkedHashMap<>(Map.of("", new int[runs.size()]));
        if (hasNamedCurves() || hasSeveralCurves()) {
            references.put("curve_", onFirstCurve());
        }
        int[] starts = startsOfCurves();
        if (hasSeveralCurves() && IntStream.range(0, starts.length).anyMatch(i -> starts[i] != i)) {
            references.put("own_", starts);
        }
        List<String> header = new ArrayList<>(List.of("figure", "runs", "mean", "low", "high"));
        for (String kind : List.of("difference", "percent")) {
            references.keySet().stream()
                    .map(prefix -> prefix + kind)
                    .forEach(name -> header.addAll(List.of(name, name + "_low", name + "_high")));
        }
        StringBuilder text = new StringBuilder(row(labelColumns, header.stream()));
        for (int i = 0; i < runs.size(); i++) {
            for (String figure : figures) {
                List<String> cells = new ArrayList<>(
                        List.of(figure, Integer.toString(values(i, figure).size())));
                Intervals.cells(mean(i, figure)).forEach(cells::add);
                for (int[] against : references.values()) {
                    Intervals.cells(paired(i, against[i], figure, Estimate::difference))
                            .forEach(cells::add);
                }
                for (int[] against : references.values()) {
                    // A ratio of two levels in dB means nothing.
                    Intervals.cells(
                                    figure.endsWith("_db")
                                            ? Estimate.exact(Double.NaN)
                                            : relative(i, against[i], figure).times(100))
                            .forEach(cells::add);
                }
                text.append(row(campaign.points().get(i).labels(), cells.stream()));
            }
        }
        return text.toString();
    }

    /** The throughput of each point, for people to read. */
    List<String> text() {
        boolean uplinkOnly = figures.contains("uplink.throughput_bps")
                && IntStream.range(0, runs.size())
                        .noneMatch(i -> mean(i, "downlink.throughput_bps").value() > 0);
        // With bursty traffic, the cells deliver what is offered, and only the users notice a difference.
        boolean bursty = IntStream.range(0, runs.size())
                        .allMatch(
                                i -> runs.get(i).size() == values(i, OVERLOADED).size())
                && figures.contains(OVERLOADED);
        String figure =
                bursty ? "traffic.upt_bps.mean" : uplinkOnly ? "uplink.throughput_bps" : "downlink.throughput_bps";
        int[] onFirstCurve = onFirstCurve();
        boolean severalCurves = hasSeveralCurves();
        List<String> header = new ArrayList<>(labelColumns);
        header.addAll(List.of(
                "runs", (bursty ? "user " : uplinkOnly ? "uplink " : "") + "Mbit/s", "against the first row", "in %"));
        if (severalCurves) {
            header.add("% against the first curve");
        }
        List<String> shares = SHARES.keySet().stream().filter(figures::contains).toList();
        shares.forEach(share -> header.add(SHARES.get(share)));
        List<List<String>> table = new ArrayList<>(List.of(header));
        for (int i = 0; i < runs.size(); i++) {
            List<String> row = new ArrayList<>(campaign.points().get(i).labels());
            String remark = mean(i, "feedback.foreseen").value() > 0
                    ? " (a bound)"
                    : mean(i, "feedback.unpredicted").value() > 0 ? " (still learning)" : "";
            row.set(row.size() - 1, row.get(row.size() - 1) + remark);
            row.add(Integer.toString(runs.get(i).size()));
            row.add(bursty && isOverloaded(i) ? "overload" : Intervals.mega(mean(i, figure)));
            row.add(i == 0 ? "" : Intervals.mega(paired(i, 0, figure, Estimate::difference)));
            row.add(change(i, 0, figure));
            if (severalCurves) {
                row.add(change(i, onFirstCurve[i], figure));
            }
            for (String share : shares) {
                double value = mean(i, share).value();
                row.add(Double.isNaN(value) ? "" : String.format(Locale.ROOT, "%.0f", 100 * value));
            }
            table.add(row);
        }
        return Stream.concat(Columns.lines(table).stream(), campaign.whyNoInterval().stream())
                .toList();
    }

    /**
     * For each point, the one that differs only in being on the first named curve. Without named curves, it is the first with
     * the same value of the first key, whose label follows the scenario's.
     */
    private int[] onFirstCurve() {
        int columns = labelColumns.size();
        int from = hasNamedCurves() ? 0 : 1;
        int to = hasNamedCurves() ? columns - 1 : Math.min(2, columns);
        return firstAlike(labels -> labels.subList(from, to));
    }

    /** For each point, the one that differs only in having the first value of the first key. */
    private int[] startsOfCurves() {
        boolean hasKey = labelColumns.size() > (hasNamedCurves() ? 2 : 1);
        return firstAlike(labels -> IntStream.range(0, labels.size())
                .filter(i -> !hasKey || i != 1)
                .mapToObj(labels::get)
                .toList());
    }

    private int[] firstAlike(UnaryOperator<List<String>> sharedLabels) {
        Map<List<String>, Integer> first = new HashMap<>();
        int[] points = new int[runs.size()];
        Arrays.setAll(
                points,
                i -> first.computeIfAbsent(
                        sharedLabels.apply(campaign.points().get(i).labels()), shared -> i));
        return points;
    }

    private boolean hasSeveralCurves() {
        int[] onFirstCurve = onFirstCurve();
        return IntStream.range(0, runs.size()).anyMatch(i -> onFirstCurve[i] != i && onFirstCurve[i] != 0);
    }

    private boolean hasNamedCurves() {
        return labelColumns.contains(NamedCurve.COLUMN);
    }

    private String change(int point, int against, String figure) {
        return point == against ? "" : Intervals.percent(relative(point, against, figure));
    }

    private Estimate relative(int point, int against, String figure) {
        return paired(point, against, figure, Estimate::ratio).plus(-1);
    }

    private Estimate mean(int point, String figure) {
        return campaign.supported(
                Estimate.mean(array(values(point, figure))), campaign.points().get(point));
    }

    /** Over the seeds that both points have. */
    private Estimate paired(
            int point, int against, String figure, BiFunction<double[], double[], Estimate> comparison) {
        Map<Long, Double> these = values(point, figure);
        Map<Long, Double> those = values(against, figure);
        these.keySet().retainAll(those.keySet());
        those.keySet().retainAll(these.keySet());
        return campaign.supported(
                comparison.apply(array(these), array(those)),
                campaign.points().get(point),
                campaign.points().get(against));
    }

    private static double[] array(Map<Long, Double> bySeed) {
        return bySeed.values().stream().mapToDouble(Double::doubleValue).toArray();
    }

    private boolean isOverloaded(int point) {
        return values(point, OVERLOADED).containsValue(1.0);
    }

    /** If any seed is overloaded, the user throughput of the others would flatter the point. */
    private Map<Long, Double> values(int point, String figure) {
        Map<Long, Double> values = new LinkedHashMap<>();
        if (figure.startsWith("traffic.upt_bps") && isOverloaded(point)) {
            return values;
        }
        runs.get(point)
                .forEach((seed, run) -> Optional.ofNullable(run.get(figure))
                        .filter(JsonNode::isNumber)
                        .ifPresent(value -> values.put(seed, value.asDouble())));
        return values;
    }

    private void flatten(String path, JsonNode node, Map<String, JsonNode> flat) {
        if (node.isNumber() || node.isNull() || (path.equals(OVERLOADED) && node.isBoolean())) {
            figures.add(path);
            flat.put(path, node.isBoolean() ? IntNode.valueOf(node.asInt()) : node);
        }
        // Of the summary's lists, only this one has figures of the whole run.
        for (int layer = 0; path.endsWith(".layer_sgcs") && layer < node.size(); layer++) {
            flatten(path + "." + layer, node.get(layer), flat);
        }
        node.properties().forEach(entry -> flatten(path + "." + entry.getKey(), entry.getValue(), flat));
    }

    private static String row(List<String> labels, Stream<String> rest) {
        return Csv.row(Stream.concat(labels.stream().map(Csv::text), rest).toList());
    }
}
