package csiloop.prediction;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import csiloop.link.Observation;
import csiloop.math.Kernels;
import csiloop.math.Matrices;
import csiloop.radio.Band;
import csiloop.radio.Response;
import csiloop.scenario.BundledScenarios;
import csiloop.scenario.Scenario;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.ZMatrixRMaj;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PredictionTest {
    private static final int SAMPLES = 4;
    private static final int PORTS = 8;

    private static Prediction read(String scenario, String keys) {
        return Scenario.read(BundledScenarios.load(scenario)
                        .with(List.of(keys.split(" ", -1)))
                        .read())
                .schemes()
                .get(0)
                .prediction();
    }

    /** Plane waves, each in a beam and a tap of its own, that turn by so many turns in a subframe. */
    private static Response waves(int subframe, double... turnsPerSubframe) {
        Response h = new Response(SAMPLES, 2, PORTS);
        for (int sample = 0; sample < SAMPLES; sample++) {
            for (int pair = 0; pair < 2 * PORTS; pair++) {
                double re = 0;
                double im = 0;
                for (int wave = 0; wave < turnsPerSubframe.length; wave++) {
                    double radians = 2 * Math.PI * (turnsPerSubframe[wave] * subframe + wave * (sample + pair) / 4.0);
                    re += Math.cos(radians);
                    im += Math.sin(radians);
                }
                h.values().set(sample, pair, re, im);
            }
        }
        return h;
    }

    /** One weight can follow one wave, so at order 1 only the predictor that separates them is exact. */
    @ParameterizedTest
    @CsvSource({
        "wiener, 8, 8, true",
        "wiener, 8, 10, true",
        "wiener, 8, 1, true",
        "beam-delay, 1, 13, true",
        "wiener, 1, 10, false"
    })
    void aFewWavesArePredictedExactlyAlsoBetweenTwoObservations(String name, int order, int horizon, boolean exact) {
        Prediction prediction = read(
                "quickstart",
                "carrier.subbands=2 carrier.samples_per_subband=2 feedback.predictor=%s feedback.predictor_order=%d feedback.prediction_horizon=%d"
                        .formatted(name, order, horizon));
        Predictor predictor = prediction.factory().create(2, Kernels.fastest());
        double[] turns = {0.02, -0.013, 0.004};
        int last = prediction.learningSubframes(2);
        for (int subframe = 5; subframe <= last; subframe += 5) {
            assertThat(predictor.predict(List.of(subframe))).isEmpty();
            predictor.observe(new Observation(subframe, waves(subframe, turns), 1));
        }
        Band all = new Band(0, SAMPLES);
        ZMatrixRMaj future = waves(last + horizon, turns).stacked(all);
        ZMatrixRMaj predicted =
                predictor.predict(prediction.targets(last)).get(0).h().stacked(all);
        assertThat(Matrices.power(Matrices.minus(predicted, future)) / Matrices.power(future) < 1e-5)
                .isEqualTo(exact);
    }

    @Test
    void aDeadChannelIsHeld() {
        Predictor predictor = read(
                        "quickstart", "carrier.subbands=2 carrier.samples_per_subband=2 feedback.predictor=beam-delay")
                .factory()
                .create(2, Kernels.scalar());
        for (int subframe = 0; subframe <= 200; subframe += 5) {
            predictor.observe(new Observation(subframe, waves(subframe), 1));
        }
        assertThat(predictor.predict(List.of(208))).isEmpty();
    }

    /** A report is in use from its delay until the next comes. The Doppler report's first interval lasts one measurement period. */
    @ParameterizedTest
    @CsvSource({
        "quickstart, feedback.delay=6, 8",
        "quickstart, feedback.delay=6 feedback.jitter=4 feedback.period=21, 18",
        "nr-fdd, feedback.period=20 feedback.measurement_period=5 feedback.codebook=nr-etype2, 18",
        "nr-fdd, feedback.period=20 feedback.measurement_period=5 feedback.codebook=nr-etype2-doppler, 10"
    })
    void theDefaultHorizonIsTheMeanAge(String scenario, String keys, int subframes) {
        assertThat(read(scenario, keys).horizonSubframes()).hasValue(subframes);
    }

    @Test
    void intervalsFollowEachOtherFromTheArrivalOnAndTheLastStays() {
        Prediction prediction = read("nr-fdd", "feedback.codebook=nr-etype2-doppler feedback.period=4");
        assertThat(IntStream.range(100 + 7, 100 + 26).map(slot -> prediction.interval(100, slot)))
                .containsExactly(0, 0, 0, 0, 0, 1, 1, 1, 1, 2, 2, 2, 2, 3, 3, 3, 3, 3, 3);
    }

    @ParameterizedTest
    @CsvSource({
        "quickstart, feedback.measurement_period=2, must divide the period of 5ms",
        "quickstart, feedback.predictor=wiener feedback.prediction_horizon=1s, at most 40 measurement periods",
        "quickstart, 'feedback.predictor=ideal timeline=[{\"at\":5ms,\"delay\":1}]', fixed feedback.prediction_horizon",
        "nr-tdd, feedback.predictor=wiener feedback.measurement_period=1ms, TDD pattern",
        "nr-fdd, feedback.predictor=beam-delay feedback.predictor_rows=3, must divide the 16 ports",
        "nr-fdd, feedback.codebook=nr-etype2-doppler feedback.intervals=3, '1, 2, 4 or 8'"
    })
    void whatCannotWorkIsRefused(String scenario, String keys, String message) {
        assertThatThrownBy(() -> read(scenario, keys)).hasMessageContaining(message);
    }
}
