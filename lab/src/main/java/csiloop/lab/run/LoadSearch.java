package csiloop.lab.run;

import csiloop.bs.RunPlan;
import csiloop.bs.host.Progress;
import csiloop.bs.traffic.FtpKind;
import csiloop.bs.traffic.Traffic;
import csiloop.math.Kernels;
import csiloop.report.scheme.Scheme;
import csiloop.scenario.Deployment;
import csiloop.settings.InputException;
import csiloop.settings.Settings;
import csiloop.settings.Unit;
import java.io.PrintWriter;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;

/** Finds the arrival rate that gives a scenario the utilisation it names, by running it at several rates. */
public final class LoadSearch {
    private static final double TOLERANCE = 0.01;
    private static final int MOST_TRIALS = 12;

    /** For the first guess, in bit/s/Hz. A guess that is too low costs less time than one that is too high. */
    private static final double USUAL_EFFICIENCY = 2;

    /** The utilisation grows at least in proportion to the rate, and faster where cells disturb each other. */
    private static final double USUAL_EXPONENT = 1.25;

    private record Trial(double ratePerS, double utilisation) {}

    private LoadSearch() {}

    /** These settings with the arrival rate in place of any utilisation. */
    public static Settings settled(Settings settings, PrintWriter log) {
        OptionalDouble rate = ratePerS(settings, log);
        return rate.isPresent() ? atRate(settings, rate.getAsDouble()) : settings;
    }

    public static Settings atRate(Settings settings, double ratePerS) {
        return settings.with("traffic.utilisation=null").with("traffic.arrival_rate=" + Unit.PER_S.format(ratePerS));
    }

    /** Empty if they name no utilisation. */
    public static OptionalDouble ratePerS(Settings settings, PrintWriter log) {
        RunPlan plan = RunPlan.of(settings);
        if (plan.wantedUtilisation().isEmpty()) {
            return OptionalDouble.empty();
        }
        if (plan.scenario().pacing().isPresent()
                || plan.scenario().schemes().stream().anyMatch(Scheme::usesProgram)) {
            throw new InputException(
                    "traffic.utilisation cannot be searched with clock: realtime or an external program; find the rate without them, and give traffic.arrival_rate");
        }
        double wanted = plan.wantedUtilisation().getAsDouble();
        List<Trial> trials = new ArrayList<>();
        double rate = rounded(firstGuess(plan, wanted));
        while (trials.size() < MOST_TRIALS && isNew(rate, trials)) {
            double utilisation = utilisation(atRate(settings, rate), trials.size() + 1);
            boolean found = Math.abs(utilisation - wanted) <= TOLERANCE;
            log.printf(
                    Locale.ROOT,
                    "%s traffic.arrival_rate=%s uses %.1f%% of the resources%s%n",
                    found ? "Load      " : "Trial     ",
                    Unit.PER_S.format(rate),
                    100 * utilisation,
                    found ? "; run rivals at this rate" : "");
            log.flush();
            if (found) {
                return OptionalDouble.of(rate);
            }
            trials.add(new Trial(rate, utilisation));
            rate = rounded(next(trials, wanted));
        }
        throw new InputException(
                "traffic.utilisation: none of these rates comes within a percentage point of it. With too few files the"
                        + " utilisation jumps, so lengthen duration; and UEs that cannot be served use no resources");
    }

    private static double utilisation(Settings settings, int trial) {
        RunPlan plan = RunPlan.of(settings.with("record.tables=false"));
        try (Progress progress = new Progress("trial " + trial, plan.totalSubframes())) {
            return InProcessRun.summaryOf(plan, Kernels.fastest(), progress)
                    .at("/traffic/resource_utilisation")
                    .asDouble();
        }
    }

    private static boolean isNew(double ratePerS, List<Trial> trials) {
        return trials.stream().noneMatch(trial -> trial.ratePerS == ratePerS);
    }

    private static double firstGuess(RunPlan plan, double wanted) {
        Traffic traffic = plan.cellSettings().traffic.orElseThrow();
        Deployment deployment = plan.scenario().deployment();
        long fileBits = traffic.arrivals(deployment.key(0), new Traffic.User(0, 0, 0, 1))
                .get()
                .bits();
        double ofCell = wanted * USUAL_EFFICIENCY * deployment.carrier().bandwidthHz() / (double) fileBits;
        return traffic.eachFileIsAUser() ? ofCell : ofCell * deployment.cells() / plan.ueCount();
    }

    /** On logarithmic scales: between the nearest trials on either side, or else beyond the last. */
    private static double next(List<Trial> trials, double wanted) {
        Comparator<Trial> byRate = Comparator.comparingDouble(Trial::ratePerS);
        Optional<Trial> below = trials.stream()
                .filter(trial -> trial.utilisation < wanted && trial.utilisation > 0)
                .max(byRate);
        Optional<Trial> above =
                trials.stream().filter(trial -> trial.utilisation > wanted).min(byRate);
        Trial last = trials.get(trials.size() - 1);
        if (below.isEmpty() || above.isEmpty()) {
            return last.ratePerS * Math.min(8, StrictMath.pow(wanted / last.utilisation, 1 / USUAL_EXPONENT));
        }
        double share = StrictMath.log(wanted / below.get().utilisation)
                / StrictMath.log(above.get().utilisation / below.get().utilisation);
        return below.get().ratePerS
                * StrictMath.pow(above.get().ratePerS / below.get().ratePerS, Math.max(0.1, Math.min(0.9, share)));
    }

    private static double rounded(double ratePerS) {
        return BigDecimal.valueOf(Math.max(FtpKind.MIN_RATE_PER_S, Math.min(FtpKind.MAX_RATE_PER_S, ratePerS)))
                .round(new MathContext(3))
                .doubleValue();
    }
}
