package csiloop.clock;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import org.junit.jupiter.api.Test;

class BareTickerTest {
    private static final long HOUR_NS = Duration.ofHours(1).toNanos();

    /** Ticks 0 to 4 are in the past. Tick 4 is only half a period late, and the ticks before 1 are not watched. */
    @Test
    void itCountsTheTicksThatItIsAWholePeriodLateFor() {
        BareTicker ticker =
                new BareTicker(WallClock.SYSTEM, new Ticks(System.nanoTime() - 9 * HOUR_NS / 2, HOUR_NS), 1, 100);
        ticker.close();
        assertThat(ticker.stalledTicks()).isEqualTo(3);
    }
}
