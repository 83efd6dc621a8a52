package csiloop.lab.explain;

import csiloop.lab.output.Columns;
import csiloop.lab.plot.Csv;
import csiloop.lab.study.Estimate;
import csiloop.lab.sweep.Campaign;
import csiloop.lab.sweep.Intervals;
import csiloop.lab.sweep.Point;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.DoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The figures of an experiment whose runs are all complete. */
final class Explanation {
    private record Line(
            String part,
            Experiment.Row row,
            Estimate throughput,
            Estimate cost,
            Estimate costShare,
            String countedFrom) {}

    private final Campaign campaign;
    private final Figure figure;
    private final List<Line> lines = new ArrayList<>();
    private final Map<String, String> limits = new LinkedHashMap<>();

    /** {@code share} is the part of the throughput that the limits of delay and error rate must keep. */
    Explanation(Experiment experiment, Campaign campaign, Figure figure, double share) {
        this.figure = figure;
        this.campaign = campaign;
        String withPredictor = experiment.steps().stream()
                .filter(step -> step.name().equals("prediction"))
                .map(step -> ", with " + step.setting())
                .collect(Collectors.joining());
        String shortest = "a delay of " + experiment.delays().get(0).setting() + " without jitter, losses or bit errors"
                + withPredictor;
        String errorFree = "the scenario without bit errors" + withPredictor;
        List<Experiment.Row> steps = experiment.steps();
        Experiment.Row best = steps.get(0);
        add("step", List.of(best), "");
        for (int i = 1; i < steps.size(); i++) {
            add("step", List.of(steps.get(i)), steps.get(i - 1).name());
        }
        add(
                "whole",
                List.of(new Experiment.Row(
                        "whole loss", "", steps.get(steps.size() - 1).point(), best.point())),
                best.name());
        add("stale", experiment.stale(), "the step quantisation, whose reports are fresh");
        add("field", experiment.fields(), "the scenario without bit errors or coding");
        add("delay", experiment.delays(), shortest);
        add("errors", experiment.errors(), errorFree);
        add("predictor", experiment.predictors(), "the scenario without losses, bit errors or a predictor");
        addLimit("delay", experiment.delays(), shortest, share, ms -> String.format(Locale.ROOT, "%.1f ms", ms));
        addLimit(
                "bit_error_rate",
                experiment.errors(),
                errorFree,
                share,
                rate -> String.format(Locale.ROOT, "%.2f%%", 100 * rate));
        campaign.whyNoInterval().ifPresent(why -> limits.put("intervals", why));
        experiment.predictors().stream()
                .skip(1)
                .forEach(row -> addWonBack(row, experiment.predictors().get(0)));
        if (figure != Figure.THROUGHPUT) {
            limits.put(
                    "figure",
                    "Every throughput here is the " + figure.words
                            + ". A variant without one is overloaded with some seed, or had no file in its duration.");
        }
    }

    /** The share can pass 100%, since a predictor also makes up for the period, and for a delay that no setting removes. */
    private void addWonBack(Experiment.Row predictor, Experiment.Row prompt) {
        if (Stream.of(predictor.point(), prompt.point(), prompt.against()).anyMatch(this::lacksFigure)) {
            limits.put(
                    predictor.name(),
                    "What " + predictor.name() + " wins back cannot be given, since a variant has no " + figure.words
                            + ".");
            return;
        }
        Estimate cost = paired(Estimate::difference, prompt.point(), prompt.against());
        Estimate share =
                campaign.supported(Estimate.ratio(gains(predictor), gains(prompt)), predictor.point(), prompt.point());
        String sentence = "With " + predictor.name() + ", the " + figure.words + " changes by "
                + Intervals.mega(paired(Estimate::difference, predictor.point(), predictor.against()))
                        .strip() + " Mbit/s. ";
        limits.put(
                predictor.name(),
                cost.value() <= 0 || cost.value() < cost.halfWidth()
                        ? sentence
                                + "The cost of the delay cannot be told from 0, so there is no share; more --seeds may help."
                        : sentence + "That wins back "
                                + Intervals.percent(share).strip() + "% of the "
                                + Intervals.mega(cost).strip() + " Mbit/s that the delay costs (counted from "
                                + prompt.setting()
                                + ", without losses or errors, after the warm-up that predictors need).");
    }

    private double[] gains(Experiment.Row row) {
        double[] base = throughputs(row.against());
        double[] own = throughputs(row.point());
        return IntStream.range(0, own.length)
                .mapToDouble(seed -> own[seed] - base[seed])
                .toArray();
    }

