package csiloop.prediction;

import csiloop.api.Internal;
import csiloop.link.Observation;
import csiloop.math.Kernels;
import java.util.List;

/** One UE's guess at its future channel. One thread owns it. */
public interface Predictor {
    /** A predictor with all its settings. Immutable. */
    interface Factory {
        Predictor create(int ueAntennas, Kernels kernels);

        /** How many observations it needs before it predicts. The default warm-up covers them. */
        default int learningObservations(int ueAntennas) {
            return 0;
        }
    }

    /** Called once in each period, without a gap. The response is reused afterwards, so copy what must be kept. */
    void observe(Observation observation);

    /** Says what {@link #predict} is about to be asked, so that the work of several UEs can be done together. */
    @Internal
    default void prepare(List<Integer> subframes) {}

    /**
     * The channel at each of these subframes, none of which lies before the last observation.
     *
     * @return one for each, with the noise that the report should assume. If it is empty, the UE reports what it has just measured
     */
    List<Observation> predict(List<Integer> subframes);
}
