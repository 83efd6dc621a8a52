package csiloop.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The values in one report, by field name. A name that recurs has a value for each occurrence, in order. */
public final class Fields {
    private final Map<String, List<Integer>> values = new LinkedHashMap<>();
    private float[] unquantised = new float[0];

    public void add(String name, int value) {
        values.computeIfAbsent(name, unused -> new ArrayList<>()).add(value);
    }

    public void addAll(String name, int[] occurrences) {
        for (int value : occurrences) {
            add(name, value);
        }
    }

    /** Adds the values of another report's fields, with a prefix to each name. */
    void addAll(String prefix, Fields other) {
        other.values.forEach((name, all) -> values.put(prefix + name, all));
    }

    /** The fields with this prefix, without it, and the unquantised values. */
    Fields under(String prefix) {
        Fields part = new Fields();
        values.forEach((name, all) -> {
            if (name.startsWith(prefix)) {
                part.values.put(name.substring(prefix.length()), all);
            }
        });
        part.unquantised = unquantised;
        return part;
    }

    public int get(String name) {
        return get(name, 0);
    }

    public int get(String name, int occurrence) {
        List<Integer> all = values.getOrDefault(name, List.of());
        if (occurrence >= all.size()) {
            throw new IllegalArgumentException("the report has no value " + occurrence + " of field '" + name + "'");
        }
        return all.get(occurrence);
    }

    public int[] all(String name) {
        List<Integer> all = values.getOrDefault(name, List.of());
        int[] array = new int[all.size()];
        Arrays.setAll(array, all::get);
        return array;
    }

    public float[] unquantised() {
        return unquantised;
    }

    public void setUnquantised(float[] floats) {
        unquantised = floats;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Fields fields
                && fields.values.equals(values)
                && Arrays.equals(fields.unquantised, unquantised);
    }

    @Override
    public int hashCode() {
        return 31 * values.hashCode() + Arrays.hashCode(unquantised);
    }

    @Override
    public String toString() {
        return values.toString();
    }
}
