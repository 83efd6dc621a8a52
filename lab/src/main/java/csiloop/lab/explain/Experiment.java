package csiloop.lab.explain;

import csiloop.lab.plot.Csv;
import csiloop.lab.sweep.Point;
import csiloop.prediction.Prediction;
import csiloop.settings.Numerology;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The variants of a scenario that explain it. All run with the same seeds.
 *
 * @param steps from the best feedback to the scenario itself, each adding one of its impairments
 * @param stale one part of the report is aged, and compared with fresh reports
 * @param fields one field has bit errors, and is compared with no errors
 * @param delays rising delays, each compared with the first. As in the step of the delay, no report is lost or corrupted
 * @param errors rising bit error rates, each compared with the first
 * @param predictors reports without delay, and then predictors. Each is compared with the delayed reports of UEs that hold
 */
record Experiment(
        List<Row> steps, List<Row> stale, List<Row> fields, List<Row> delays, List<Row> errors, List<Row> predictors) {
    private static final List<Integer> DELAYS_MS = List.of(0, 2, 4, 8, 16, 32, 64);
    private static final List<String> ERROR_RATES = List.of("0", "0.001", "0.003", "0.01", "0.03", "0.1");
    private static final String PROBE_ERROR_RATE = "0.01";

    /** No mode needs a longer delay, and no TDD pattern a longer period in slots. */
    private static final int LONGEST_LEAST_DELAY_MS = 5;

    private static final int LONGEST_LEAST_NR_PERIOD = 320;

    /** A variant, and the one that its cost is counted from. */
    record Row(String name, String setting, Point point, Point against) {}

    static Experiment of(Variant scenario) {
        Variant holding = scenario.holding();
        Variant lossless = holding.withoutErrors().withoutLoss();
        Numerology numerology = scenario.numerology();
        Variant prompt = firstValid(
                IntStream.rangeClosed(0, numerology.subframesOfMs(LONGEST_LEAST_DELAY_MS))
                        .mapToObj(delay -> lossless.with("jitter", "0ms").with("delay", numerology.format(delay))),
                lossless);
        Variant fresh = firstValid(
                IntStream.rangeClosed(1, numerology.isNr() ? LONGEST_LEAST_NR_PERIOD : 2)
                        .mapToObj(prompt::withPeriod),
                prompt);
        List<Row> steps = new ArrayList<>();
        // The LTE modes have a grid and block sizes of their own, so they cannot be compared with eigenvectors.
        if (scenario.hasLteMode()) {
            addStep(steps, "freshest", fresh.describe("codebook", "period", "delay"), fresh.withExactChannel());
            addStep(steps, "estimation", scenario.describeEstimation(), fresh);
        } else {
            Variant ideal = scenario.ideal();
            addStep(steps, "ideal", "eigenvectors; " + ideal.describe("period", "delay"), ideal.withExactChannel());
            addStep(steps, "estimation", scenario.describeEstimation(), ideal);
            if (scenario.hasNrMode()) {
                addStep(
                        steps,
                        "least timing",
                        "eigenvectors; " + fresh.describe("period", "delay"),
                        fresh.idealAtNrTimes());
            }
            addStep(steps, "quantisation", fresh.describe("codebook", "mode"), fresh);
        }
        addStep(steps, "period", prompt.describe("period"), prompt);
        addStep(steps, "delay", lossless.describe("delay", "jitter"), lossless);
        addStep(steps, "loss", scenario.describe("loss"), holding.withoutErrors());
        addStep(steps, "bit errors", scenario.describe("bit_error_rate", "link_snr"), holding);
        if (!scenario.predictors().isEmpty()) {
            addStep(steps, "prediction", label(scenario), scenario);
        }
        // A trace may be too short for the longer warm-up, and the curve then ends at a shorter delay.
        Variant settled = firstValid(
                Stream.of(scenario.withWarmupOfAtLeast(
                        numerology.subframesOfMs(Collections.max(DELAYS_MS)) + scenario.firstReportsSubframe())),
                scenario);
        // With the scenario's jitter, losses and errors, even the first point would be stale, and no delay would seem
        // to matter.
        Variant steady = settled.withoutErrors().withoutLoss().with("jitter", "0ms");
        double leastMs = prompt.longestDelayMs();
        return new Experiment(
                steps,
                scenario.hasLteMode() ? List.of() : stale(fresh, scenario.meanAgeSubframes()),
                fields(scenario.withoutErrors().uncoded()),
                curve(
                        "delay",
                        Stream.concat(
                                        Stream.of(leastMs),
                                        DELAYS_MS.stream()
                                                .map(Integer::doubleValue)
                                                .filter(ms -> ms > leastMs))
                                .map(ms -> Csv.number(ms) + "ms")
                                .filter(delay -> steady.with("delay", delay).startsWarm()),
                        delay -> steady.with("delay", delay)),
                curve(
                        "bit_error_rate",
                        ERROR_RATES.stream(),
                        rate -> scenario.withoutErrors().with("bit_error_rate", rate)),
                predictors(scenario.withoutErrors().withoutLoss(), prompt));
    }

    /** All have the warm-up in which the slowest predictor learns. A predictor that this scenario refuses is left out. */
    private static List<Row> predictors(Variant lossless, Variant prompt) {
        List<Variant> predicting = Stream.concat(
                        Stream.of(lossless).filter(own -> !own.predictors().isEmpty()),
                        Stream.of("wiener", "beam-delay", "ideal")
                                .filter(name -> !lossless.predictors().equals(List.of(name)))
                                .map(lossless::predicting))
                .filter(each -> each.point("trial").isPresent())
                .toList();
        int warmup = predicting.stream()
                .mapToInt(Variant::firstPredictionsSubframe)
                .max()
                .orElse(0);
        Optional<Point> held = lossless.holding().withWarmupOfAtLeast(warmup).point("hold");
        if (held.isEmpty() || predicting.isEmpty()) {
            return List.of();
        }
        return Stream.concat(Stream.of(prompt), predicting.stream())
                .map(variant -> {
                    String name = variant.predictors().isEmpty() ? "least delay" : label(variant);
                    return new Row(
                            name,
                            variant.describe("delay"),
                            variant.withWarmupOfAtLeast(warmup).checked(name),
                            held.get());
                })
                .toList();
    }

    private static String label(Variant variant) {
        return variant.predictors().stream().map(Prediction::label).collect(Collectors.joining("/", "predictor ", ""));
    }

    List<Point> points() {
        return Stream.of(steps, stale, fields, delays, errors, predictors)
                .flatMap(List::stream)
                .flatMap(row -> Stream.of(row.point, row.against))
                .toList();
    }

    private static Variant firstValid(Stream<Variant> candidates, Variant otherwise) {
        return candidates
                .filter(candidate -> candidate.point("trial").isPresent())
                .findFirst()
                .orElse(otherwise);
    }

    private static void addStep(List<Row> steps, String name, String setting, Variant variant) {
        Point point = variant.checked(name);
        steps.add(new Row(name, setting, point, steps.isEmpty() ? point : steps.get(steps.size() - 1).point));
    }

    /** A delay ages a whole report. So one part alone is aged by a period of its own, 2 a + 1, whose mean age is a. */
    private static List<Row> stale(Variant fresh, double meanAgeSubframes) {
        String period = fresh.numerology().format((double) Math.round(2 * meanAgeSubframes + 1));
        Point against = fresh.checked("fresh");
        return Stream.of("cqi", "pmi")
                .flatMap(part -> fresh
                        .with(part + "_period", period)
                        .point("stale " + part)
                        .map(point -> new Row(part, part + "_period " + period, point, against))
                        .stream())
                .toList();
    }

    private static List<Row> fields(Variant clean) {
        Point against = clean.checked("no errors");
        List<Row> rows = Stream.of(
                        "ri",
                        "count",
                        "w1",
                        "w2",
                        "beams",
                        "strongest",
                        "taps",
                        "bitmap",
                        "amplitudes",
                        "phases",
                        "pmi",
                        "cqi")
                .flatMap(field -> clean
                        .with("bit_error_rate", PROBE_ERROR_RATE)
                        .with("error_fields", field)
                        .point("errors in " + field)
                        .map(point -> new Row(field, "bit_error_rate " + PROBE_ERROR_RATE + " uncoded", point, against))
                        .stream())
                .toList();
        boolean inStages = rows.stream().anyMatch(row -> row.name.equals("w1") || row.name.equals("beams"));
        return rows.stream().filter(row -> !inStages || !row.name.equals("pmi")).toList();
    }

    private static List<Row> curve(String key, Stream<String> values, Function<String, Variant> variant) {
        List<Row> rows = new ArrayList<>();
        values.forEach(value -> variant.apply(value)
                .point(key + " " + value)
                .ifPresent(point -> rows.add(new Row(key, value, point, rows.isEmpty() ? point : rows.get(0).point))));
        return rows;
    }
}
