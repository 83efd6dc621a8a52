package csiloop.lab.sweep;

import csiloop.lab.study.Estimate;
import java.math.BigDecimal;
import java.util.Locale;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** Estimates in tables. */
public final class Intervals {
    private Intervals() {}

    /** The value and the two ends of its interval, to the last digit, so that sums of cells add up. */
    public static Stream<String> cells(Estimate estimate) {
        return DoubleStream.of(
                        estimate.value(),
                        estimate.value() - estimate.halfWidth(),
                        estimate.value() + estimate.halfWidth())
                .mapToObj(value -> Double.isFinite(value)
                        ? BigDecimal.valueOf(value).stripTrailingZeros().toPlainString()
                        : "");
    }

    /** In millions, such as "30.48 +- 0.52". */
    public static String mega(Estimate estimate) {
        return text(estimate.times(1e-6), "%6.2f", " +- %.2f");
    }

    /** A change in hundredths, such as "-9.8 +- 0.6". */
    public static String percent(Estimate change) {
        return text(change.times(100), "%+5.1f", " +- %.1f");
    }

    private static String text(Estimate estimate, String valueFormat, String widthFormat) {
        if (!Double.isFinite(estimate.value())) {
            return "-";
        }
        String value = String.format(Locale.ROOT, valueFormat, estimate.value());
        return Double.isNaN(estimate.halfWidth())
                ? value
                : value + String.format(Locale.ROOT, widthFormat, estimate.halfWidth());
    }
}
