package csiloop.math;

import java.util.Arrays;
import java.util.Comparator;
import java.util.function.DoubleUnaryOperator;
import org.ejml.data.ZMatrixRMaj;
import org.ejml.dense.row.CommonOps_ZDRM;

/**
 * A = V diag(values) V^H for a Hermitian A, by cyclic Jacobi rotations. EJML has no complex eigen-decomposition.
 *
 * @param values from the largest down
 * @param vectors orthonormal columns, in the order of the values
 */
public record HermitianEigen(double[] values, ZMatrixRMaj vectors) {
    private static final int MAX_SWEEPS = 40;

    public static HermitianEigen of(ZMatrixRMaj hermitian) {
        int n = hermitian.numRows;
        ZMatrixRMaj a = hermitian.copy();
        ZMatrixRMaj v = CommonOps_ZDRM.identity(n);
        double negligible = 1e-28 * Matrices.power(a);
        boolean rotated = true;
        for (int sweep = 0; sweep < MAX_SWEEPS && rotated; sweep++) {
            rotated = false;
            for (int p = 0; p < n; p++) {
                for (int q = p + 1; q < n; q++) {
                    rotated |= annihilate(a, v, p, q, negligible);
                }
            }
        }
        return sorted(a, v);
    }

    /** V diag(f(values)) V^H, for example the square root of A. */
    public ZMatrixRMaj map(DoubleUnaryOperator f) {
        ZMatrixRMaj diagonal = new ZMatrixRMaj(values.length, values.length);
        for (int i = 0; i < values.length; i++) {
            diagonal.setReal(i, i, f.applyAsDouble(values[i]));
        }
        return Matrices.times(Matrices.times(vectors, diagonal), Matrices.adjoint(vectors));
    }

    /** A becomes J^H A J with A[p][q] = 0, and V becomes V J, for J = [c, s; -conj(s), c] on rows p and q. */
    private static boolean annihilate(ZMatrixRMaj a, ZMatrixRMaj v, int p, int q, double negligible) {
        double re = a.getReal(p, q);
        double im = a.getImag(p, q);
        if (re * re + im * im <= negligible) {
            return false;
        }
        double size = Math.sqrt(re * re + im * im);
        double app = a.getReal(p, p);
        double aqq = a.getReal(q, q);
        double tau = (aqq - app) / (2 * size);
        double t = Math.copySign(1, tau) / (Math.abs(tau) + Math.sqrt(1 + tau * tau));
        double c = 1 / Math.sqrt(1 + t * t);
        double sRe = t * c * re / size;
        double sIm = t * c * im / size;
        rotateColumns(a, p, q, c, sRe, sIm);
        rotateColumns(v, p, q, c, sRe, sIm);
        for (int k = 0; k < a.numRows; k++) {
            a.set(p, k, a.getReal(k, p), -a.getImag(k, p));
            a.set(q, k, a.getReal(k, q), -a.getImag(k, q));
        }
        a.set(p, p, app - t * size, 0);
        a.set(q, q, aqq + t * size, 0);
        a.set(p, q, 0, 0);
        a.set(q, p, 0, 0);
        return true;
    }

    private static void rotateColumns(ZMatrixRMaj m, int p, int q, double c, double sRe, double sIm) {
        double[] d = m.data;
        for (int row = 0; row < m.numRows; row++) {
            int x = m.getIndex(row, p);
            int y = m.getIndex(row, q);
            double xRe = d[x];
            double xIm = d[x + 1];
            double yRe = d[y];
            double yIm = d[y + 1];
            d[x] = c * xRe - (sRe * yRe + sIm * yIm);
            d[x + 1] = c * xIm - (sRe * yIm - sIm * yRe);
            d[y] = c * yRe + (sRe * xRe - sIm * xIm);
            d[y + 1] = c * yIm + (sRe * xIm + sIm * xRe);
        }
    }

    private static HermitianEigen sorted(ZMatrixRMaj diagonal, ZMatrixRMaj v) {
        int n = v.numRows;
        Integer[] order = new Integer[n];
        Arrays.setAll(order, i -> i);
        Arrays.sort(order, Comparator.comparingDouble(i -> -diagonal.getReal(i, i)));
        double[] values = new double[n];
        ZMatrixRMaj vectors = new ZMatrixRMaj(n, n);
        for (int k = 0; k < n; k++) {
            values[k] = diagonal.getReal(order[k], order[k]);
            CommonOps_ZDRM.extract(v, 0, n, order[k], order[k] + 1, vectors, 0, k);
        }
        return new HermitianEigen(values, vectors);
    }
}
