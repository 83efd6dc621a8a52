package csiloop.lab.plot;

import java.util.List;

/**
 * One axis. Its label is the quantity with its unit, such as {@code SNR (dB)}.
 *
 * @param categories if there are any, the names of the places 0, 1, 2 and so on
 * @param fromZero whether 0 is shown even if no value is near it
 */
public record Axis(String label, boolean logarithmic, List<String> categories, boolean fromZero) {
    public static Axis fromZero(String label) {
        return new Axis(label, false, List.of(), true);
    }

    /** For the x axis only. */
    public static Axis categories(String label, List<String> names) {
        return new Axis(label, false, List.copyOf(names), false);
    }

    public static Axis linear(String label) {
        return new Axis(label, false, List.of(), false);
    }

    public static Axis log(String label) {
        return new Axis(label, true, List.of(), false);
    }

    /** The value as a cell of a table. */
    String cell(double value) {
        return categories.isEmpty() ? Csv.number(value) : Csv.text(categories.get((int) value));
    }

    /** Whether a value has a place on this axis. */
    boolean shows(double value) {
        return Double.isFinite(value) && (!logarithmic || value > 0);
    }
}
