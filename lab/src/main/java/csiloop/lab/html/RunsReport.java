package csiloop.lab.html;

import com.fasterxml.jackson.databind.JsonNode;
import csiloop.bs.record.SummaryText;
import csiloop.lab.plot.Axis;
import csiloop.lab.plot.Chart;
import csiloop.lab.plot.Curve;
import csiloop.lab.plot.Digits;
import csiloop.node.RunFacts;
import csiloop.settings.Numerology;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** One run, or several side by side. A run has the same colour in every chart that they share. */
final class RunsReport {
    private static final String TIME = "Measured time (s)";
    private static final double MBIT = 1e-6;
    private static final List<SummaryFigure> MORE = List.of(
            new SummaryFigure("emulated_s", "Measured span", "s", 1),
            new SummaryFigure("feedback.sent", "Reports sent", "count", 1),
            new SummaryFigure("feedback.corrupted", "Reports corrupted", "count", 1),
            new SummaryFigure("feedback.rejected", "Reports rejected", "count", 1),
            new SummaryFigure("feedback.lost", "Reports lost", "count", 1),
            new SummaryFigure(
                    "feedback.layer_sgcs.0.sent.p5", "SGCS of the first layer, 5th percentile", "squared cosine", 1),
            new SummaryFigure(
                    "feedback.layer_sgcs.1.sent.mean", "SGCS of the second layer as sent", "squared cosine", 1),
            new SummaryFigure("timing.missed_deadlines", "Missed deadlines", "count", 1));

    private final Page page;
    private final List<Run> runs;
    private final List<RunHistory> histories;

    RunsReport(Page page, List<Run> runs) {
        this.page = page;
        this.runs = runs;
        histories = runs.stream().map(RunHistory::new).toList();
    }

    void add() {
        runs.forEach(this::warn);
        histories.forEach(history -> history.cutTables.forEach(page::warning));
        page.heading("What was run");
        runs.forEach(run -> run.origin()
                .ifPresent(origin -> page.paragraph((runs.size() == 1 ? "This" : run.name())
                        + " is a run of the scenario " + origin.words() + ".")));
        Synopsis.add(page, runs.stream().map(Run::settings).toList());
        runs.forEach(run -> page.listing("The whole scenario of " + run.name(), run.yaml()));
        page.heading("Summary");
        summary();
        differences();
        new NetworkReport(page, runs).add();
        throughput("Downlink", history -> history.downlinkBits, RunsReport::downlinkByUe);
        throughput("Uplink", history -> history.uplinkBits, RunsReport::uplinkByUe);
        reports();
        histories.forEach(history -> page.about(nameAmongOthers(history.run), () -> fields(history)));
        runs.forEach(run -> page.about(nameAmongOthers(run), () -> LatencyReport.add(page, run)));
        BeamReport.add(page, runs);
    }

    private String nameAmongOthers(Run run) {
        return runs.size() == 1 ? "" : run.name();
    }

    private void warn(Run run) {
        if (run.summary().isEmpty()) {
            page.warning(run.name()
                    + (Files.exists(run.folder().summaryFile())
                            ? " has a summary that is empty or cut short."
                            : " has no summary: it did not finish, or still runs.")
                    + " The plots show what its tables hold.");
        }
        run.summary()
                .filter(summary -> !RunFacts.isComplete(summary))
                .ifPresent(summary -> page.warning(
                        run.name() + " is " + summary.path("status").asText() + ": " + SummaryText.reason(summary)));
        run.summary()
                .flatMap(SummaryText::unserved)
                .ifPresent(ues -> page.warning("In " + run.name() + ", " + ues + "."));
        if (run.summary()
                .filter(summary -> summary.at("/feedback/unpredicted").asLong() > 0)
                .isPresent()) {
            page.warning("In " + run.name() + ", " + SummaryText.LEARNING + ".");
        }
        if (run.summary().filter(SummaryText::isBound).isPresent()) {
            page.warning("In " + run.name() + ", " + SummaryText.BOUND + ".");
        }
        if (run.file("subframes.csv").isEmpty()) {
            page.paragraph(run.name() + " has no tables, as with record.tables: false, so it has no plots over time.");
        }
    }

