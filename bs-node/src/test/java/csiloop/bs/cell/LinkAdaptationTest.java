package csiloop.bs.cell;

import static org.assertj.core.api.Assertions.assertThat;

import csiloop.link.CqiTable;
import csiloop.link.EffectiveSinr;
import java.util.OptionalDouble;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LinkAdaptationTest {
    private static final CqiTable TABLE = CqiTable.STANDARD;
    private static final OptionalDouble TARGET = OptionalDouble.of(0.1);

    private static int mcs(LinkAdaptation adaptation, int cqi) {
        return adaptation.mcs(EffectiveSinr.of(adaptation.corrected(TABLE.sinrOf(cqi))));
    }

    /** Levels 1 to 6 are all that an uplink fixed to QPSK has. */
    @ParameterizedTest
    @CsvSource({"15, 15, true", "15, 1, false", "6, 12, true"})
    void outcomesAtAnEndOfTheRangeDoNotWindTheLoopUp(int highestMcs, int cqi, boolean decoded) {
        LinkAdaptation adaptation = new LinkAdaptation(TABLE, TARGET, 1, highestMcs);
        for (int block = 0; block < 1000; block++) {
            adaptation.learn(adaptation.choice(mcs(adaptation, cqi)), decoded);
        }
        assertThat(mcs(adaptation, 4)).isEqualTo(4);
    }

    /** The levels are 1.9 dB apart. 35 successes add that much, and 8 failures take 4 dB off. */
    @Test
    void anOvershootKeepsTheModulationUntilTheCqiItselfFails() {
        LinkAdaptation adaptation = new LinkAdaptation(TABLE, TARGET);
        for (int block = 0; block < 35; block++) {
            adaptation.learn(adaptation.choice(7), true);
        }
        assertThat(mcs(adaptation, 7)).isEqualTo(8);
        LinkAdaptation.Choice raised = adaptation.choice(8);
        for (int block = 0; block < 8; block++) {
            adaptation.learn(raised, false);
        }
        assertThat(mcs(adaptation, 13)).isEqualTo(11);
        assertThat(mcs(adaptation, 7)).isEqualTo(7);
        adaptation.learn(adaptation.choice(7), false);
        assertThat(mcs(adaptation, 7)).isEqualTo(5);
    }

    /** Its 1000 successes alone would raise the offset to 10 dB, and the scheduler would expect level 12. */
    @Test
    void theOffsetStaysNearAPolicyThatNeverFails() {
        LinkAdaptation adaptation = new LinkAdaptation(TABLE, TARGET);
        for (int block = 0; block < 1000; block++) {
            adaptation.follow(TABLE.thresholdDb(7) - TABLE.thresholdDb(mcs(adaptation, 7)));
            adaptation.learn(adaptation.choice(7), true);
            assertThat(mcs(adaptation, 7)).isBetween(7, 8);
        }
    }
}
