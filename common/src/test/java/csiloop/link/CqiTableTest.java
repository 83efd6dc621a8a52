package csiloop.link;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class CqiTableTest {
    private final CqiTable table = CqiTable.STANDARD;

    @Test
    void efficienciesAreThoseOfTs36213() {
        double[] printed = {
            0, 0.1523, 0.2344, 0.3770, 0.6016, 0.8770, 1.1758, 1.4766, 1.9141, 2.4063, 2.7305, 3.3223, 3.9023, 4.5234,
            5.1152, 5.5547
        };
        assertThat(IntStream.rangeClosed(0, 15).mapToDouble(table::efficiency).toArray())
                .containsExactly(printed, within(6e-5));
    }

    @Test
    void aLevelStartsWhereItFailsOneBlockInTen() {
        for (int level = 1; level <= 15; level++) {
            double db = table.thresholdDb(level);
            assertThat(table.blockErrorRate(level, db)).isCloseTo(0.1, within(1e-12));
            assertThat(table.blockErrorRate(level, db - 1)).isGreaterThan(0.9);
            assertThat(table.blockErrorRate(level, db + 1)).isLessThan(0.001);
            assertThat(table.levelFor(db)).isEqualTo(level);
            assertThat(table.levelFor(db - 0.001)).isEqualTo(level - 1);
        }
    }

    @Test
    void noSignalNeverDecodes() {
        assertThat(table.levelFor(Double.NEGATIVE_INFINITY)).isZero();
        assertThat(table.blockErrorRate(1, Double.NEGATIVE_INFINITY)).isEqualTo(1);
    }
}
