package csiloop.ue.device;

import csiloop.link.Observation;
import csiloop.math.Kernels;
import csiloop.prediction.Prediction;
import csiloop.prediction.Predictor;
import csiloop.radio.Response;
import csiloop.settings.RunFailure;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One UE's predictor. It starts a new one after a gap in the measurements, or with other settings. */
final class Forecast {
    private final int antennas;
    private final Kernels kernels;
    private @Nullable Prediction settings;
    private @Nullable Predictor predictor;
    private int lastSubframe;

    Forecast(int antennas, Kernels kernels) {
        this.antennas = antennas;
        this.kernels = kernels;
    }

    void observe(Prediction prediction, Observation observation) {
        if (predictor == null
                || !follows(prediction)
                || observation.subframe() != lastSubframe + prediction.periodSubframes()) {
            predictor = prediction.factory().create(antennas, kernels);
            settings = prediction;
        }
        predictor.observe(observation);
        lastSubframe = observation.subframe();
    }

    /** Says that a report on this subframe is about to be made. */
    void prepare(Prediction prediction, int subframe) {
        current(prediction, subframe).ifPresent(ready -> ready.prepare(prediction.targets(subframe)));
    }

    private Optional<Predictor> current(Prediction prediction, int subframe) {
        return follows(prediction) && subframe < lastSubframe + prediction.periodSubframes()
                ? Optional.ofNullable(predictor)
                : Optional.empty();
    }

    /** The channel of each interval of a report on this observation. */
    List<Observation> expect(Prediction prediction, Observation now) {
        List<Observation> predicted = current(prediction, now.subframe())
                .map(ready -> ready.predict(prediction.targets(now.subframe())))
                .orElse(List.of());
        if (predicted.isEmpty()) {
            return Collections.nCopies(prediction.intervals(), now);
        }
        if (predicted.size() != prediction.intervals()
                || !predicted.stream().allMatch(each -> isUsable(each, now.h()))) {
            throw new RunFailure(
                    "predictor " + prediction.predictor()
                            + " must give one channel for each subframe, finite and of the observations' shape, with a positive noise");
        }
        return predicted;
    }

    /** A change of codebook keeps what was learnt, unless it moves the targets. */
    private boolean follows(Prediction prediction) {
        return settings != null
                && settings.predictor().equals(prediction.predictor())
                && settings.parameters().equals(prediction.parameters())
                && settings.periodSubframes() == prediction.periodSubframes()
                && settings.targets(0).equals(prediction.targets(0));
    }

    private static boolean isUsable(Observation predicted, Response measured) {
        Response h = predicted.h();
        return h.samples() == measured.samples()
                && h.rx() == measured.rx()
                && h.tx() == measured.tx()
                && Double.isFinite(h.meanPower())
                && predicted.noise() > 0
                && Float.isFinite(predicted.noise());
    }
}
