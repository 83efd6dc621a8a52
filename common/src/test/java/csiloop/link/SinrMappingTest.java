package csiloop.link;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import csiloop.coding.Qam;
import csiloop.math.Logs;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SinrMappingTest {
    @Test
    void oneAndFiveBitsAverageToThree() {
        assertThat(new SinrMapping.Shannon().effective(new double[] {1, 31, 99}, 2))
                .isCloseTo(7, within(1e-9));
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 1e-5, 0.3, 1, 77.7})
    void aFlatSinrIsItselfHoweverLongTheBlock(double sinr) {
        double[] flat = new double[32_768];
        Arrays.fill(flat, sinr);
        for (SinrMapping mapping : List.of(
                new SinrMapping.Shannon(), MutualInformation.of(Qam.QAM64).withBeta(0.9))) {
            assertThat(mapping.effective(flat, flat.length)).isCloseTo(sinr, within(1e-6 * sinr));
        }
    }

    /** The bits are from a separate Gauss-Hermite integration with 120 nodes. */
    @ParameterizedTest
    @CsvSource({
        "QPSK, 0.25, 0.321494",
        "QPSK, 1, 0.971888",
        "QAM16, 8, 2.932719",
        "QAM64, 2, 1.368293",
        "QAM64, 32, 4.692848"
    })
    void informationIsThatOfTheModulation(Qam qam, double sinr, double bits) {
        assertThat(MutualInformation.of(qam).sinrFor(bits)).isCloseTo(sinr, withinPercentage(0.01));
    }

    /** QPSK carries 2 bits at most, so one perfect symbol in two makes 1 bit, which takes 0.187 dB. */
    @ParameterizedTest
    @ValueSource(doubles = {0.5, 1, 2})
    void aStrongSymbolCountsOnlyUpToTheCeiling(double beta) {
        double effective = MutualInformation.of(Qam.QPSK).withBeta(beta).effective(new double[] {0, 1e9}, 2);
        assertThat(Logs.toDb(effective / beta)).isCloseTo(0.187, within(0.01));
    }
}
