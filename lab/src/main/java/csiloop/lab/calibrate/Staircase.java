package csiloop.lab.calibrate;

import java.util.ArrayList;
import java.util.List;

/**
 * Blocks sent around a waterfall: 0.3 dB up after a failure and 0.1 dB down after a success, so that a quarter fail.
 */
record Staircase(List<Trial> trials) {
    private static final int STEPS_UP = 3;
    private static final double STEPS_PER_DB = 10;
    private static final int NEWTON_STEPS = 40;

    /** Keeps the slope finite if no success lies below a failure. */
    private static final double RIDGE = 1e-3;

    record Trial(double db, boolean failed) {}

    /** The curve 1 / (1 + 9 exp(slope (dB - threshold))). */
    record Logistic(double thresholdDb, double slopePerDb) {}

    interface Experiment {
        boolean decodes(int block, double db);
    }

    static Staircase climb(double startDb, int blocks, Experiment experiment) {
        List<Trial> trials = new ArrayList<>();
        double step = Math.rint(startDb * STEPS_PER_DB);
        for (int block = 0; block < blocks; block++) {
            boolean failed = !experiment.decodes(block, step / STEPS_PER_DB);
            trials.add(new Trial(step / STEPS_PER_DB, failed));
            step += failed ? STEPS_UP : -1;
        }
        return new Staircase(trials);
    }

    /** The likeliest curve, by Newton's method on the log-odds a + b (dB - mean) of success. */
    Logistic fit() {
        double mean = 0;
        for (Trial trial : trials) {
            mean += trial.db / trials.size();
        }
        double a = 0;
        double b = 0;
        for (int i = 0; i < NEWTON_STEPS; i++) {
            double towardsA = 0;
            double towardsB = -RIDGE * b;
            double aa = 0;
            double ab = 0;
            double bb = RIDGE;
            for (Trial trial : trials) {
                double x = trial.db - mean;
                double success = 1 / (1 + StrictMath.exp(-a - b * x));
                double surprise = (trial.failed ? 0 : 1) - success;
                double variance = success * (1 - success);
                towardsA += surprise;
                towardsB += surprise * x;
                aa += variance;
                ab += variance * x;
                bb += variance * x * x;
            }
            double determinant = aa * bb - ab * ab;
            a += (bb * towardsA - ab * towardsB) / determinant;
            b += (aa * towardsB - ab * towardsA) / determinant;
        }
        return new Logistic(mean + (StrictMath.log(9) - a) / b, b);
    }
}
