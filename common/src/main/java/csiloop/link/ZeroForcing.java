package csiloop.link;

import csiloop.math.Matrices;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.ejml.data.ZMatrixRMaj;
import org.ejml.dense.row.CommonOps_ZDRM;

/**
 * Zero forcing for some users' unit-norm rank-1 codewords, the columns of C: the precoder is C (C^H C)^-1, with each of
 * its K columns scaled to norm 1 / sqrt K. Users are added one at a time, as a greedy scheduler tries them. Immutable.
 */
public final class ZeroForcing {
    /** A codeword with less than this share of its power outside the span of the others cannot be told from them. */
    private static final double INSEPARABLE = 1e-6;

    public static final ZeroForcing EMPTY = new ZeroForcing(List.of(), List.of());

    private final List<ZMatrixRMaj> codewords;

    /** The columns p_k of C (C^H C)^-1. So |p_k|^2 is [(C^H C)^-1]_kk. */
    private final List<ZMatrixRMaj> columns;

    private ZeroForcing(List<ZMatrixRMaj> codewords, List<ZMatrixRMaj> columns) {
        this.codewords = codewords;
        this.columns = columns;
    }

    /**
     * A user's lower-bound CQI, for the codeword w: S / (Nt N0 + L), with the signal S = |H w|^2 and the leakage
     * L = |H^H u|^2 - S of all other directions into its receiver u = H w / |H w|.
     */
    public static double lowerBoundSinr(ZMatrixRMaj h, ZMatrixRMaj codeword, double noise) {
        ZMatrixRMaj received = Matrices.times(h, codeword);
        double signal = Matrices.power(received);
        if (signal == 0) {
            return 0;
        }
        double leakage = Matrices.power(Matrices.adjointTimes(received, h)) / signal - signal;
        return signal / (h.numCols * noise + Math.max(0, leakage));
    }

    /** These users and one more, unless its codeword lies in the span of theirs. */
    public Optional<ZeroForcing> with(ZMatrixRMaj codeword) {
        // With x_k = p_k^H w, r = w - sum of x_k c_k is the part of w that the others do not span. The new user's
        // column
        // is r / |r|^2, and each p_k loses conj(x_k) times that.
        double[] x = new double[2 * columns.size()];
        ZMatrixRMaj rest = codeword.copy();
        for (int k = 0; k < columns.size(); k++) {
            double[] p = columns.get(k).data;
            for (int i = 0; i < p.length; i += 2) {
                x[2 * k] += p[i] * codeword.data[i] + p[i + 1] * codeword.data[i + 1];
                x[2 * k + 1] += p[i] * codeword.data[i + 1] - p[i + 1] * codeword.data[i];
            }
            subtract(rest, x[2 * k], x[2 * k + 1], codewords.get(k));
        }
        double unspanned = Matrices.power(rest);
        if (unspanned < INSEPARABLE) {
            return Optional.empty();
        }
        CommonOps_ZDRM.scale(1 / unspanned, 0, rest);
        List<ZMatrixRMaj> newColumns = new ArrayList<>(columns.size() + 1);
        for (int k = 0; k < columns.size(); k++) {
            newColumns.add(columns.get(k).copy());
            subtract(newColumns.get(k), x[2 * k], -x[2 * k + 1], rest);
        }
        newColumns.add(rest);
        List<ZMatrixRMaj> newCodewords = new ArrayList<>(codewords);
        newCodewords.add(codeword);
        return Optional.of(new ZeroForcing(newCodewords, newColumns));
    }

    /** One user's column of the precoder. */
    public ZMatrixRMaj precoder(int user) {
        return Matrices.scaled(columns.get(user), 1 / Math.sqrt(columns.size() * Matrices.power(columns.get(user))));
    }

    /** CQI_k (Nt / K) / [(C^H C)^-1]_kk, from a user's linear lower-bound CQI. */
    public double predictedSinr(int user, double lowerBoundSinr) {
        ZMatrixRMaj column = columns.get(user);
        return lowerBoundSinr * column.numRows / columns.size() / Matrices.power(column);
    }

    /** target -= (re + j im) v. */
    private static void subtract(ZMatrixRMaj target, double re, double im, ZMatrixRMaj v) {
        for (int i = 0; i < target.data.length; i += 2) {
            target.data[i] -= re * v.data[i] - im * v.data[i + 1];
            target.data[i + 1] -= re * v.data[i + 1] + im * v.data[i];
        }
    }
}
