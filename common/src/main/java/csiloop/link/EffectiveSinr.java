package csiloop.link;

import java.util.Arrays;

/** Gathers the linear SINRs that one block sees. What they amount to depends on its level: ask a {@link CqiTable}. */
public final class EffectiveSinr {
    private double[] sinr = new double[8];
    private int count;

    public static EffectiveSinr of(double... linear) {
        EffectiveSinr effective = new EffectiveSinr();
        effective.sinr = linear.clone();
        effective.count = linear.length;
        return effective;
    }

    public void clear() {
        count = 0;
    }

    public void add(double linear) {
        if (count == sinr.length) {
            sinr = Arrays.copyOf(sinr, 2 * count + 1);
        }
        sinr[count++] = linear;
    }

    /** A copy of those so far. */
    public double[] toArray() {
        return Arrays.copyOf(sinr, count);
    }

    public EffectiveSinr times(double factor) {
        return times(factor, new EffectiveSinr());
    }

    /** The same in one that is reused. */
    public EffectiveSinr times(double factor, EffectiveSinr scaled) {
        scaled.sinr = scaled.sinr.length < count ? new double[count] : scaled.sinr;
        scaled.count = count;
        for (int i = 0; i < count; i++) {
            scaled.sinr[i] = sinr[i] * factor;
        }
        return scaled;
    }

    double by(SinrMapping mapping) {
        return mapping.effective(sinr, count);
    }

    double meanBits(SinrMapping mapping) {
        return mapping.meanBits(sinr, count);
    }

    double smallest() {
        double smallest = Double.POSITIVE_INFINITY;
        for (int i = 0; i < count; i++) {
            smallest = Math.min(smallest, sinr[i]);
        }
        return smallest;
    }

    double largest() {
        double largest = 0;
        for (int i = 0; i < count; i++) {
            largest = Math.max(largest, sinr[i]);
        }
        return largest;
    }
}
