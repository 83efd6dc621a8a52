package csiloop.lab.bench;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;

/** One measured value, which is NaN if this system cannot tell it. */
record Measurement(String label, double value) {
    /** For each figure of some repeats: its label, its median and its range. */
    static List<List<String>> rows(List<List<Measurement>> repeats) {
        List<List<String>> rows = new ArrayList<>();
        for (Measurement figure : repeats.get(0)) {
            double[] values = repeats.stream()
                    .mapToDouble(figures -> figures.get(rows.size()).value)
                    .sorted()
                    .toArray();
            double median = (values[(values.length - 1) / 2] + values[values.length / 2]) / 2;
            rows.add(List.of(
                    "  " + figure.label,
                    text(median),
                    "(" + text(values[0]) + " to " + text(values[values.length - 1]) + ")"));
        }
        return rows;
    }

    private static String text(double value) {
        return Double.isFinite(value)
                ? BigDecimal.valueOf(value)
                        .round(new MathContext(3))
                        .stripTrailingZeros()
                        .toPlainString()
                : "unknown";
    }
}
