package csiloop.bs;

import static org.assertj.core.api.Assertions.assertThat;

import csiloop.settings.Settings;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RunPlanTest {
    private static int lookAhead(String... keys) {
        return RunPlan.of(Settings.empty().with(List.of(keys))).lookAheadSubframes();
    }

    @ParameterizedTest
    @CsvSource({"0,1", "1,1", "6,6", "20,8"})
    void theLookAheadIsTheDelayUpToTheHarqRoundTrip(int delay, int lookAhead) {
        assertThat(lookAhead("feedback.delay=" + delay)).isEqualTo(lookAhead);
    }

    /** An outcome takes effect in the slot after its ACK, and the protocol allows 8 slots at most. */
    @ParameterizedTest
    @CsvSource({"20,2,3", "20,5,6", "4,5,4", "20,15,8"})
    void onAnNrCarrierK1BoundsItToo(int delay, int k1, int lookAhead) {
        assertThat(lookAhead("carrier.standard=nr", "feedback.delay=" + delay + " slots", "scheduler.k1=" + k1))
                .isEqualTo(lookAhead);
    }
}
