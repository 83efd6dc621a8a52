package csiloop.link;

import csiloop.math.Logs;

/**
 * How the blocks of one level fail: a logistic curve in the effective SINR.
 *
 * @param thresholdDb where 10% fail
 */
public record ErrorCurve(double thresholdDb, double slopePerDb, SinrMapping mapping) {
    public double effectiveDb(EffectiveSinr sinrs) {
        return Logs.toDb(sinrs.by(mapping));
    }

    public double blockErrorRate(EffectiveSinr sinrs) {
        return blockErrorRate(effectiveDb(sinrs));
    }

    public double blockErrorRate(double effectiveDb) {
        return 1 / (1 + 9 * StrictMath.exp(slopePerDb * (effectiveDb - thresholdDb)));
    }
}
