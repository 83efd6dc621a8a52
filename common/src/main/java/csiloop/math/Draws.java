package csiloop.math;

import java.util.Arrays;
import org.ejml.data.ZMatrixRMaj;

/**
 * A short stream of random numbers (SplitMix64). It is spelled out here because results must keep their bits from
 * one JDK or library release to the next, which the stock samplers do not promise.
 */
public final class Draws {
    static final long GOLDEN_GAMMA = 0x9E3779B97F4A7C15L;

    private long state;
    private double spareNormal = Double.NaN;

    Draws(long state) {
        this.state = state;
    }

    static long mix(long value) {
        long z = (value ^ (value >>> 30)) * 0xBF58476D1CE4E5B9L;
        z = (z ^ (z >>> 27)) * 0x94D049BB133111EBL;
        return z ^ (z >>> 31);
    }

    /** Uniform on the open interval (0, 1), so that its logarithm is finite. */
    public double uniform() {
        state += GOLDEN_GAMMA;
        return ((mix(state) >>> 12) + 0.5) * 0x1p-52;
    }

    public double uniform(double low, double high) {
        return low + (high - low) * uniform();
    }

    /** Uniform on 0 .. bound - 1. */
    public int below(int bound) {
        return (int) (uniform() * bound);
    }

    public boolean chance(double probability) {
        return uniform() < probability;
    }

    /** Standard normal, by Marsaglia's polar method. */
    public double normal() {
        if (!Double.isNaN(spareNormal)) {
            double value = spareNormal;
            spareNormal = Double.NaN;
            return value;
        }
        while (true) {
            double x = uniform(-1, 1);
            double y = uniform(-1, 1);
            double radiusSquared = x * x + y * y;
            if (radiusSquared < 1) {
                double scale = Math.sqrt(-2 * StrictMath.log(radiusSquared) / radiusSquared);
                spareNormal = y * scale;
                return x * scale;
            }
        }
    }

    /** A matrix of independent circular complex Gaussians with unit variance. */
    public ZMatrixRMaj gaussianMatrix(int rows, int columns) {
        ZMatrixRMaj matrix = new ZMatrixRMaj(rows, columns);
        Arrays.setAll(matrix.data, i -> normal() * Math.sqrt(0.5));
        return matrix;
    }

    /** 0 .. size - 1 in a uniformly random order. */
    public int[] permutation(int size) {
        int[] order = new int[size];
        for (int i = 0; i < size; i++) {
            int j = below(i + 1);
            order[i] = order[j];
            order[j] = i;
        }
        return order;
    }
}
