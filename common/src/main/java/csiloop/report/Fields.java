package csiloop.report;

import csiloop.api.Internal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/** The values in one report, by field name. A name that recurs has a value for each occurrence, in order. */
public final class Fields {
    private static final int USUAL_COUNT = 12;
    private static final float[] NONE = new float[0];

    /** A report has few names, so a list finds one sooner than a map would. */
    private final List<Series> series = new ArrayList<>();

    private float[] unquantised = NONE;

    /** The values of one name. */
    private static final class Series {
        final String name;
        int[] values;
        int count;

        Series(String name, int[] values, int count) {
            this.name = name;
            this.values = values;
            this.count = count;
        }

        int[] toArray() {
            return Arrays.copyOf(values, count);
        }
    }

    public void add(String name, int value) {
        Series all = find(name);
        if (all == null) {
            all = new Series(name, new int[USUAL_COUNT], 0);
            series.add(all);
        }
        if (all.count == all.values.length) {
            all.values = Arrays.copyOf(all.values, 2 * all.count);
        }
        all.values[all.count++] = value;
    }

    public void addAll(String name, int[] occurrences) {
        for (int value : occurrences) {
            add(name, value);
        }
    }

    /** Adds the values of another report's fields, with a prefix to each name. */
    public void addAll(String prefix, Fields other) {
        other.series.forEach(all -> series.add(new Series(prefix + all.name, all.toArray(), all.count)));
    }

    /** The fields with this prefix, without it, and the unquantised values. */
    public Fields under(String prefix) {
        Fields part = new Fields();
        for (Series all : series) {
            if (all.name.startsWith(prefix)) {
                part.series.add(new Series(all.name.substring(prefix.length()), all.toArray(), all.count));
            }
        }
        part.unquantised = unquantised;
        return part;
    }

    public int get(String name) {
        return get(name, 0);
    }

    public int get(String name, int occurrence) {
        Series all = find(name);
        if (all == null || occurrence >= all.count) {
            throw new IllegalArgumentException("the report has no value " + occurrence + " of field '" + name + "'");
        }
        return all.values[occurrence];
    }

    public int[] all(String name) {
        Series all = find(name);
        return all == null ? new int[0] : all.toArray();
    }

    /** Forgets the values and keeps their room, for scratch space. */
    @Internal
    public void clear() {
        series.forEach(all -> all.count = 0);
    }

    /** Gives each name's values in turn. */
    @Internal
    public ToIntFunction<String> reader() {
        int[] taken = new int[series.size()];
        return name -> {
            int at = indexOf(name);
            return get(name, at < 0 ? 0 : taken[at]++);
        };
    }

    /** A name is mostly the very same string, and among the last. It changes nothing, so several threads may read at once. */
    @SuppressWarnings("ReferenceEquality")
    private int indexOf(String name) {
        for (int at = series.size() - 1; at >= 0; at--) {
            if (series.get(at).name == name) {
                return at;
            }
        }
        int at = series.size() - 1;
        while (at >= 0 && !series.get(at).name.equals(name)) {
            at--;
        }
        return at;
    }

    private @Nullable Series find(String name) {
        int at = indexOf(name);
        return at < 0 ? null : series.get(at);
    }

    private Map<String, List<Integer>> toMap() {
        Map<String, List<Integer>> map = new LinkedHashMap<>();
        series.forEach(
                all -> map.put(all.name, Arrays.stream(all.toArray()).boxed().toList()));
        return map;
    }

    public float[] unquantised() {
        return unquantised;
    }

    public void setUnquantised(float[] floats) {
        unquantised = floats;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        if (!(other instanceof Fields fields) || fields.series.size() != series.size()) {
            return false;
        }
        for (Series own : series) {
            Series its = fields.find(own.name);
            if (its == null || !Arrays.equals(own.values, 0, own.count, its.values, 0, its.count)) {
                return false;
            }
        }
        return Arrays.equals(fields.unquantised, unquantised);
    }

    @Override
    public int hashCode() {
        return 31 * toMap().hashCode() + Arrays.hashCode(unquantised);
    }

    @Override
    public String toString() {
        return toMap().toString();
    }
}
