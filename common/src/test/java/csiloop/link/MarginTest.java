package csiloop.link;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import csiloop.math.Logs;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MarginTest {
    /** The factor g solves (1 + a g)(1 + b g) = (1 + t)^2. */
    @ParameterizedTest
    @CsvSource({"5, 5, 3", "1, 100, 10", "0.01, 1000, -7", "0.2, 0.3, 22", "0, 40, 6"})
    void twoSinrsHaveTheMarginOfTheQuadratic(double a, double b, double thresholdDb) {
        double t = Logs.fromDb(thresholdDb);
        double c = t * (2 + t);
        double factor = 2 * c / (a + b + Math.sqrt((a + b) * (a + b) + 4 * a * b * c));
        assertThat(new ErrorCurve(thresholdDb, 7.5, new SinrMapping.Shannon()).marginDb(EffectiveSinr.of(a, b)))
                .isCloseTo(-Logs.toDb(factor), within(1e-8));
    }

    @Test
    void eachLevelIsReachedJustUpToItsMargin() {
        EffectiveSinr sinrs = EffectiveSinr.of(0.2, 3, 3, 40, 900);
        for (int level = 1; level <= CqiTable.LEVELS; level++) {
            ErrorCurve curve = CqiTable.STANDARD.curve(level);
            assertThat(curve.effectiveDb(sinrs.times(Logs.fromDb(-curve.marginDb(sinrs)))))
                    .isCloseTo(curve.thresholdDb(), within(1e-8));
        }
    }

    /** Half of 64QAM's six bits are not enough for level 15, at any power. */
    @ParameterizedTest
    @CsvSource({"0", "10"})
    void whatNoPowerReachesHasTheLeastMargin(double sinr) {
        assertThat(CqiTable.STANDARD.curve(15).marginDb(EffectiveSinr.of(0, sinr)))
                .isCloseTo(-ErrorCurve.MOST_MARGIN_DB, within(1e-9));
    }
}
