package csiloop.lab.html;

import csiloop.bs.record.Timings;
import csiloop.bs.results.ResultFolder;
import csiloop.lab.plot.Axis;
import csiloop.lab.plot.Chart;
import csiloop.lab.plot.Curve;
import csiloop.lab.plot.Digits;
import csiloop.node.Stage;
import csiloop.settings.InputException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.HdrHistogram.Histogram;

/** The percentiles of a real-time run's times, over all its UE hosts. */
final class LatencyReport {
    private static final List<Double> PERCENTS = List.of(50.0, 90.0, 99.0, 99.9, 100.0);
    private static final List<String> NAMES = List.of("median", "90%", "99%", "99.9%", "max");
    private static final List<String> DRAWN =
            List.of(Stage.REPORT_LATENCY.key(), Stage.ROUND_TRIP.key(), Stage.BARE_ROUND_TRIP.key(), Timings.TICK_TAG);

    private LatencyReport() {}

    static void add(Page page, Run run) {
        Optional<Path> log = run.file(ResultFolder.LATENCY_LOG);
        if (log.isEmpty()) {
            return;
        }
        page.heading("Latency");
        Map<String, Histogram> stages = new LinkedHashMap<>();
        try {
            LatencyLog.read(log.get(), run.summary())
                    .forEach((tag, times) -> stages.merge(tag.substring(tag.indexOf('/') + 1), times, (all, more) -> {
                        all.add(more);
                        return all;
                    }));
        } catch (InputException e) {
            page.warning(String.valueOf(e.getMessage()));
            return;
        }
        Histogram whole = stages.get(Stage.REPORT_LATENCY.key());
        if (whole != null) {
            page.paragraph("From the tick of measuring until the BS had decoded it, a report took "
                    + Digits.of(whole.getValueAtPercentile(50) / 1000.0) + " µs at the median and "
                    + Digits.of(whole.getValueAtPercentile(99) / 1000.0) + " µs at the 99th percentile, over "
                    + whole.getTotalCount()
                    + " reports. That is report_latency, which the stages from schedule to decode add up to.");
        }
        List<Curve> curves = new ArrayList<>();
        List<List<String>> rows = new ArrayList<>();
        Stream.concat(Stream.of(Timings.TICK_TAG), Arrays.stream(Stage.values()).map(Stage::key))
                .forEach(stage -> {
                    Histogram times = stages.get(stage);
                    if (times != null) {
                        List<Curve.Point> points = IntStream.range(0, PERCENTS.size())
                                .mapToObj(i -> new Curve.Point(
                                        i, (double) times.getValueAtPercentile(PERCENTS.get(i)) / 1000, Double.NaN))
                                .toList();
                        List<String> cells = new ArrayList<>(List.of(stage, Long.toString(times.getTotalCount())));
                        points.forEach(point -> cells.add(Digits.of(point.y())));
                        rows.add(cells);
                        if (DRAWN.contains(stage)) {
                            curves.add(Curve.marked(stage, points));
                        }
                    }
                });
        page.plot(
                new Chart(
                        "Latency percentiles",
                        Axis.categories("Percentile", NAMES),
                        Axis.log("Wall time (µs)"),
                        curves),
                "All UE hosts together. " + Timings.TICK_TAG
                        + " is how late the BS began a subframe. round_trip is both ways of a"
                        + " subframe's messages, and bare_round_trip is that of bare sockets on the same path.");
        page.table(
                Stream.concat(Stream.of("Stage", "Count"), NAMES.stream().map(name -> name + " (µs)"))
                        .toList(),
                rows);
    }
}
