package csiloop.lab.study;

import java.util.Locale;

/**
 * One measured figure beside the published ones.
 *
 * @param quantity with its unit
 */
record Comparison(String quantity, String setting, Published published, Estimate measured) {
    static final double MOST_ERRORS = 3;

    /** The measured figure is judged against the reference, since the papers give no intervals. */
    enum Verdict {
        AGREES,
        DIFFERS,
        /** Far off in standard errors, which so few samples give so poorly that the interval still holds the reference. */
        TOO_FEW_SAMPLES,
        NO_INTERVAL,
        NO_REFERENCE;

        String label() {
            return name().toLowerCase(Locale.ROOT).replace('_', ' ');
        }
    }

    /** Measured less reference, in combined standard errors; NaN if either is missing. */
    double distance() {
        return published
                .reference()
                .map(reference -> (measured.value() - reference.value().doubleValue())
                        / StrictMath.hypot(measured.standardError(), reference.standardError()))
                .orElse(Double.NaN);
    }

    Verdict verdict() {
        if (published.reference().isEmpty()) {
            return Verdict.NO_REFERENCE;
        } else if (Double.isNaN(distance())) {
            return Verdict.NO_INTERVAL;
        }
        if (Math.abs(distance()) <= MOST_ERRORS) {
            return Verdict.AGREES;
        }
        double gap =
                Math.abs(measured.value() - published.reference().get().value().doubleValue());
        return gap <= measured.halfWidth() ? Verdict.TOO_FEW_SAMPLES : Verdict.DIFFERS;
    }
}
