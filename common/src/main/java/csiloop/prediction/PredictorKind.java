package csiloop.prediction;

import csiloop.radio.Grid;
import csiloop.settings.Kind;
import csiloop.settings.Section;

/** A family of channel predictors that {@code feedback.predictor} can name. */
public interface PredictorKind extends Kind {
    /**
     * What a predictor may know in advance.
     *
     * @param rows of the BS's panel. Only the BS knows them, so use them as the default of a key
     * @param periodSubframes between two observations
     * @param horizonSubframes how far beyond a report's subframe its last target lies
     */
    record Context(Grid grid, int ports, int rows, int periodSubframes, int horizonSubframes) {}

    /** Builds the named predictor, reading its own keys from the {@code feedback} section. */
    Predictor.Factory read(String name, Section settings, Context context);
}
