package csiloop.lab.study;

import static csiloop.lab.study.SeededRuns.THROUGHPUT;

import csiloop.bs.record.SummaryText;
import csiloop.lab.plot.Axis;
import csiloop.lab.plot.Chart;
import csiloop.lab.plot.Curve;
import csiloop.lab.study.Study.Conditions;
import csiloop.prediction.Prediction;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;

/** What predictors and Release 18's codebook win back of the cost of delay, on {@code nr-fdd} with MU-MIMO. */
final class PredictionStudy {
    private static final String HOLD = "hold";
    private static final String BEST = "beam-delay";
    private static final List<String> PREDICTORS = List.of(HOLD, "wiener", BEST, "ideal");
    private static final String HELD_SGCS = "/feedback/layer_sgcs/0/held/mean";

    /** A codebook and its period. The UE always measures every 5 ms, which is also the length of an interval. */
    private record Format(String name, String codebook, int combination, int periodMs, int intervals) {
        static Format release16(int combination, int periodMs) {
            return new Format(
                    "Rel-16 combination " + combination + " every " + periodMs + " ms",
                    "nr-etype2",
                    combination,
                    periodMs,
                    1);
        }

        static Format release18(int intervals, int periodMs) {
            return new Format(
                    "Rel-18 with " + intervals + " intervals every " + periodMs + " ms",
                    "nr-etype2-doppler",
                    7,
                    periodMs,
                    intervals);
        }
    }

    private static final Format USUAL = Format.release16(6, 5);

    /** One variant of the scenario. */
    private record Case(Format format, String predictor, int speedKmH, int delayMs, int lossPercent, int rays) {
        Case(Format format, String predictor, int speedKmH) {
            this(format, predictor, speedKmH, 8, 0, 20);
        }

        Case holding() {
            return new Case(format, HOLD, speedKmH, delayMs, lossPercent, rays);
        }
    }

    private final Findings findings;
    private final int seeds;
    private final int durationMs;
    private final SeededRuns runs;

    private PredictionStudy(Conditions conditions, Findings findings) {
        this.findings = findings;
        seeds = conditions.quick() ? 2 : 4;
        durationMs = conditions.quick() ? 40 : 160;
        runs = new SeededRuns(conditions, "nr-fdd", seeds);
    }

    static void run(Conditions conditions, Findings findings) {
        PredictionStudy study = new PredictionStudy(conditions, findings);
        List<Runnable> parts = List.of(
                () -> flatFading(conditions, findings),
                () -> study.against(
                        "speed",
                        "km/h",
                        List.of(3, 15, 30, 60),
                        (predictor, speed) -> new Case(USUAL, predictor, speed)),
                () -> study.against(
                        "delay",
                        "ms",
                        List.of(4, 8, 16),
                        (predictor, delay) -> new Case(USUAL, predictor, 15, delay, 0, 20)),
                study::releases,
                study::loss,
                study::rays);
        for (int part = 0; part < parts.size(); part++) {
            parts.get(part).run();
            conditions.progress().accept((part + 1.0) / parts.size());
        }
        findings.note(study.seeds + " seeds of ten UEs for " + study.durationMs
                + " ms, the same for all cases. Unless a case says otherwise, the channel is CDL-C with 24 clusters of 20 rays,"
                + " measured every 5 ms with an error 10 dB below it. The delay is 8 ms, and the speed 15 km/h.");
        findings.note("The " + SummaryText.BOUND + ".");
    }

    /** Theory gives the error of holding, and that of the best linear predictor which knows the correlation. */
    static void flatFading(Conditions conditions, Findings findings) {
        SeededRuns flat = new SeededRuns(conditions, "quickstart", conditions.quick() ? 2 : 6);
        for (int speedKmH : List.of(3, 10, 30, 60)) {
            for (int horizonMs : List.of(5, 10)) {
                for (int order : List.of(0, 4, 8)) {
                    List<String> keys = new ArrayList<>(List.of(
                            "channel.model=rayleigh",
                            "bs.array=ula",
                            "carrier.frequency=2GHz",
                            "carrier.subbands=1",
                            "carrier.samples_per_subband=1",
                            "ue.per_cell=3",
                            "ue.antennas=1",
                            "ue.snr=20dB",
                            "ue.estimation_error=0dB",
                            "feedback.codebook=ideal",
                            "warmup=500ms",
                            "duration=5s",
                            "ue.speed=" + speedKmH,
                            "feedback.prediction_horizon=" + horizonMs));
                    if (order > 0) {
                        keys.addAll(List.of("feedback.predictor=wiener", "feedback.predictor_order=" + order));
                    }
                    findings.figure(
                            "NMSE in flat fading (dB)",
                            (order > 0 ? "wiener of order " + order : HOLD) + " at " + speedKmH + " km/h and "
                                    + horizonMs + " ms ahead",
                            flat.mean(keys, "/feedback/prediction_nmse_db"));
                }
            }
        }
    }

