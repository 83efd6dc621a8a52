package csiloop.clock;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class TicksTest {
    /** The monotonic clock may wrap. */
    private static final Ticks TICKS = new Ticks(Long.MAX_VALUE - 2_500_000, 1_000_000);

    @Test
    void itParksThenSpinsThenGoes() {
        long dueNs = TICKS.originNs() + 5_000_000;
        assertThat(TICKS.idleNs(5, dueNs - 3_000_000)).isEqualTo(2_800_000);
        assertThat(TICKS.idleNs(5, dueNs - 1)).isZero();
        assertThat(TICKS.idleNs(5, dueNs)).isNegative();
    }

    @Test
    void aSubframeHasUntilTheNextIsDue() {
        assertThat(TICKS.misses(2, TICKS.originNs() + 3_000_000)).isFalse();
        assertThat(TICKS.misses(2, TICKS.originNs() + 3_000_001)).isTrue();
    }
}
