package csiloop.report.type2;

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

    /** For each row of ports, a row with its 2L coefficients. */
    ZMatrixRMaj coefficients(ZMatrixRMaj vectors) {
        ZMatrixRMaj y = new ZMatrixRMaj(vectors.numRows, 2 * beams.numRows);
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
        return y;
    }

    /**
     * The precoder with these coefficients, 2L x rank, which it scales so that the layers share a power of 1. The standard does
     * not provide for a layer whose terms cancel, and that takes the coefficient of its own number alone.
     */
    ZMatrixRMaj precoder(ZMatrixRMaj x) {
        int rank = x.numCols;
        ZMatrixRMaj w = new ZMatrixRMaj(2 * beams.numCols, rank);
        for (int layer = 0; layer < rank; layer++) {
            if (power(x, layer) < CANCELLED) {
                x.set(layer, layer, 1, 0);
            }
            double scale = 1 / Math.sqrt(rank * power(x, layer));
            for (int i = 0; i < x.numRows; i++) {
                double re = scale * x.getReal(i, layer);
                double im = scale * x.getImag(i, layer);
                if (re != 0 || im != 0) {
                    addBeam(i, re, im, w, layer);
                }
            }
        }
        return w;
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

    static double power(ZMatrixRMaj x, int column) {
        double sum = 0;
        for (int row = 0; row < x.numRows; row++) {
            sum += x.getReal(row, column) * x.getReal(row, column) + x.getImag(row, column) * x.getImag(row, column);
        }
        return sum;
    }
}
