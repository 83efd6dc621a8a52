package csiloop.coding;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import csiloop.math.Draws;
import csiloop.math.RandomKey;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class QamTest {
    @ParameterizedTest
    @EnumSource(Qam.class)
    void hasUnitPowerGrayNeighboursAndDecidesForTheNearest(Qam qam) {
        int points = 1 << qam.bits();
        double spacingSquared = 6.0 / (points - 1);
        double power = 0;
        for (int a = 0; a < points; a++) {
            power += distanceSquared(qam, a, 0, 0) / points;
            for (int b = 0; b < a; b++) {
                double apart = distanceSquared(qam, a, qam.re(b), qam.im(b));
                assertThat(apart).isGreaterThan(0.99 * spacingSquared);
                assertThat(apart > 1.01 * spacingSquared || Integer.bitCount(a ^ b) == 1)
                        .isTrue();
            }
        }
        assertThat(power).isCloseTo(1, within(1e-12));
        Draws draws = new RandomKey(1, 0).draws("test", 0);
        for (int i = 0; i < 500; i++) {
            double re = draws.normal();
            double im = draws.normal();
            assertThat(qam.decide(re, im))
                    .isEqualTo(IntStream.range(0, points)
                            .boxed()
                            .min(Comparator.comparingDouble(a -> distanceSquared(qam, a, re, im)))
                            .orElseThrow());
        }
    }

    @ParameterizedTest
    @EnumSource(Qam.class)
    void aSoftBitComparesTheNearestPointsOfEitherValue(Qam qam) {
        Draws draws = new RandomKey(1, 0).draws("test", 0);
        float[] llr = new float[qam.bits()];
        for (int i = 0; i < 200; i++) {
            double re = draws.normal();
            double im = draws.normal();
            qam.demap(re, im, 3, llr);
            for (int bit = 0; bit < qam.bits(); bit++) {
                double[] nearest = {Double.MAX_VALUE, Double.MAX_VALUE};
                for (int symbol = 0; symbol < 1 << qam.bits(); symbol++) {
                    int value = symbol >> (qam.bits() - 1 - bit) & 1;
                    nearest[value] = Math.min(nearest[value], distanceSquared(qam, symbol, re, im));
                }
                assertThat((double) llr[bit]).isCloseTo(3 * (nearest[1] - nearest[0]), within(1e-4));
            }
        }
    }

    /** Each SINR makes the argument of Q equal 2, and Q(2) = 0.02275013. */
    @ParameterizedTest
    @CsvSource({"QPSK, 4, 1", "QAM16, 20, 0.75", "QAM64, 84, 0.58333333"})
    void followsTheTextbookErrorRate(Qam qam, double sinr, double factor) {
        assertThat(qam.bitErrorRate(sinr)).isCloseTo(factor * 0.02275013, within(1e-8));
    }

    private static double distanceSquared(Qam qam, int symbol, double re, double im) {
        return Math.pow(qam.re(symbol) - re, 2) + Math.pow(qam.im(symbol) - im, 2);
    }
}
