package csiloop.clock;

import java.lang.management.GarbageCollectorMXBean;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.concurrent.locks.LockSupport;

/**
 * A thread that does nothing but wake at each tick. When it is a whole tick late, the machine has stalled, and no program could have
 * kept that deadline. A garbage collection stops it too, but is this program's doing, and so does not count.
 */
public final class BareTicker implements AutoCloseable {
    private final Ticks ticks;
    private final long firstTick;
    private final long endTick;
    private final Thread thread;
    private volatile boolean closed;
    private long stalledTicks;

    /** It watches from one tick up to, but without, another. Only the system's clock can be slept on, so with any other it sees nothing. */
    public BareTicker(WallClock clock, Ticks ticks, long firstTick, long endTick) {
        this.ticks = ticks;
        this.firstTick = firstTick;
        this.endTick = clock.equals(WallClock.SYSTEM) ? endTick : firstTick;
        thread = Daemons.start("bare-ticker", this::watch);
    }

    /** Call it after {@link #close}. */
    public long stalledTicks() {
        return stalledTicks;
    }

    @Override
    public void close() {
        closed = true;
        LockSupport.unpark(thread);
        try {
            thread.join();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private void watch() {
        List<GarbageCollectorMXBean> collectors = ManagementFactory.getGarbageCollectorMXBeans();
        long seen = collections(collectors);
        for (long tick = firstTick; tick < endTick; ) {
            long earlyNs = ticks.at(tick) - System.nanoTime();
            if (earlyNs > 0 && closed) {
                return;
            } else if (earlyNs > 0) {
                LockSupport.parkNanos(earlyNs);
                continue;
            }
            long missed = Math.min(endTick - tick, -earlyNs / ticks.periodNs());
            long now = collections(collectors);
            stalledTicks += now == seen ? missed : 0;
            seen = now;
            tick += missed + 1;
        }
    }

    private static long collections(List<GarbageCollectorMXBean> collectors) {
        long count = 0;
        for (GarbageCollectorMXBean collector : collectors) {
            count += collector.getCollectionCount();
        }
        return count;
    }
}
