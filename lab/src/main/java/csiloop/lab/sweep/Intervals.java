package csiloop.lab.sweep;

import csiloop.lab.study.Estimate;
import csiloop.wire.SessionEnd;
import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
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
        if (Double.isNaN(estimate.value())) {
            return "-";
        }
        String value = String.format(Locale.ROOT, "%6.2f", estimate.value() / 1e6);
        return Double.isNaN(estimate.halfWidth())
                ? value
                : value + String.format(Locale.ROOT, " +- %.2f", estimate.halfWidth() / 1e6);
    }

    /** The rows have equally many cells. */
    public static List<String> aligned(List<List<String>> rows) {
        int[] widths = IntStream.range(0, rows.get(0).size())
                .map(column -> rows.stream()
                        .mapToInt(row -> row.get(column).length())
                        .max()
                        .orElseThrow())
                .toArray();
        return rows.stream()
                .map(row -> IntStream.range(0, widths.length)
                        .mapToObj(column -> row.get(column)
                                + " ".repeat(widths[column] - row.get(column).length()))
                        .collect(Collectors.joining("  "))
                        .stripTrailing())
                .map(SessionEnd::printable)
                .toList();
    }
}
