package csiloop.link;

import csiloop.math.Logs;

/**
 * How the blocks of one level fail: a logistic curve in the effective SINR.
 *
 * @param thresholdDb where 10% fail
 */
public record ErrorCurve(double thresholdDb, double slopePerDb, SinrMapping mapping) {
    /** Margins stay within this either way. */
    public static final double MOST_MARGIN_DB = 60;

    private static final double MOST_FACTOR = Logs.fromDb(MOST_MARGIN_DB);
    private static final double CLOSE_BITS = 1e-11;
    private static final int MOST_TRIALS = 200;

    public double effectiveDb(EffectiveSinr sinrs) {
        return Logs.toDb(sinrs.by(mapping));
    }

    public double blockErrorRate(EffectiveSinr sinrs) {
        return blockErrorRate(effectiveDb(sinrs));
    }

    public double blockErrorRate(double effectiveDb) {
        return 1 / (1 + 9 * StrictMath.exp(slopePerDb * (effectiveDb - thresholdDb)));
    }

    /** By how much all these SINRs could fall together before their effective SINR is at the threshold. */
    public double marginDb(EffectiveSinr sinrs) {
        double threshold = Logs.fromDb(thresholdDb);
        double wantedBits = EffectiveSinr.of(threshold).meanBits(mapping);
        EffectiveSinr scaled = new EffectiveSinr();
        // The effective SINR lies between the smallest and the largest. The factor is found by the Illinois method.
        double low = Math.min(MOST_FACTOR, threshold / sinrs.largest());
        double high = Math.min(MOST_FACTOR, threshold / sinrs.smallest());
        double lack = wantedBits - sinrs.times(low, scaled).meanBits(mapping);
        double excess = sinrs.times(high, scaled).meanBits(mapping) - wantedBits;
        double factor = lack <= 0 ? low : high;
        double miss = Math.min(Math.max(0, lack), Math.max(0, excess));
        for (int trial = 0; trial < MOST_TRIALS && Math.abs(miss) > CLOSE_BITS; trial++) {
            factor = low + (high - low) * lack / (lack + excess);
            double before = miss;
            miss = sinrs.times(factor, scaled).meanBits(mapping) - wantedBits;
            double kept = trial > 0 && before * miss > 0 ? 0.5 : 1;
            if (miss > 0) {
                high = factor;
                excess = miss;
                lack *= kept;
            } else {
                low = factor;
                lack = -miss;
                excess *= kept;
            }
        }
        return Math.min(MOST_MARGIN_DB, -Logs.toDb(factor));
    }

    ErrorCurve lowered(double byDb) {
        return new ErrorCurve(thresholdDb - byDb, slopePerDb, mapping);
    }
}
