package csiloop.clock;

import java.time.Instant;

/** The clock that time stamps on the wire are read from. */
public enum Stamps {
    MONOTONIC,
    /** For hosts whose system clocks agree, as with PTP. */
    SYSTEM;

    /** The stamp of a recent reading of {@link System#nanoTime}. */
    public long of(long nanoTime) {
        if (this == MONOTONIC) {
            return nanoTime;
        }
        Instant now = Instant.now();
        return now.getEpochSecond() * 1_000_000_000 + now.getNano() - (System.nanoTime() - nanoTime);
    }
}
