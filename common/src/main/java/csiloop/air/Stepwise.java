package csiloop.air;

import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** A setting that changes at given subframes of each drop. Immutable. */
public record Stepwise<T>(T initial, NavigableMap<Integer, T> changes) {
    public static <T> Stepwise<T> constant(T value) {
        return new Stepwise<>(value, new TreeMap<>());
    }

    public T at(int subframe) {
        Map.Entry<Integer, T> change = changes.isEmpty() ? null : changes.floorEntry(subframe);
        return change == null ? initial : change.getValue();
    }

    /** This, with a change applied to its value from one subframe up to, but without, another. */
    public Stepwise<T> changed(int from, int until, UnaryOperator<T> change) {
        NavigableMap<Integer, T> copy = new TreeMap<>(changes);
        copy.put(from, at(from));
        if (until < Integer.MAX_VALUE) {
            copy.put(until, at(until));
        }
        copy.subMap(from, until).replaceAll((subframe, value) -> change.apply(value));
        return new Stepwise<>(initial, copy);
    }

    /** The same for the rest of the drop. */
    public Stepwise<T> changedFrom(int from, UnaryOperator<T> change) {
        return changed(from, Integer.MAX_VALUE, change);
    }

    public Stream<T> values() {
        return Stream.concat(Stream.of(initial), changes.values().stream());
    }
}