    String csv() {
        StringBuilder text = new StringBuilder(Csv.row(List.of(
                "part",
                "name",
                "setting",
                "throughput_bps",
                "throughput_low_bps",
                "throughput_high_bps",
                "cost_bps",
                "cost_low_bps",
                "cost_high_bps",
                "cost_percent",
                "cost_percent_low",
                "cost_percent_high",
                "counted_from")));
        lines.forEach(line -> text.append(Csv.row(Stream.of(
                        Stream.of(line.part, line.row.name(), line.row.setting()),
                        Intervals.cells(line.throughput),
                        Intervals.cells(line.cost),
                        Intervals.cells(line.costShare.times(100)),
                        Stream.of(line.countedFrom))
                .flatMap(cells -> cells)
                .toList())));
        limits.forEach((name, sentence) ->
                text.append(Csv.row(List.of("limit", name, sentence, "", "", "", "", "", "", "", "", "", ""))));
        return text.toString();
    }

    List<String> text() {
        List<List<String>> table = new ArrayList<>(List.of(List.of("", "Mbit/s", "cost", "in %", "")));
        addText(table, "step", "");
        addText(table, "whole", "");
        table.add(List.of("", "", "", "", ""));
        addText(table, "stale", "only stale ");
        addText(table, "field", "errors only in ");
        return Stream.of(
                        Columns.lines(table),
                        List.of(
                                "",
                                "Intervals are 95%. A step's cost is counted from the step above it, a stale part's from quantisation, and a field's from the scenario without bit errors or coding."),
                        limits.values())
                .flatMap(Collection::stream)
                .toList();
    }

    private void addText(List<List<String>> table, String part, String prefix) {
        lines.stream()
                .filter(line -> line.part.equals(part))
                .forEach(line -> table.add(List.of(
                        prefix + line.row.name(),
                        Intervals.mega(line.throughput),
                        table.size() == 1 ? "" : Intervals.mega(line.cost),
                        table.size() == 1 ? "" : Intervals.percent(line.costShare),
                        line.row.setting())));
    }

    private void add(String part, List<Experiment.Row> rows, String countedFrom) {
        rows.forEach(row -> lines.add(new Line(
                part,
                row,
                campaign.supported(Estimate.mean(throughputs(row.point())), row.point()),
                paired(Estimate::difference, row.against(), row.point()),
                paired(Estimate::ratio, row.point(), row.against()).times(-1).plus(1),
                countedFrom)));
    }

    private void addLimit(
            String name, List<Experiment.Row> curve, String countedFrom, double share, DoubleFunction<String> format) {
        if (lacksFigure(curve.get(0).point())) {
            limits.put(
                    name,
                    "No largest " + name.replace('_', ' ') + " can be given, since there is no " + figure.words
                            + " even at " + curve.get(0).setting() + ".");
            return;
        }
        double[] settings = curve.stream()
                .mapToDouble(row -> Double.parseDouble(row.setting().replace("ms", "")))
                .toArray();
        List<Estimate> kept = curve.stream()
                .map(row -> paired(Estimate::ratio, row.point(), row.against()))
                // All variants have the same files, so one without a figure is overloaded. It keeps nothing of its user
                // throughput.
                .map(ratio -> figure != Figure.THROUGHPUT && Double.isNaN(ratio.value()) ? Estimate.exact(0) : ratio)
                .toList();
        limits.put(
                name,
                "The largest " + name.replace('_', ' ') + " that keeps " + Csv.number(100 * share)
                        + "% of the " + figure.words + " (counted from "
                        + countedFrom + ") is "
                        + Tolerance.describe(settings, kept, share, format)
                        + (Tolerance.recovers(
                                        kept.stream()
                                                .mapToDouble(Estimate::value)
                                                .toArray(),
                                        share)
                                ? ". That is where it first falls below; some larger values keep as much again."
                                : "."));
    }

    private Estimate paired(BiFunction<double[], double[], Estimate> comparison, Point one, Point other) {
        return campaign.supported(comparison.apply(throughputs(one), throughputs(other)), one, other);
    }

    private boolean lacksFigure(Point point) {
        return Arrays.stream(throughputs(point)).anyMatch(Double::isNaN);
    }

    private double[] throughputs(Point point) {
        return campaign.seeds().stream()
                .mapToDouble(seed -> campaign.summary(point, seed)
                        .orElseThrow()
                        .at(figure.pointer)
                        .asDouble(Double.NaN))
                .toArray();
    }
}
