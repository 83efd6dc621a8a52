package csiloop.settings;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class UnitTest {
    @ParameterizedTest
    @CsvSource({
        "6ms, MS, 6",
        "6 ms, MS, 6",
        "6\u00A0ms, MS, 6",
        "0.006s, MS, 6",
        "6, MS, 6",
        "6000\u00B5s, MS, 6",
        "2min, S, 120",
        "2.5GHz, MHZ, 2500",
        "2500 mhz, GHZ, 2.5",
        "30km/h, KM_PER_H, 30",
        "10m/s, KM_PER_H, 36",
        "36km/h, M_PER_S, 10",
        "0.1%, FRACTION, 0.001",
        "1e-3, FRACTION, 0.001",
        ".5, FRACTION, 0.5",
        "\u22123dB, DB, -3",
        "+3 dB, DB, 3",
        "45\u00B0, DEG, 45",
        "010, NONE, 10"
    })
    void converts(String text, Unit unit, BigDecimal expected) {
        assertThat(unit.parse(text).orElseThrow()).isEqualByComparingTo(expected);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "ms", "6Hz", "6%", "1,5", "1 000", "1_000", "0x10", "NaN", ".inf", "1e9999", "6ms 2"})
    void refusesWhatIsNoTime(String text) {
        assertThat(Unit.MS.parse(text)).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 100, -0.1, 1.0 / 3, 1e-40, 1.2345678901234568e-15, Double.MIN_VALUE, Double.MAX_VALUE})
    void formattedAmountsReadBackExactly(double amount) {
        for (Unit unit : Unit.values()) {
            assertThat(unit.parse(unit.format(amount)).map(BigDecimal::doubleValue))
                    .hasValue(amount);
        }
    }

    @Test
    void everydayAmountsHaveNoExponent() {
        assertThat(Unit.MS.format(1000)).isEqualTo("1000ms");
        assertThat(Unit.FRACTION.format(1e-7)).isEqualTo("0.0000001");
    }
}
