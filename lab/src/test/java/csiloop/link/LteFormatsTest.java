package csiloop.link;

import static org.assertj.core.api.Assertions.assertThat;

import csiloop.coding.Qam;
import csiloop.lab.bitlink.BitLink;
import csiloop.lab.bitlink.TurboCode;
import csiloop.math.Logs;
import csiloop.math.RandomKey;
import csiloop.radio.Carrier;
import csiloop.radio.LteBandwidth;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LteFormatsTest {
    private static final CqiTable TABLE = CqiTable.STANDARD;

    /** 10 MHz in 25 samples, with 120 resource elements for data in each PRB, as in transmission mode 4. */
    private final LteFormats formats = new LteFormats(
            new Carrier(2e9, 10e6, 48.0 / 168, LteBandwidth.ALL.get(3).grid()), TABLE);

    private int pick(int samples, double sinr) {
        return formats.pick(0, Math.max(1, TABLE.levelForLinear(sinr)), samples, 1, EffectiveSinr.of(sinr))
                .getLteMcs();
    }

    /**
     * TS 36.101 maps a CQI to the nearest code rate (its scheme MCS.2), and we to the nearest that is no higher. Sizes are
     * compared, since MCS 16 and 17 share one.
     */
    @Test
    void aCqiGetsTheBlockOfTheConformanceTestsOrTheOneBelow() {
        int[] nearest = {0, 0, 2, 4, 6, 8, 11, 13, 15, 18, 20, 22, 24, 26, 27};
        for (int cqi = 1; cqi <= 15; cqi++) {
            assertThat(LteMcs.sizeIndex(nearest[cqi - 1]) - LteMcs.sizeIndex(pick(25, TABLE.sinrOf(cqi))))
                    .as("CQI %d", cqi)
                    .isIn(0, 1);
        }
    }

    /** MCS 28 would put 36696 bits on 36000. On one PRB, the table has 328 bits at MCS 6, which QPSK cannot carry. */
    @Test
    void aCodeRateAboveTheLimitIsNeverPickedAndNeverDecodes() {
        assertThat(pick(25, 1e6)).isEqualTo(27);
        assertThat(formats.on(25, 1).get(28).blockErrorRate(EffectiveSinr.of(1e6)))
                .isEqualTo(1);
        assertThat(new LteFormats(
                                new Carrier(
                                        2e9,
                                        5e6,
                                        48.0 / 168,
                                        LteBandwidth.ALL.get(2).grid()),
                                TABLE)
                        .on(1, 1)
                        .get(6)
                        .curve())
                .isEmpty();
    }

    @Test
    void noSignalGetsTheLowestMcsAndFiveLayersNone() {
        assertThat(pick(25, 0)).isZero();
        assertThat(formats.pick(0, 10, 25, 5, EffectiveSinr.of(10)).hasLteMcs()).isFalse();
    }

    /** On one subband. These code rates lie between the CQI levels, or beyond the last level of their modulation. */
    @ParameterizedTest
    @CsvSource({"3", "9", "14", "17", "23"})
    void theBitTrueLinkFailsOneBlockInTenWithinHalfADecibelOfTheCurve(int mcs) {
        BlockFormat format = formats.on(3, 1).get(mcs);
        Qam modulation = LteMcs.modulation(mcs);
        BitLink link = new BitLink(modulation, new TurboCode(format.bits(), 6 * 120, modulation));
        double thresholdDb = format.curve().orElseThrow().thresholdDb();
        assertThat(failuresOf50(link, thresholdDb - 0.5)).isGreaterThan(5);
        assertThat(failuresOf50(link, thresholdDb + 0.5)).isLessThan(5);
    }

    private static long failuresOf50(BitLink link, double sinrDb) {
        double[] sinr = {Logs.fromDb(sinrDb)};
        return IntStream.range(0, 50)
                .filter(block -> !link.send(sinr, new RandomKey(1, 0).draws("test", block))
                        .decoded())
                .count();
    }
}
