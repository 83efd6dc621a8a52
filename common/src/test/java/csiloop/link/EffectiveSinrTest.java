package csiloop.link;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class EffectiveSinrTest {
    @Test
    void oneAndFiveBitsAverageToThree() {
        assertThat(EffectiveSinr.dbOf(new double[] {1, 31})).isCloseTo(10 * StrictMath.log10(7), within(1e-9));
    }

    @ParameterizedTest
    @ValueSource(ints = {-30, 0, 60})
    void aFlatSinrIsItselfHoweverLongTheBlock(int db) {
        double[] flat = new double[32_768];
        Arrays.fill(flat, StrictMath.pow(10, db / 10.0));
        assertThat(EffectiveSinr.dbOf(flat)).isCloseTo(db, within(1e-6));
    }
}
