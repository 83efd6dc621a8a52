package csiloop.report.type2;

import csiloop.math.Matrices;
import org.ejml.data.ZMatrixRMaj;

/**
 * The 2L orthonormal vectors that a report combines: each beam on the first polarisation, and then each on the second. Half of
 * each vector is zero, so its products are written out for the other half.
 *
 * @param beams a row for each beam, and a column for each element of one polarisation
 */
record Basis(ZMatrixRMaj beams) {
    /** A sum of coefficients below this has cancelled. */
    private static final double CANCELLED = 1e-12;

    /** For each row of ports, writes a row with its 2L coefficients. */
    void coefficients(ZMatrixRMaj vectors, ZMatrixRMaj y) {

        double[] b = beams.data;
        double[] v = vectors.data;
        int length = 2 * beams.numCols;
        for (int half = 0, next = 0; half < 2 * vectors.numRows; half++) {
            for (int at = 0; at != b.length; ) {
                double re = 0;
                double im = 0;
                for (int from = half * length, end = from + length; from != end; from += 2, at += 2) {
                    re += v[from] * b[at] + v[from + 1] * b[at + 1];
                    im += v[from + 1] * b[at] - v[from] * b[at + 1];
                }
                y.data[next++] = re;
                y.data[next++] = im;
            }
        }
    }

    /**
     * Writes the precoder with these coefficients, 2L x rank, which it scales so that the layers share a power of 1. The standard does
     * not provide for a layer whose terms cancel, and that takes the coefficient of its own number alone.
     */
    void precoder(ZMatrixRMaj x, ZMatrixRMaj w) {
        int rank = x.numCols;
        w.zero();
        for (int layer = 0; layer < rank; layer++) {
            if (Matrices.columnPower(x, layer) < CANCELLED) {
                x.set(layer, layer, 1, 0);
            }
            double scale = 1 / Math.sqrt(rank * Matrices.columnPower(x, layer));
            for (int i = 0; i < x.numRows; i++) {
                double re = scale * x.getReal(i, layer);
                double im = scale * x.getImag(i, layer);
                if (re != 0 || im != 0) {
                    addBeam(i, re, im, w, layer);
                }
            }
        }
    }

    private void addBeam(int i, double re, double im, ZMatrixRMaj w, int layer) {
        double[] b = beams.data;
        double[] out = w.data;
        int step = 2 * w.numCols;
        int to = w.getIndex(i / beams.numRows * beams.numCols, layer);
        for (int at = beams.getIndex(i % beams.numRows, 0), end = at + 2 * beams.numCols;
                at != end;
                at += 2, to += step) {
            out[to] += b[at] * re - b[at + 1] * im;
            out[to + 1] += b[at] * im + b[at + 1] * re;
        }
    }
}