    private List<String> line(String first, Function<Run, String> cell) {
        return Stream.concat(Stream.of(first), runs.stream().map(cell)).toList();
    }

    private void summary() {
        List<List<String>> rows = new ArrayList<>();
        rows.add(line(
                "Status",
                run -> run.summary().map(json -> json.path("status").asText()).orElse("unfinished")));
        Stream.concat(SummaryFigure.MAIN.stream(), MORE.stream())
                .map(figure -> line(
                        figure.label(),
                        run -> run.summary()
                                .map(json -> Digits.of(figure.in(json)))
                                .orElse("")))
                .filter(cells -> cells.stream().skip(1).anyMatch(cell -> !cell.isEmpty()))
                .forEach(rows::add);
        rows.add(line(
                "Digest begins with",
                run -> run.summary()
                        .map(json -> String.format("%.16s", json.path("digest").asText()))
                        .orElse("")));
        rows.add(line(
                "Version of csiloop",
                run -> run.summary().map(json -> json.path("version").asText()).orElse("")));
        page.table(line("Figure", Run::name), rows);
        page.paragraph("Each run has one seed, so these figures have no intervals; a sweep gives those.");
        page.paragraph(SummaryFigure.MAIN.stream()
                .filter(figure -> runs.stream()
                        .flatMap(run -> run.summary().stream())
                        .anyMatch(json -> !Double.isNaN(figure.in(json))))
                .map(SummaryFigure::meaning)
                .filter(meaning -> !meaning.isEmpty())
                .collect(Collectors.joining(" ")));
    }

    private void differences() {
        List<Map<String, String>> settings = runs.stream().map(Run::settings).toList();
        List<List<String>> rows = settings.stream()
                .flatMap(values -> values.keySet().stream())
                .distinct()
                .map(key -> Stream.concat(Stream.of(key), settings.stream().map(values -> values.getOrDefault(key, "")))
                        .toList())
                .filter(cells -> cells.stream().skip(1).distinct().count() > 1)
                .toList();
        if (!rows.isEmpty()) {
            page.heading("How the runs differ");
            page.table(line("Setting that differs", Run::name), rows);
        }
    }

    private void throughput(
            String link, Function<RunHistory, TimeWindows> bits, BiFunction<JsonNode, Numerology, DoubleStream> byUe) {
        Function<RunHistory, DoubleStream> ueRates = history -> history.run
                .summary()
                .map(summary -> byUe.apply(summary, history.run.numerology()))
                .orElseGet(DoubleStream::empty);
        if (histories.stream()
                .allMatch(history ->
                        bits.apply(history).isEmpty() && ueRates.apply(history).allMatch(rate -> rate == 0))) {
            return;
        }
        page.heading(link + " throughput");
        // Shorter windows scatter more, so distributions can be compared only if all have the same.
        String window = commonWindow(bits);
        Function<RunHistory, List<Curve.Point>> rates =
                history -> bits.apply(history).isEmpty()
                        ? List.of()
                        : bits.apply(history).rates(history.spanMs(bits.apply(history)), MBIT);
        String label = "Throughput (Mbit/s)";
        String cdfTitle = "CDF of " + link.toLowerCase(Locale.ROOT) + " throughput over ";
        overTime(link + " throughput over time", label, rates, "All cells together, in windows of " + window + ".");
        cdf(
                cdfTitle + "time",
                label,
                "windows",
                history -> distribution(rates.apply(history).stream().mapToDouble(Curve.Point::y)),
                "Over the same windows of " + window + ".");
        cdf(
                cdfTitle + "UEs",
                label,
                "UEs",
                history -> distribution(ueRates.apply(history)),
                link.equals("Uplink") ? "Each UE's mean over all drops." : "Each UE's mean in each drop.");
    }

