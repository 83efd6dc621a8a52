package csiloop.channel.model;

import static csiloop.channel.TestChannel.assertNear;
import static csiloop.channel.TestChannel.correlation;
import static csiloop.channel.TestChannel.entry;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import csiloop.channel.TestChannel;
import csiloop.math.Matrices;
import csiloop.radio.AntennaArray;
import csiloop.radio.Response;
import csiloop.settings.InputException;
import csiloop.settings.Section;
import csiloop.settings.Settings;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import org.ejml.data.Complex_F64;
import org.ejml.data.ZMatrixRMaj;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CorrelationLevelTest {
    /**
     * The first three are first rows as TS 36.101 prints them, and the others come from its formulas. Entry
     * t * rx + r is BS antenna t to UE antenna r.
     */
    @ParameterizedTest
    @CsvSource({
        "ula, 4, 2, high, 0, 1 0.8999 0.9883 0.8894 0.9542 0.8587 0.8999 0.8099",
        "ula, 4, 2, medium, 0, 1 0.9 0.8748 0.7873 0.5856 0.5271 0.3 0.27",
        "cross-polar, 8, 2, high, 0, 1 0 0.9883 0 0.9542 0 0.8999 0 -0.3 0 -0.2965 0 -0.2862 0 -0.27 0",
        "ula, 2, 2, low, 0, 1 0 0 0",
        "ula, 2, 2, medium-a, 0, 1 0.3874 0.3 0.1162",
        "ula, 2, 4, medium, 0, 1 0.9883 0.9542 0.8999 0.3 0.2965 0.2862 0.27",
        "cross-polar, 2, 2, high, 1, 0 1 0 0.3",
        "cross-polar, 4, 4, medium-a, 0, 1 0.6 0 0 0.3 0.18 0 0 -0.2 -0.12 0 0 -0.06 -0.036 0 0"
    })
    void matrixAndGeneratedChannelHaveTheRowOfTheStandard(
            String array, int tx, int rx, String level, int row, String entries) {
        Section settings = Settings.ofText("{array: " + array + ", correlation: " + level + "}", "test")
                .read();
        ZMatrixRMaj root =
                CorrelationLevel.readColouring(settings, AntennaArray.read(settings, tx, AntennaArray.Shape.ULA), rx);
        ZMatrixRMaj covariance = Matrices.times(root, Matrices.adjoint(root));
        String[] expected = entries.split(" ", -1);
        assertThat(expected).hasSize(rx * tx);
        IntUnaryOperator pair = stacked -> stacked % rx * tx + stacked / rx;
        for (int i = 0; i < expected.length; i++) {
            assertThat(covariance.getReal(pair.applyAsInt(row), pair.applyAsInt(i)))
                    .isCloseTo(Double.parseDouble(expected[i]), within(5.1e-5));
        }
        for (String model : List.of("eva", "tdl-c")) {
            List<Response> h = TestChannel.of(
                            rx,
                            tx,
                            "carrier: {subbands: 1}, bs: {array: " + array + "}, channel: {model: " + model
                                    + ", correlation: " + level + "}")
                    .acrossLinksAndTime(50, 200);
            for (int i = 0; i < expected.length; i++) {
                assertNear(
                        correlation(h, pair.applyAsInt(row), pair.applyAsInt(i)),
                        Double.parseDouble(expected[i]),
                        0,
                        0.035);
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"low", "medium"})
    void refusesALevelThatOnlyLinearArraysHave(String level) {
        assertThatThrownBy(() -> TestChannel.of(
                        2, 4, "bs: {array: cross-polar}, channel: {model: epa, correlation: " + level + "}"))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("Allowed: medium-a, high");
    }

    @ParameterizedTest
    @CsvSource({"8, 1", "4, 3"})
    void beamSteeringTurnsEachColumnAtItsRate(int tx, int multiple) {
        String yaml = "bs: {array: cross-polar}, channel: {model: EPA5, correlation: high, beam_steering: ";
        TestChannel plain = TestChannel.of(2, tx, yaml + "false}");
        TestChannel steered = TestChannel.of(2, tx, yaml + "true}");
        IntFunction<Complex_F64> start = link ->
                entry(steered.at(steered.link(link), 0), 0, 1).divide(entry(plain.at(plain.link(link), 0), 0, 1));
        double startRad = StrictMath.atan2(start.apply(2).imaginary, start.apply(2).real);
        Response before = plain.at(plain.link(2), 700);
        Response after = steered.at(steered.link(2), 700);
        for (int pair = 0; pair < 2 * tx; pair++) {
            double radians = (pair % (tx / 2)) * (startRad + multiple * 700 * 1.2566e-3);
            assertNear(
                    entry(after, 17, pair).divide(entry(before, 17, pair)),
                    StrictMath.cos(radians),
                    StrictMath.sin(radians),
                    1e-4);
        }
        assertNear(correlation(200, start, link -> new Complex_F64(1, 0)), 0, 0, 0.15);
    }

    /** Antenna 2 a + b is in column a and row b. The columns have 0.9^((a / 3)^2), the rows 0.9, and the slants -0.3. */
    @ParameterizedTest
    @CsvSource({"1, 0.9", "2, 0.9884", "3, 0.8895", "6, 0.9", "7, 0.81", "8, -0.3", "15, -0.243"})
    void aPanelHasTheProductOfItsColumnsAndItsRowsCorrelation(int antenna, double expected) {
        List<Response> h = TestChannel.of(
                        2,
                        16,
                        "carrier: {subbands: 1}, bs: {array: cross-polar, rows: 2}, channel: {model: tdla30, correlation: high}")
                .acrossLinksAndTime(50, 100);
        assertNear(correlation(h, 0, antenna), expected, 0, 0.035);
    }

    /** Of 4 columns and 2 rows, a step to the side turns by th1 and a step up by 3 th2. */
    @Test
    void beamSteeringTurnsAPanelByTwoAngles() {
        String yaml = "bs: {array: cross-polar, rows: 2}, channel: {model: TDLA30-5, beam_steering: ";
        TestChannel plain = TestChannel.of(2, 16, yaml + "false}");
        TestChannel steered = TestChannel.of(2, 16, yaml + "true}");
        IntFunction<Complex_F64> side = link -> turn(plain, steered, link, 0, 2);
        IntFunction<Complex_F64> up = link -> turn(plain, steered, link, 0, 1);
        double grown = 700 * 1.2566e-3;
        double sideRad = StrictMath.atan2(side.apply(2).imaginary, side.apply(2).real) + grown;
        double upRad = StrictMath.atan2(up.apply(2).imaginary, up.apply(2).real) + 3 * grown;
        for (int pair = 0; pair < 32; pair++) {
            int column = pair % 8 / 2;
            double radians = column * sideRad + pair % 2 * upRad;
            assertNear(turn(plain, steered, 2, 700, pair), StrictMath.cos(radians), StrictMath.sin(radians), 1e-3);
        }
        // With one angle for both, three steps to the side would equal the step up.
        assertNear(correlation(100, link -> turn(plain, steered, link, 0, 6), up), 0, 0, 0.25);
    }

    private static Complex_F64 turn(TestChannel plain, TestChannel steered, int link, int subframe, int pair) {
        return entry(steered.at(steered.link(link), subframe), 0, pair)
                .divide(entry(plain.at(plain.link(link), subframe), 0, pair));
    }
}
