package csiloop.lab.explain;

import csiloop.lab.study.Estimate;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.DoubleFunction;

/** How far a setting can go while a share of the throughput is kept. */
final class Tolerance {
    private Tolerance() {}

    /** Where a curve first falls below the share, linear between its points; nothing if it never does. The first is 1. */
    static OptionalDouble crossing(double[] settings, double[] kept, double share) {
        for (int i = 1; i < kept.length; i++) {
            if (kept[i] < share) {
                return OptionalDouble.of(settings[i - 1]
                        + (settings[i] - settings[i - 1]) * (kept[i - 1] - share) / (kept[i - 1] - kept[i]));
            }
        }
        return OptionalDouble.empty();
    }

    /** Whether the curve is back at the share somewhere after it has fallen below. */
    static boolean recovers(double[] kept, double share) {
        return Arrays.stream(kept).dropWhile(each -> each >= share).anyMatch(each -> each >= share);
    }

    /** The range comes from the same crossing on the two ends of each point's interval. */
    static String describe(double[] settings, List<Estimate> kept, double share, DoubleFunction<String> format) {
        DoubleFunction<OptionalDouble> at = side -> crossing(
                settings,
                kept.stream()
                        .mapToDouble(each -> each.value() + (side == 0 ? 0 : side * each.halfWidth()))
                        .toArray(),
                share);
        String last = format.apply(settings[settings.length - 1]);
        if (Double.isNaN(kept.get(0).value())) {
            return "unknown (nothing gets through at all)";
        }
        if (at.apply(0).isEmpty()) {
            OptionalDouble low = at.apply(-1);
            return "at least " + last + " (the most that was tried"
                    + (low.isPresent() ? "; its interval begins at " + format.apply(low.getAsDouble()) : "") + ")";
        }
        String best = format.apply(at.apply(0).orElseThrow());
        if (at.apply(-1).isEmpty()) {
            return best;
        }
        OptionalDouble high = at.apply(1);
        return best + " (95% interval: " + format.apply(at.apply(-1).orElseThrow()) + " to "
                + (high.isPresent() ? format.apply(high.getAsDouble()) : "over " + last) + ")";
    }
}