    private String commonWindow(Function<RunHistory, TimeWindows> windows) {
        long widthMs = histories.stream()
                .map(windows)
                .filter(each -> !each.isEmpty())
                .mapToLong(TimeWindows::widthMs)
                .max()
                .orElse(0);
        histories.forEach(history -> windows.apply(history).widenTo(widthMs));
        return widthMs + " ms";
    }

    private static DoubleStream downlinkByUe(JsonNode summary, Numerology numerology) {
        return summary.path("drops")
                .valueStream()
                .flatMapToDouble(drop -> drop.path("delivered_bits")
                        .valueStream()
                        .mapToDouble(bits -> MBIT
                                * numerology.perSecond(
                                        bits.asLong(), drop.path("subframes").asLong())));
    }

    private static DoubleStream uplinkByUe(JsonNode summary, Numerology numerology) {
        return summary.path("ues")
                .valueStream()
                .filter(ue -> ue.has("uplink_delivered_bits"))
                .mapToDouble(ue -> MBIT
                        * numerology.perSecond(
                                ue.path("uplink_delivered_bits").asLong(),
                                summary.path("subframes").asLong()))
                .filter(Double::isFinite);
    }

    private static Distribution distribution(DoubleStream values) {
        Distribution distribution = new Distribution();
        values.forEach(distribution::add);
        return distribution;
    }

    private void reports() {
        if (histories.stream().allMatch(history -> history.failedPercent.isEmpty())) {
            return;
        }
        page.heading("Report age and errors");
        String window = commonWindow(history -> history.arrivalAgeMs);
        overTime(
                "Report age on arrival over time",
                "Age (ms)",
                history -> history.arrivalAgeMs.means(),
                "From measuring to arrival; the mean of the reports measured in each " + window + ".");
        cdf(
                "CDF of report age on arrival",
                "Age (ms)",
                "reports",
                history -> history.agesOnArrival,
                "Of the reports that arrived.");
        cdf(
                "CDF of report age at first use",
                "Age (ms)",
                "reports",
                history -> history.agesAtFirstUse,
                "Of the reports by which a UE was served.");
        window = commonWindow(history -> history.failedPercent);
        overTime(
                "Reports lost, rejected or corrupted",
                "Share of reports (%)",
                history -> history.failedPercent.means(),
                "Of the reports measured in each " + window + ".");
    }

    private void fields(RunHistory history) {
        if (history.fields.values().stream().allMatch(FieldHistory::isEmpty)) {
            return;
        }
        page.heading("Sent against decoded: UE " + history.ue);
        page.paragraph(
                "A cross in a circle was read as it was sent. A circle alone was lost, misread, unused or still on its way, and a cross alone is what"
                        + " the BS read instead. Where a report has several values of a kind, as for subbands, this is the first.");
        history.fields.forEach((field, values) -> {
            if (!values.isEmpty()) {
                String label = field == RunHistory.Field.RANK ? "Rank (layers)" : field.label + " (field value)";
                page.plot(
                        new Chart(field.label + " over time", Axis.linear(TIME), Axis.fromZero(label), values.curves()),
                        (values.stride() == 1 ? "All reports" : "One in " + values.stride() + " of the reports")
                                + " with this field.");
            }
        });
    }

    private void overTime(String title, String label, Function<RunHistory, List<Curve.Point>> points, String caption) {
        plot(
                title,
                Axis.fromZero(TIME),
                Axis.fromZero(label),
                history -> Curve.line(history.run.name(), points.apply(history)),
                caption);
    }

    private void cdf(String title, String label, String of, Function<RunHistory, Distribution> values, String caption) {
        plot(
                title,
                Axis.fromZero(label),
                Axis.linear("Share of " + of + " at or below"),
                history -> values.apply(history).curve(history.run.name()),
                caption);
    }

    private void plot(String title, Axis x, Axis y, Function<RunHistory, Curve> curve, String caption) {
        List<Curve> curves = histories.stream().map(curve).toList();
        if (curves.stream().anyMatch(each -> !each.points().isEmpty())) {
            page.plot(new Chart(title, x, y, curves), caption);
        }
    }
}
