package csiloop.lab.conform.statistics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import csiloop.link.CqiTable;
import csiloop.link.ErrorCurve;
import csiloop.settings.Numerology;
import java.util.Collections;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HarqThroughputTest {
    /** So steep that a block decodes just when its combined SINR is above 0 dB. */
    private static final TransportFormat STEP = new TransportFormat(
            1000, new ErrorCurve(0, 1000, CqiTable.SHANNON.curve(1).mapping()));

    private static final HarqThroughput FLAT =
            new HarqThroughput(STEP, DataTiming.LTE, Collections.nCopies(96, new double[] {1, 1}));

    /** k transmissions add 10 log10 k dB, and there is no fifth. */
    @ParameterizedTest
    @CsvSource({"0.1, 1", "-2.9, 0.5", "-4.7, 0.3333", "-5.9, 0.25", "-6.1, 0"})
    void combiningBuysTheSinrThatIsMissing(double snrDb, double share) {
        assertThat(FLAT.at(snrDb)).isCloseTo(share, within(1e-3));
    }

    /** The block needs one bit, so k transmissions need an SINR of 2^(1/k) - 1: 0, -3.83, -5.85 and -7.23 dB. */
    @ParameterizedTest
    @CsvSource({"0.1, 1", "-3.8, 0.5", "-3.9, 0.3333", "-5.8, 0.3333", "-7.2, 0.25", "-7.3, 0"})
    void newCodedBitsAddUpTheirInformation(double snrDb, double share) {
        DataTiming nr = DataTiming.nr(Numerology.nr(15, Optional.empty()), 8);
        assertThat(new HarqThroughput(STEP, nr, FLAT.gains()).at(snrDb)).isCloseTo(share, within(1e-3));
    }

    @Test
    void findsTheSnrOfAShare() {
        assertThat(FLAT.snrDbFor(0.4)).isCloseTo(-3.01, within(0.02));
    }
}
