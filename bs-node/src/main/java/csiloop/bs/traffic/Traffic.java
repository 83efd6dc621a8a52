package csiloop.bs.traffic;

import csiloop.api.Internal;
import csiloop.math.RandomKey;
import java.util.OptionalDouble;
import java.util.function.Supplier;

/** A downlink traffic model with all its settings. Immutable. */
public interface Traffic {
    /** A UE, and its place among the {@code count} of its cell. */
    record User(int ue, int cell, int place, int count) {}

    /** A file or a packet, with its time from the start of the drop. */
    record Arrival(double timeS, long bits) {}

    /** One UE's arrivals in one drop, without end and in the order of time. All their randomness comes from {@code key}. */
    Supplier<Arrival> arrivals(RandomKey key, User user);

    /** What still waits so long after its arrival is dropped. */
    default double timeoutS() {
        return Double.POSITIVE_INFINITY;
    }

    /** If there is one, a user is satisfied when more than 99% of its packets are delivered within it. */
    default OptionalDouble budgetS() {
        return OptionalDouble.empty();
    }

    /** Whether the percentiles count each file as a user of its own. */
    @Internal
    default boolean eachFileIsAUser() {
        return false;
    }

    /** The one that a search for a utilisation would set. */
    @Internal
    default OptionalDouble arrivalRatePerS() {
        return OptionalDouble.empty();
    }

    /** If the arrival rate is still to be found: the utilisation that it must give. */
    @Internal
    default OptionalDouble wantedUtilisation() {
        return OptionalDouble.empty();
    }

    /** How long the queues take to fill. The default warm-up covers it. */
    default double settlingS() {
        return 0.1;
    }
}
