package csiloop.prediction;

import csiloop.link.Observation;
import csiloop.settings.NamedKind;
import csiloop.settings.Section;
import java.util.List;

/** Reads {@code hold} and {@code ideal}, neither of which learns anything. For the second, the air gives the UE its future channel. */
public final class HoldKind extends NamedKind implements PredictorKind {
    static final String HOLD = "hold";
    static final String IDEAL = "ideal";

    static final Predictor.Factory NONE = (ueAntennas, kernels) -> new Predictor() {
        @Override
        public void observe(Observation observation) {}

        @Override
        public List<Observation> predict(List<Integer> subframes) {
            return List.of();
        }
    };

    public HoldKind() {
        super(List.of(HOLD, IDEAL), "the channel as measured, and the true future channel as a bound");
    }

    @Override
    public Predictor.Factory read(String name, Section settings, Context context) {
        return NONE;
    }
}
