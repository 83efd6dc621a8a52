package csiloop.record;

import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLong;

/** A value for each {@link Count}. One thread adds, and any may read. */
public final class Counts {
    private final Map<Count, AtomicLong> values = new EnumMap<>(Count.class);

    public Counts() {
        for (Count count : Count.values()) {
            values.put(count, new AtomicLong());
        }
    }

    void add(Count count, long amount) {
        Objects.requireNonNull(values.get(count)).addAndGet(amount);
    }

    public long get(Count count) {
        return Objects.requireNonNull(values.get(count)).get();
    }
}
