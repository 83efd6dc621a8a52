package csiloop.prediction;

import csiloop.math.Kernels;
import csiloop.settings.NamedKind;
import csiloop.settings.Section;
import java.util.List;

/** Reads {@code wiener} and {@code beam-delay}, which are the same linear predictor in two domains. */
public final class WienerKind extends NamedKind implements PredictorKind {
    private static final String BY_ANTENNA = "wiener";
    private static final String ROWS = "predictor_rows";

    /** The memory grows with the square of this. */
    private static final int MAX_PERIODS_AHEAD = 40;

    private record Factory(Domain.Factory domain, WienerPredictor.Window window, int ports)
            implements Predictor.Factory {
        @Override
        public Predictor create(int ueAntennas, Kernels kernels) {
            return new WienerPredictor(domain.create(ueAntennas, kernels), window, learningObservations(ueAntennas));
        }

        @Override
        public int learningObservations(int ueAntennas) {
            return window.learningObservations(ueAntennas * ports);
        }
    }

    public WienerKind() {
        super(
                List.of(BY_ANTENNA, "beam-delay"),
                "linear prediction that learns the channel's correlation: for all antennas together, or for each beam and delay tap");
    }

    @Override
    public Predictor.Factory read(String name, Section settings, Context context) {
        int periodsAhead = context.horizonSubframes() / context.periodSubframes();
        if (periodsAhead > MAX_PERIODS_AHEAD) {
            throw settings.refuse(
                    "predictor",
                    name + " looks at most " + MAX_PERIODS_AHEAD + " measurement periods ahead, not " + periodsAhead
                            + "; lengthen measurement_period, or shorten prediction_horizon");
        }
        WienerPredictor.Window window = new WienerPredictor.Window(
                settings.integer("predictor_order", 8, 1, 32), context.periodSubframes(), periodsAhead);
        int samples = context.grid().samples();
        if (name.equals(BY_ANTENNA)) {
            return new Factory(
                    (ueAntennas, kernels) -> new Domain.Antennas(samples, ueAntennas, context.ports()),
                    window,
                    context.ports());
        }
        int beams = BeamDelayDomain.beams(context.ports());
        int rows = settings.integer(ROWS, beams % context.rows() == 0 ? context.rows() : 1, 1, beams);
        if (beams % rows != 0) {
            throw settings.refuse(ROWS, "must divide the " + beams + " ports of one polarisation");
        }
        return new Factory(
                (ueAntennas, kernels) -> new BeamDelayDomain(samples, ueAntennas, context.ports(), rows, kernels),
                window,
                context.ports());
    }
}
