package csiloop.channel.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import csiloop.channel.Fading;
import csiloop.channel.TestChannel;
import csiloop.math.Garbage;
import csiloop.math.Kernels;
import csiloop.math.Matrices;
import csiloop.radio.Band;
import csiloop.radio.Response;
import csiloop.settings.InputException;
import java.util.List;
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
                "channel: {model: ETU70, beam_steering: true}, bs: {array: cross-polar}",
                "channel: {model: tdl-d, correlation: high}",
                "channel: {model: cdl-e}, bs: {array: cross-polar, rows: 2}",
                "channel: {model: cdl-b}, bs: {array: uca}",
                "channel: {model: two-tap}",
                "channel: {model: static}"
            })
    void bitsDependOnNeitherKernelsNorEarlierCalls(String yaml) {
        TestChannel channel = yaml.contains("bs:") ? TestChannel.of(2, 8, yaml) : TestChannel.of(3, 6, yaml);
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
    @ValueSource(strings = {"tdl-d, beam_steering: true", "cdl-d"})
    void aSubframeAllocatesNothing(String model) {
        TestChannel channel = TestChannel.of(2, 4, "bs: {array: cross-polar}, channel: {model: " + model + "}");
        Fading fading = channel.model().link(TestChannel.KEY, 0, Kernels.scalar());
        Response response = channel.at(fading, 0);
        List<Band> bands = List.of(new Band(0, 1), new Band(2, 4));
        assertThat(Garbage.bytesPerTurn(1000, subframe -> {
                    fading.evaluate(subframe, response);
                    fading.evaluateRoughly(subframe, bands, response);
                }))
                .isLessThan(Garbage.NONE);
    }

    @ParameterizedTest
    @ValueSource(strings = {"scm-uma", "rayleigh", "exponential", "eva", "tdl-d", "cdl-d"})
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
        channel: {model: EVA5}, motion: 3                       | motion: is unknown
        channel: {model: EVA5, doppler: 5Hz}                    | already means 5Hz
        channel: {model: eva, delay_spread: 30ns}               | channel.delay_spread: is unknown
        channel: {model: eva, beam_steering: true}              | only for bs.array: cross-polar
        channel: {model: eva}, bs: {array: uca}                 | no levels for bs.array: uca
        channel: {model: eva}, bs: {array: cross-polar}         | need an even ue.antennas
        channel: {model: TDL-C300}                              | write tdl-c and give delay_spread
        channel: {model: TDLA300}                               | is not available
        channel: {model: tdl-a, bearing: 0deg}                  | channel.bearing: is unknown
        channel: {model: tdl-a}, bs: {rows: 2}                  | bs.rows: needs a channel model with elevation
        bs: {array: planar}                                     | bs.array: needs a channel model with elevation
        channel: {model: cdl-a}, bs: {rows: 3}                  | must divide the 4 antennas
        channel: {model: cdl-a, orientation: 5deg}              | channel.orientation: is unknown
        channel: {model: cdl-a}, bs: {array: uca, rows: 2}      | bs.rows: is unknown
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
