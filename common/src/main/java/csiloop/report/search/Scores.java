package csiloop.report.search;

import csiloop.math.FloatMatrix;
import csiloop.math.Kernels;
import java.util.function.IntPredicate;

/**
 * The score of each precoder of one rank on each of some bands. Higher is better.
 *
 * @param values band by band, with {@code lanes} places for each, which are padded for the kernels
 * @param laneOf for each index of the codebook, its place within a band. The places are numbered in the order of their first index
 * @param largest room for the largest score of each band
 * @param cluster room for the places of one W1
 */
public record Scores(
        Kernels kernels, float[] values, int bands, int lanes, int[] laneOf, float[] largest, int[] cluster) {
    /** These, or new ones if these have another number of bands. */
    Scores resized(int newBands) {
        return newBands == bands
                ? this
                : new Scores(
                        kernels, new float[newBands * lanes], newBands, lanes, laneOf, new float[newBands], cluster);
    }

    static Scores empty(Kernels kernels, int lanes, int[] laneOf) {
        return new Scores(
                kernels, new float[0], 0, FloatMatrix.padded(lanes), laneOf, new float[0], new int[laneOf.length]);
    }

    public float of(int band, int index) {
        return values[band * lanes + laneOf[index]];
    }

    /**
     * {@link IndexChoice#best} among some precoders, of which there is at least one. A W1 is judged by what it loses against
     * each band's largest score, and is given up as soon as it has lost more than another. Most are given up after a band or two.
     */
    public IndexChoice best(int w2Values, IntPredicate allowed) {
        int w1Values = laneOf.length / w2Values;
        if (w1Values == 1) {
            return within(0, w2Values, allowed);
        }

        int likely = 0;
        for (int band = 0; band < bands; band++) {
            int lane = kernels.laneOfLargest(values, band * lanes, lanes);
            largest[band] = values[band * lanes + lane];
            likely = band == bands / 2 ? Math.max(0, firstIndexOf(lane)) / w2Values : likely;
        }

        int best = -1;
        double least = Double.POSITIVE_INFINITY;
        for (int turn = 0; turn < w1Values; turn++) {
            int w1 = turn == 0 ? likely : turn <= likely ? turn - 1 : turn;
            int count = 0;
            for (int index = w1 * w2Values, end = index + w2Values; index != end; index++) {
                if (allowed.test(index)) {
                    cluster[count++] = laneOf[index];
                }
            }
            double loss = 0;
            for (int band = 0; count > 0 && band != bands && loss <= least; band++) {
                loss += (double) largest[band] - largestOf(band * lanes, count);
            }
            if (count > 0 && (best < 0 || loss < least || (loss == least && w1 < best))) {
                least = loss;
                best = w1;
            }
        }
        return within(best, w2Values, allowed);
    }

    /** The best W2 for each band under a W1 that is already settled, and that has an allowed precoder. */
    public IndexChoice within(int w1, int w2Values, IntPredicate allowed) {
        int[] w2 = new int[bands];
        for (int band = 0; band < bands; band++) {
            int ofAll =
                    w2Values == laneOf.length ? firstIndexOf(kernels.laneOfLargest(values, band * lanes, lanes)) : -1;
            w2[band] = ofAll >= 0 && allowed.test(ofAll) ? ofAll : bestW2(band, w1 * w2Values, w2Values, allowed);
        }
        return new IndexChoice(w1, w2);
    }

    private int bestW2(int band, int first, int w2Values, IntPredicate allowed) {
        int best = -1;
        float most = 0;
        for (int w2 = 0; w2 != w2Values; w2++) {
            float score = of(band, first + w2);
            if ((best < 0 || score > most) && allowed.test(first + w2)) {
                best = w2;
                most = score;
            }
        }
        return best;
    }

    /** It is -1 for a lane that is padding. */
    private int firstIndexOf(int lane) {
        for (int index = lane; index < laneOf.length; index++) {
            if (laneOf[index] == lane) {
                return index;
            }
        }
        return -1;
    }

    /** Positive floats have the order of their bits, and ints find their maximum without a branch. */
    private float largestOf(int first, int count) {
        int bits = Integer.MIN_VALUE;
        for (int i = 0; i != count; i++) {
            bits = Math.max(bits, Float.floatToRawIntBits(values[first + cluster[i]]));
        }
        float most = Float.intBitsToFloat(bits);
        for (int i = 0; bits < 0 && i < count; i++) {
            most = Math.max(most, values[first + cluster[i]]);
        }
        return most;
    }
}
