package csiloop.ue.host;

import csiloop.wire.Event;
import csiloop.wire.Network;
import java.time.Duration;

/** The pauses between attempts to reach a BS. They double up to a second, and are spread so that many hosts do not come at once. */
final class Backoff {
    private static final long FIRST_NS = 20_000_000;
    private static final long LONGEST_NS = 1_000_000_000;

    private final long deadlineNs;
    private long pauseNs = FIRST_NS;

    Backoff(Duration patience) {
        deadlineNs = System.nanoTime() + patience.toNanos();
    }

    boolean isOver() {
        return System.nanoTime() - deadlineNs >= 0;
    }

    /** From half the current pause to all of it. The clock's low digits are random enough, and no result depends on them. */
    Duration next() {
        long nowNs = System.nanoTime();
        long drawnNs = pauseNs / 2 + Math.floorMod(nowNs * 7919, pauseNs / 2);
        pauseNs = Math.min(LONGEST_NS, 2 * pauseNs);
        return Duration.ofNanos(Math.max(0, Math.min(drawnNs, deadlineNs - nowNs)));
    }

    /** Between sessions, when no event but a stop matters. Returns false on that. */
    boolean pause(Network network) {
        long endNs = System.nanoTime() + next().toNanos();
        do {
            if (network.next(Duration.ofNanos(endNs - System.nanoTime())).orElse(null) instanceof Event.Stop) {
                return false;
            }
        } while (System.nanoTime() - endNs < 0);
        return true;
    }
}
