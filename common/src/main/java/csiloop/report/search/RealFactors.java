package csiloop.report.search;

import csiloop.math.FloatMatrix;
import csiloop.math.Matrices;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.ZMatrixRMaj;

/**
 * A complex matrix as the product of a fold and real rows. Rows of real or imaginary parts that are zero are left out,
 * and those that are equal but for their sign are kept once, so symmetries of a codebook save products.
 *
 * @param fold with entries made of 1 and j, and a column for each row
 * @param rows at least one, one after the other, each padded to whole lanes
 */
record RealFactors(ZMatrixRMaj fold, float[] rows) {
    /** Far below the rounding to float. */
    static final double NEGLIGIBLE = 1e-12;

    static RealFactors of(ZMatrixRMaj matrix) {
        List<double[]> kept = new ArrayList<>();
        ZMatrixRMaj fold = new ZMatrixRMaj(matrix.numRows, 2 * matrix.numRows);
        for (int row = 0; row < matrix.numRows; row++) {
            for (int part = 0; part < 2; part++) {
                double[] values = new double[matrix.numCols];
                int first = matrix.getIndex(row, 0) + part;
                Arrays.setAll(values, column -> matrix.data[first + 2 * column]);
                if (!isMultiple(values, 0, values)) {
                    int at = placeOf(values, kept);
                    fold.data[fold.getIndex(row, at) + part] = isMultiple(values, 1, kept.get(at)) ? 1 : -1;
                }
            }
        }
        int lanes = FloatMatrix.padded(matrix.numCols);
        int count = Math.max(1, kept.size());
        float[] rows = new float[count * lanes];
        for (int at = 0; at < kept.size(); at++) {
            for (int column = 0; column < matrix.numCols; column++) {
                rows[at * lanes + column] = (float) kept.get(at)[column];
            }
        }
        return new RealFactors(Matrices.firstColumns(fold, count), rows);
    }

    /** Adds the row unless it or its negative is there. */
    private static int placeOf(double[] values, List<double[]> kept) {
        for (int at = 0; at < kept.size(); at++) {
            if (isMultiple(values, 1, kept.get(at)) || isMultiple(values, -1, kept.get(at))) {
                return at;
            }
        }
        kept.add(values);
        return kept.size() - 1;
    }

    private static boolean isMultiple(double[] values, double factor, double[] of) {
        return IntStream.range(0, values.length).allMatch(i -> Math.abs(values[i] - factor * of[i]) <= NEGLIGIBLE);
    }
}
