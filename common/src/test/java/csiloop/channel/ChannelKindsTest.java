package csiloop.channel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import csiloop.math.Kernels;
import csiloop.math.Matrices;
import csiloop.radio.Band;
import csiloop.radio.Response;
import csiloop.settings.InputException;
import java.util.Map;
import org.ejml.data.ZMatrixRMaj;
import org.ejml.dense.row.CommonOps_ZDRM;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ChannelKindsTest {
    @ParameterizedTest
    @ValueSource(
            strings = {
                "channel: {model: scm-uma}",
                "channel: {model: scm-uma}, bs: {array: cross-polar}",
                "channel: {model: rayleigh, tx_correlation: 0.7, rx_correlation: 0.2}",
                "channel: {model: exponential, steering: 40deg}",
                "channel: {model: static}"
            })
    void bitsDependOnNeitherKernelsNorEarlierCalls(String yaml) {
        TestChannel channel = TestChannel.of(3, 6, yaml);
        Fading used = channel.link(4);
        Response reused = channel.at(used, 77);
        assertThat(Kernels.fastest().name()).isEqualTo("vector");
        for (int subframe : new int[] {900, 3, 100_000_000, 3, 0}) {
            used.evaluate(subframe, reused);
            Response fresh = channel.at(channel.model().link(TestChannel.KEY, 4, Kernels.scalar()), subframe);
            assertThat(reused.values().re()).containsExactly(fresh.values().re());
            assertThat(reused.values().im()).containsExactly(fresh.values().im());
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"scm-uma", "rayleigh", "exponential"})
    void twiceTheSpeedRunsThroughTheSameChannelTwiceAsFast(String model) {
        TestChannel slow = TestChannel.of(2, 4, "motion: 10, channel: {model: " + model + "}");
        TestChannel fast = TestChannel.of(2, 4, "motion: 20, channel: {model: " + model + "}");
        float[] expected = slow.at(slow.link(1), 200).values().re();
        assertThat(fast.at(fast.link(1), 100).values().re()).containsExactly(expected, within(1e-4f));
        assertThat(fast.at(fast.link(1), 200).values().re()).isNotEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        channel: {xpr: 8dB}                                     | channel.xpr: is unknown
        channel: {angle_spread: 10deg}                          | must be 8deg or 15deg
        channel: {model: rayleigh, tx_correlation: 1.1}         | from 0 to 1
        channel: {model: rayleigh, rx_correlation: 0.5}         | channel.rx_correlation: is unknown
        channel: {model: rayleigh, doppler: 5Hz}, motion: 3     | motion: is unknown
        channel: {model: static}, motion: 3                     | motion: is unknown
        channel: {model: static}, bs: {array: ula}              | bs: is unknown
        """)
    void refusesSettingsThatItWouldNotObey(String yaml, String message) {
        assertThatThrownBy(() -> TestChannel.of(1, 4, yaml))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(message);
    }

    @ParameterizedTest
    @CsvSource({"1, 1 1", "2, 1 j 1 -j", "4, 1 1 j j 1 1 -j -j", "8, 1 1 1 1 j j j j 1 1 1 1 -j -j -j -j"})
    void staticIsTheMatrixOfTs36101(int tx, String entries) {
        TestChannel channel = TestChannel.of(2, tx, "channel: {model: static}");
        Response response = channel.at(channel.link(3), 12);
        String[] expected = entries.split(" ", -1);
        Map<String, Integer> imaginary = Map.of("j", 1, "-j", -1);
        for (int pair = 0; pair < 2 * tx; pair++) {
            int im = imaginary.getOrDefault(expected[pair], 0);
            TestChannel.assertNear(TestChannel.entry(response, 29, pair), im == 0 ? 1 : 0, im, 1e-7);
        }
    }

    @ParameterizedTest
    @CsvSource({"4, 4", "4, 8", "3, 3", "3, 6", "8, 8", "2, 5"})
    void staticHasOrthogonalRowsOfUnitPower(int rx, int tx) {
        TestChannel channel = TestChannel.of(rx, tx, "channel: {model: static}");
        ZMatrixRMaj h = channel.at(channel.link(0), 0).stacked(new Band(0, 1));
        assertThat(Matrices.times(h, Matrices.adjoint(h)).data)
                .containsExactly(Matrices.scaled(CommonOps_ZDRM.identity(rx), tx).data, within(1e-5));
    }
}
