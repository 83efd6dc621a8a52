package csiloop.air;

import csiloop.math.FloatMatrix;
import csiloop.settings.RunFailure;
import org.ejml.data.ZMatrixRMaj;
import org.ejml.dense.row.decompose.TriangularSolver_ZDRM;
import org.ejml.dense.row.decompose.chol.CholeskyDecompositionInner_ZDRM;

/** The covariance R of noise and interference between a UE's antennas, at one frequency sample. */
final class Covariance {
    /** The lower triangle of R, and after {@link #factor} its Cholesky factor L. */
    private final ZMatrixRMaj r;

    private final CholeskyDecompositionInner_ZDRM cholesky = new CholeskyDecompositionInner_ZDRM(true);
    private final double[] column;

    Covariance(int antennas) {
        r = new ZMatrixRMaj(antennas, antennas);
        column = new double[2 * antennas];
    }

    /** Starts afresh, with nothing but white noise. */
    void reset(double whiteNoise) {
        r.zero();
        for (int antenna = 0; antenna < r.numRows; antenna++) {
            r.setReal(antenna, antenna, whiteNoise);
        }
    }

    /** Adds gain x (H W) (H W)^H, for the layers in the first columns. */
    void add(FloatMatrix hw, int layers, double gain) {
        float[] re = hw.re();
        float[] im = hw.im();
        for (int i = 0; i < r.numRows; i++) {
            for (int k = 0; k <= i; k++) {
                double sumRe = 0;
                double sumIm = 0;
                for (int x = hw.index(i, 0), y = hw.index(k, 0), end = x + layers; x < end; x++, y++) {
                    sumRe += (double) re[x] * re[y] + (double) im[x] * im[y];
                    sumIm += (double) im[x] * re[y] - (double) re[x] * im[y];
                }
                r.data[r.getIndex(i, k)] += gain * sumRe;
                r.data[r.getIndex(i, k) + 1] += gain * sumIm;
            }
        }
    }

    /** Call it once, after the last {@link #add}. */
    void factor() {
        for (int i = 0; i < r.numRows; i++) {
            for (int k = 0; k < i; k++) {
                r.set(k, i, r.getReal(i, k), -r.getImag(i, k));
            }
        }
        if (!cholesky.decompose(r)) {
            throw new RunFailure(
                    "the interference is too far above the noise to be rejected in double precision; lower bs.power");
        }
    }

    /** Replaces H W by L^-1 H W, which a receiver then sees in white noise of variance 1. */
    void whiten(FloatMatrix hw, int layers) {

        for (int layer = 0; layer < layers; layer++) {
            for (int antenna = 0; antenna < r.numRows; antenna++) {
                column[2 * antenna] = hw.re()[hw.index(antenna, layer)];
                column[2 * antenna + 1] = hw.im()[hw.index(antenna, layer)];
            }
            TriangularSolver_ZDRM.solveL_diagReal(r.data, column, r.numRows);
            for (int antenna = 0; antenna < r.numRows; antenna++) {
                hw.set(antenna, layer, column[2 * antenna], column[2 * antenna + 1]);
            }
        }
    }

    /** The mean of ln of R's eigenvalues. */
    double meanLog() {
        double determinant = 1;
        for (int antenna = 0; antenna < r.numRows; antenna++) {
            determinant *= r.getReal(antenna, antenna);
        }
        return 2 * StrictMath.log(determinant) / r.numRows;
    }
}
