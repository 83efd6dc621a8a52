package csiloop.math;

import java.util.Optional;
import org.ejml.data.ZMatrixRMaj;
import org.ejml.dense.row.CommonOps_ZDRM;

/**
 * {@link Subspaces#dominant} to 1e-6 and with other phases, several times as fast for a few vectors. Squaring a Gram
 * matrix again and again leaves only its strongest eigenvector, which is then taken out.
 */
public final class PowerMethod {
    /** The share of the weaker eigenvalues at which squaring stops. The last two steps raise it to the fourth power. */
    private static final double IMPURITY = 1e-2;

    /** Eigenvalues that so many squarings do not part are left to the reference, as are very weak ones. */
    private static final int MAX_SQUARINGS = 12;

    private static final double WEAK = 1e-3;

    private PowerMethod() {}

    /** The strongest right singular vectors of A, as orthonormal columns. */
    public static ZMatrixRMaj dominant(ZMatrixRMaj a, int count) {
        ZMatrixRMaj rest = count == 1 ? a : a.copy();
        ZMatrixRMaj vectors = new ZMatrixRMaj(a.numCols, count);
        double least = WEAK * Matrices.power(a);
        for (int k = 0; k < count; k++) {
            Optional<ZMatrixRMaj> strongest = Matrices.power(rest) > least ? strongest(rest) : Optional.empty();
            if (strongest.isEmpty()) {
                return Subspaces.dominant(a, count);
            }
            Matrices.setColumns(vectors, k, strongest.get());
            if (k + 1 < count) {
                CommonOps_ZDRM.multAddTransB(-1, 0, Matrices.times(rest, strongest.get()), strongest.get(), rest);
            }
        }
        return vectors;
    }

    private static Optional<ZMatrixRMaj> strongest(ZMatrixRMaj a) {
        boolean wide = a.numRows < a.numCols;
        int size = Math.min(a.numRows, a.numCols);
        ZMatrixRMaj gram = new ZMatrixRMaj(size, size);
        ZMatrixRMaj spare = new ZMatrixRMaj(size, size);
        timesAdjoint(wide ? a : Matrices.adjoint(a), 1 / Matrices.power(a), gram);
        for (int squaring = 0; squaring < MAX_SQUARINGS; squaring++) {
            // The trace is 1, so this is the sum of the squared eigenvalues, and the trace of the square.
            double purity = Matrices.power(gram);
            timesAdjoint(gram, 1 / purity, spare);
            if (1 - purity < 2 * IMPURITY) {
                double[] u = adjointTimes(spare, largestColumn(spare));
                ZMatrixRMaj v = new ZMatrixRMaj(a.numCols, 1, true, wide ? adjointTimes(a, u) : u);
                return Optional.of(Matrices.normalised(v));
            }
            ZMatrixRMaj old = gram;
            gram = spare;
            spare = old;
        }
        return Optional.empty();
    }

    /** out = scale A A^H, of which only a triangle is computed. */
    private static void timesAdjoint(ZMatrixRMaj a, double scale, ZMatrixRMaj out) {
        double[] d = a.data;
        int width = 2 * a.numCols;
        for (int i = 0; i < a.numRows; i++) {
            for (int j = i; j < a.numRows; j++) {
                double re = 0;
                double im = 0;
                for (int x = i * width, y = j * width, end = x + width; x != end; x += 2, y += 2) {
                    re += d[x] * d[y] + d[x + 1] * d[y + 1];
                    im += d[x + 1] * d[y] - d[x] * d[y + 1];
                }
                out.set(j, i, re * scale, -im * scale);
                out.set(i, j, re * scale, im * scale);
            }
        }
    }

    /** A^H x, with real and imaginary parts in turn. */
    private static double[] adjointTimes(ZMatrixRMaj a, double[] x) {
        double[] product = new double[2 * a.numCols];
        for (int row = 0; row < a.numRows; row++) {
            for (int i = 0, at = row * product.length; i < product.length; i += 2, at += 2) {
                product[i] += a.data[at] * x[2 * row] + a.data[at + 1] * x[2 * row + 1];
                product[i + 1] += a.data[at] * x[2 * row + 1] - a.data[at + 1] * x[2 * row];
            }
        }
        return product;
    }

    private static double[] largestColumn(ZMatrixRMaj hermitian) {
        int best = 0;
        for (int i = 1; i < hermitian.numRows; i++) {
            best = hermitian.getReal(i, i) > hermitian.getReal(best, best) ? i : best;
        }
        return Matrices.column(hermitian, best).data;
    }
}
