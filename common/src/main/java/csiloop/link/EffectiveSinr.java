package csiloop.link;

import csiloop.math.Logs;

/** Gathers the SINRs that one block sees into the flat SINR with the same mean of log2(1 + SINR). */
public final class EffectiveSinr {
    /** The product is folded into a logarithm before it can overflow, which saves a logarithm for each SINR. */
    private static final double FOLD_ABOVE = 1e200;

    private double bits;
    private double product = 1;
    private int count;

    public static double dbOf(double[] linear) {
        EffectiveSinr effective = new EffectiveSinr();
        for (double sinr : linear) {
            effective.add(sinr);
        }
        return effective.db();
    }

    public void add(double linear) {
        count++;
        product *= 1 + linear;
        if (product > FOLD_ABOVE) {
            bits += Logs.log2(product);
            product = 1;
        }
    }

    public double db() {
        return Logs.toDb(Logs.exp2((bits + Logs.log2(product)) / count) - 1);
    }
}