    private void against(String setting, String unit, List<Integer> values, BiFunction<String, Integer, Case> cases) {
        List<Curve> throughput = new ArrayList<>();
        List<Curve> sgcs = new ArrayList<>();
        for (String predictor : PREDICTORS) {
            List<Curve.Point> rates = new ArrayList<>();
            List<Curve.Point> fits = new ArrayList<>();
            for (int value : values) {
                Case each = cases.apply(predictor, value);
                String name = Prediction.label(predictor) + " at " + value + " " + unit;
                rates.add(figure("Throughput by " + setting + " (Mbit/s)", name, each, THROUGHPUT, 1e-6)
                        .at(value));
                gain("Gain over hold by " + setting + " (%)", name, each, each.holding());
                fits.add(figure("SGCS of the first layer as held, by " + setting, name, each, HELD_SGCS, 1)
                        .at(value));
            }
            throughput.add(Curve.marked(Prediction.label(predictor), rates));
            sgcs.add(Curve.marked(Prediction.label(predictor), fits));
        }
        Axis x = Axis.linear("The " + setting + " (" + unit + ")");
        findings.chart(
                "throughput-by-" + setting,
                new Chart("Throughput against the " + setting, x, Axis.fromZero("Throughput (Mbit/s)"), throughput));
        findings.chart(
                "sgcs-by-" + setting,
                new Chart(
                        "The held precoder against the " + setting, x, Axis.fromZero("SGCS of the first layer"), sgcs));
    }

    /** Each pair has about the same bits per second. */
    private void releases() {
        for (List<Format> pair : List.of(
                List.of(USUAL, Format.release18(2, 10)),
                List.of(Format.release16(6, 10), Format.release18(4, 20)),
                List.of(Format.release16(3, 5), Format.release18(4, 20)))) {
            for (int speedKmH : List.of(15, 30)) {
                List<Case> cases = pair.stream()
                        .map(format -> new Case(format, BEST, speedKmH))
                        .toList();
                gain(
                        "Gain of Rel-18 with predictor " + BEST + " (%)",
                        pair.get(1).name + " over " + pair.get(0).name + " at " + speedKmH + " km/h",
                        cases.get(1),
                        cases.get(0));
            }
        }
        for (Format format : List.of(
                USUAL,
                Format.release18(2, 10),
                Format.release16(6, 10),
                Format.release16(3, 5),
                Format.release18(4, 20))) {
            for (int speedKmH : List.of(15, 30)) {
                Case each = new Case(format, BEST, speedKmH);
                String name = format.name + " at " + speedKmH + " km/h";
                figure("Feedback with predictor " + BEST + " (kbit/s)", name, each, "/feedback/bits_per_s", 1e-3);
                figure("Throughput with predictor " + BEST + " (Mbit/s)", name, each, THROUGHPUT, 1e-6);
                figure("SGCS of the first layer as held, with predictor " + BEST, name, each, HELD_SGCS, 1);
            }
        }
    }

    /** A report whose intervals outlast its period still holds when the next is lost. */
    private void loss() {
        List<Curve> curves = new ArrayList<>();
        for (Format format :
                List.of(USUAL, Format.release18(2, 10), Format.release18(4, 10), Format.release18(4, 20))) {
            List<Curve.Point> points = new ArrayList<>();
            for (int percent : List.of(0, 20, 50)) {
                Case each = new Case(format, BEST, 15, 8, percent, 20);
                String name = format.name + " with " + percent + "% lost";
                points.add(figure("Throughput under loss (Mbit/s)", name, each, THROUGHPUT, 1e-6)
                        .at(percent));
                figure("SGCS of the first layer as held, under loss", name, each, HELD_SGCS, 1);
            }
            curves.add(Curve.marked(format.name, points));
        }
        findings.chart(
                "loss",
                new Chart(
                        "Predictor " + BEST + " under loss",
                        Axis.linear("Reports lost (%)"),
                        Axis.fromZero("Throughput (Mbit/s)"),
                        curves));
    }

    /** A few sinusoids can be predicted exactly, which the air cannot. A gain that came from that would shrink with more rays. */
    private void rays() {
        for (int speedKmH : List.of(15, 30)) {
            for (int rays : List.of(2, 20, 200)) {
                Case each = new Case(USUAL, BEST, speedKmH, 8, 0, rays);
                String name = rays + " rays in a cluster at " + speedKmH + " km/h";
                gain("Gain of " + BEST + " over hold, by rays (%)", name, each, each.holding());
                figure("NMSE of " + BEST + ", by rays (dB)", name, each, "/feedback/prediction_nmse_db", 1);
            }
        }
    }

    private Estimate figure(String quantity, String name, Case each, String pointer, double factor) {
        Estimate mean = runs.mean(keys(each), pointer).times(factor);
        findings.figure(quantity, name, mean);
        return mean;
    }

    private void gain(String quantity, String name, Case each, Case against) {
        if (!each.equals(against)) {
            findings.figure(quantity, name, runs.gain(keys(each), keys(against), THROUGHPUT));
        }
    }

    private List<String> keys(Case each) {
        List<String> keys = new ArrayList<>(List.of(
                "scheduler.mode=mu",
                "warmup=150ms",
                "duration=" + durationMs + "ms",
                "ue.estimation_error=-5dB",
                "ue.speed=" + each.speedKmH,
                "channel.rays=" + each.rays,
                "feedback.max_rank=2",
                "feedback.codebook=" + each.format.codebook,
                "feedback.param_combination=" + each.format.combination,
                "feedback.period=" + each.format.periodMs,
                "feedback.measurement_period=5ms",
                "feedback.predictor=" + each.predictor,
                "feedback.delay=" + each.delayMs,
                "feedback.loss=" + each.lossPercent + "%"));
        if (each.format.intervals > 1) {
            keys.addAll(List.of("feedback.intervals=" + each.format.intervals, "feedback.second_cqi=true"));
        }
        return keys;
    }
}
