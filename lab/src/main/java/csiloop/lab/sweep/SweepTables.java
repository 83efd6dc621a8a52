package csiloop.lab.sweep;

import com.fasterxml.jackson.databind.JsonNode;
import csiloop.lab.plot.Csv;
import csiloop.lab.study.Estimate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** A sweep's rows, and their means over the seeds. */
final class SweepTables {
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
                    Stream.of("downlink", "feedback", "uplink", "timing", "subframes", "emulated_s", "wall_s")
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
                        : campaign.store().failure(point.runId(seed)).isPresent() ? "failed" : "missing";
                Stream<String> cells = Stream.concat(Stream.of("digest"), figures.stream())
                        .map(name -> Optional.ofNullable(run.get(name))
                                .map(value -> value.asText(""))
                                .orElse(""));
                text.append(row(point.labels(), Stream.concat(Stream.of(Long.toString(seed), status), cells)));
            }
        }
        return text.toString();
    }

    /** A row for each point and figure. */
    String means() {
        StringBuilder text = new StringBuilder(row(
                labelColumns,
                Stream.of("figure", "runs", "mean", "low", "high", "difference", "difference_low", "difference_high")));
        for (int i = 0; i < runs.size(); i++) {
            for (String figure : figures) {
                text.append(row(
                        campaign.points().get(i).labels(),
                        Stream.of(
                                        Stream.of(
                                                figure,
                                                Integer.toString(
                                                        values(i, figure).size())),
                                        Intervals.cells(mean(i, figure)),
                                        Intervals.cells(difference(i, figure)))
                                .flatMap(cells -> cells)));
            }
        }
        return text.toString();
    }

    /** The throughput of each point, for people to read. */
    List<String> text() {
        boolean uplinkOnly = figures.contains("uplink.throughput_bps")
                && !(mean(0, "feedback.sent").value() > 0);
        String figure = uplinkOnly ? "uplink.throughput_bps" : "downlink.throughput_bps";
        List<List<String>> table = new ArrayList<>();
        table.add(Stream.concat(
                        labelColumns.stream(),
                        Stream.of("runs", (uplinkOnly ? "uplink " : "") + "Mbit/s", "against the first"))
                .toList());
        for (int i = 0; i < runs.size(); i++) {
            table.add(Stream.concat(
                            campaign.points().get(i).labels().stream(),
                            Stream.of(
                                    Integer.toString(runs.get(i).size()),
                                    Intervals.mega(mean(i, figure)),
                                    i == 0 ? "" : Intervals.mega(difference(i, figure))))
                    .toList());
        }
        return Intervals.aligned(table);
    }

    private Estimate mean(int point, String figure) {
        return Estimate.mean(values(point, figure).values().stream()
                .mapToDouble(Double::doubleValue)
                .toArray());
    }

    /** From the first point, over the seeds that both have. */
    private Estimate difference(int point, String figure) {
        Map<Long, Double> first = values(0, figure);
        return Estimate.mean(values(point, figure).entrySet().stream()
                .filter(run -> first.containsKey(run.getKey()))
                .mapToDouble(run -> run.getValue() - Objects.requireNonNull(first.get(run.getKey())))
                .toArray());
    }

    private Map<Long, Double> values(int point, String figure) {
        Map<Long, Double> values = new LinkedHashMap<>();
        runs.get(point)
                .forEach((seed, run) -> Optional.ofNullable(run.get(figure))
                        .filter(JsonNode::isNumber)
                        .ifPresent(value -> values.put(seed, value.asDouble())));
        return values;
    }

    private void flatten(String path, JsonNode node, Map<String, JsonNode> flat) {
        if (node.isNumber() || node.isNull()) {
            figures.add(path);
            flat.put(path, node);
        }
        node.properties().forEach(entry -> flatten(path + "." + entry.getKey(), entry.getValue(), flat));
    }

    private static String row(List<String> labels, Stream<String> rest) {
        return Csv.row(Stream.concat(labels.stream().map(Csv::text), rest).toList());
    }
}
