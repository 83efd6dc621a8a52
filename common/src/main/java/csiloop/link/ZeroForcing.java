package csiloop.link;

import csiloop.math.FloatMatrix;
import csiloop.math.Matrices;
import csiloop.radio.Response;
import java.util.Arrays;
import org.ejml.data.ZMatrixRMaj;

/**
 * Zero forcing for some users' unit-norm rank-1 codewords, the columns of C: the precoder is C (C^H C)^-1, with each of
 * its K columns scaled to norm 1 / sqrt K. Users are added one at a time, as a greedy scheduler tries them. One thread owns it.
 */
public final class ZeroForcing {
    /** A codeword with less than this share of its power outside the span of the others cannot be told from them. */
    private static final double INSEPARABLE = 1e-6;

    /** One after the other, with real and imaginary parts in turn. */
    private double[] codewords = {};

    /** The same for the columns p_k of C (C^H C)^-1. */
    private double[] columns = {};

    /** Each |p_k|^2, which is [(C^H C)^-1]_kk. */
    private double[] powers = {};

    /** Room for each p_k^H w. */
    private double[] x = {};

    private int users;
    private int ports;

    /** Takes all users out. */
    public void clear() {
        users = 0;
    }

    /**
     * A user's lower-bound CQI, for the codeword w: S / (Nt N0 + L), with the signal S = |H w|^2 and the leakage
     * L = |H^H u|^2 - S of all other directions into its receiver u = H w / |H w|.
     */
    public static double lowerBoundSinr(ZMatrixRMaj h, ZMatrixRMaj codeword, double noise) {
        ZMatrixRMaj received = Matrices.times(h, codeword);
        return lowerBound(
                Matrices.power(received), Matrices.power(Matrices.adjointTimes(received, h)), h.numCols * noise);
    }

    /** The same at one frequency sample. {@code received} is room for H w, with two numbers for each antenna. */
    public static double lowerBoundSinr(
            Response response, int sample, ZMatrixRMaj codeword, double noise, double[] received) {
        response.times(sample, codeword, received);
        double signal = 0;
        for (int r = 0; r != 2 * response.rx(); r++) {
            signal += received[r] * received[r];
        }
        FloatMatrix h = response.at(sample);
        double back = 0;
        for (int t = 0; t < h.columns(); t++) {
            double re = 0;
            double im = 0;
            for (int r = 0, at = h.index(0, t); r != 2 * response.rx(); r += 2, at += h.stride()) {
                re += received[r] * h.re()[at] + received[r + 1] * h.im()[at];
                im += received[r] * h.im()[at] - received[r + 1] * h.re()[at];
            }
            back += re * re + im * im;
        }
        return lowerBound(signal, back, h.columns() * noise);
    }

    private static double lowerBound(double signal, double back, double noise) {
        return signal == 0 ? 0 : signal / (noise + Math.max(0, back / signal - signal));
    }

    /**
     * What {@link #predictedSinr} would multiply each user's CQI by after {@link #add}, without building that
     * precoder. The new user's factor comes last.
     *
     * @return false, where that would give nothing
     */
    public boolean gainsWith(ZMatrixRMaj codeword, double[] gains) {
        // The part of w that the others do not span has the power 1 - sum of conj(c_k^H w) p_k^H w.
        double[] w = codeword.data;
        double unspanned = Matrices.power(codeword);
        for (int k = 0; k < users; k++) {

            double xRe = 0;
            double xIm = 0;
            double yRe = 0;
            double yIm = 0;
            for (int i = 0, at = k * w.length; i != w.length; i += 2, at += 2) {
                xRe += columns[at] * w[i] + columns[at + 1] * w[i + 1];
                xIm += columns[at] * w[i + 1] - columns[at + 1] * w[i];
                yRe += codewords[at] * w[i] + codewords[at + 1] * w[i + 1];
                yIm += codewords[at] * w[i + 1] - codewords[at + 1] * w[i];
            }
            unspanned -= xRe * yRe + xIm * yIm;
            gains[k] = xRe * xRe + xIm * xIm;
        }
        double share = unspanned * codeword.numRows / (users + 1);
        for (int k = 0; k < users; k++) {
            gains[k] = share / (powers[k] * unspanned + gains[k]);
        }
        gains[users] = share;
        return unspanned >= INSEPARABLE;
    }

    /** Adds a user, unless its codeword lies in the span of the others'. Returns whether it did. */
    public boolean add(ZMatrixRMaj codeword) {
        // With x_k = p_k^H w, r = w - sum of x_k c_k is the part of w that the others do not span.
        // The new user's column is r / |r|^2, and each p_k loses conj(x_k) times that.
        double[] w = codeword.data;
        int last = users * w.length;
        makeRoom(codeword.numRows);
        System.arraycopy(w, 0, codewords, last, w.length);
        System.arraycopy(w, 0, columns, last, w.length);
        Arrays.fill(x, 0);
        for (int k = 0; k < users; k++) {
            for (int i = 0, at = k * w.length; i != w.length; i += 2, at += 2) {
                x[2 * k] += columns[at] * w[i] + columns[at + 1] * w[i + 1];
                x[2 * k + 1] += columns[at] * w[i + 1] - columns[at + 1] * w[i];
            }
            subtract(columns, last, x[2 * k], x[2 * k + 1], codewords, k * w.length, w.length);
        }
        double unspanned = 0;
        for (int i = last; i < last + w.length; i++) {
            unspanned += columns[i] * columns[i];
        }
        if (unspanned < INSEPARABLE) {
            return false;
        }
        for (int i = last; i < last + w.length; i++) {
            columns[i] *= 1 / unspanned;
        }
        for (int k = 0; k < users; k++) {
            subtract(columns, k * w.length, x[2 * k], -x[2 * k + 1], columns, last, w.length);
            powers[k] += (x[2 * k] * x[2 * k] + x[2 * k + 1] * x[2 * k + 1]) / unspanned;
        }
        powers[users++] = 1 / unspanned;
        return true;
    }

    private void makeRoom(int newPorts) {
        ports = newPorts;
        if (powers.length == users || columns.length < 2 * ports * (users + 1)) {
            codewords = Arrays.copyOf(codewords, 2 * ports * (users + 1));
            columns = Arrays.copyOf(columns, codewords.length);
            powers = Arrays.copyOf(powers, users + 1);
            x = new double[2 * powers.length];
        }
    }

    /** One user's column of the precoder. */
    public ZMatrixRMaj precoder(int user) {
        ZMatrixRMaj column = new ZMatrixRMaj(ports, 1);
        double scale = 1 / Math.sqrt(users * powers[user]);
        for (int i = 0; i < column.data.length; i++) {
            column.data[i] = columns[user * column.data.length + i] * scale;
        }
        return column;
    }

    /** CQI_k (Nt / K) / [(C^H C)^-1]_kk, from a user's linear lower-bound CQI. */
    public double predictedSinr(int user, double lowerBoundSinr) {
        return lowerBoundSinr * ports / (users * powers[user]);
    }

    /** target -= (re + j im) v, for so many numbers from these two places on. */
    private static void subtract(double[] target, int to, double re, double im, double[] v, int from, int count) {
        for (int i = 0; i != count; i += 2) {
            target[to + i] -= re * v[from + i] - im * v[from + i + 1];
            target[to + i + 1] -= re * v[from + i + 1] + im * v[from + i];
        }
    }
}
