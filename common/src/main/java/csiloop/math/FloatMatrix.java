package csiloop.math;

import csiloop.api.Internal;
import org.ejml.data.ZMatrixRMaj;

/**
 * A complex float matrix for the {@link Kernels}: entry (row, column) is at {@code offset + row * stride + column} of
 * {@code re} and {@code im}. Several matrices may be views of the same arrays.
 */
public record FloatMatrix(float[] re, float[] im, int offset, int rows, int columns, int stride) {
    /** Rows are padded to a multiple of this many floats, which every vector width divides. */
    @Internal
    public static final int LANES = 16;

    /** A zero matrix with padded rows. */
    public static FloatMatrix zeros(int rows, int columns) {
        int stride = padded(columns);
        return new FloatMatrix(new float[rows * stride], new float[rows * stride], 0, rows, columns, stride);
    }

    /** One without padding, whose columns cannot be lanes. */
    public static FloatMatrix compact(int rows, int columns) {
        return new FloatMatrix(new float[rows * columns], new float[rows * columns], 0, rows, columns, columns);
    }

    /** A padded copy, rounded to float. */
    public static FloatMatrix of(ZMatrixRMaj matrix) {
        return zeros(matrix.numRows, matrix.numCols).filledFrom(matrix);
    }

    public static FloatMatrix compact(ZMatrixRMaj matrix) {
        return compact(matrix.numRows, matrix.numCols).filledFrom(matrix);
    }

    private FloatMatrix filledFrom(ZMatrixRMaj matrix) {
        setLane(0, 1, matrix);
        return this;
    }

    @Internal
    public static int padded(int columns) {
        return (columns + LANES - 1) / LANES * LANES;
    }

    public int index(int row, int column) {
        return offset + row * stride + column;
    }

    public void set(int row, int column, double real, double imaginary) {
        re[index(row, column)] = (float) real;
        im[index(row, column)] = (float) imaginary;
    }

    /** Puts one of many matrices in its lane: its column k goes to column k * lanes + lane. */
    @Internal
    public void setLane(int lane, int lanes, ZMatrixRMaj matrix) {
        double[] data = matrix.data;
        for (int row = 0, from = 0; row != matrix.numRows; row++) {
            for (int at = index(row, lane), end = from + 2 * matrix.numCols; from != end; from += 2, at += lanes) {
                re[at] = (float) data[from];
                im[at] = (float) data[from + 1];
            }
        }
    }

    /** A view that starts at (row, column) and has the given shape. */
    @Internal
    public FloatMatrix view(int row, int column, int viewRows, int viewColumns, int viewStride) {
        return new FloatMatrix(re, im, index(row, column), viewRows, viewColumns, viewStride);
    }

    /** A view of some whole rows. */
    @Internal
    public FloatMatrix rowRange(int first, int count) {
        return view(first, 0, count, columns, stride);
    }

    /** Where each lane holds a square matrix row by row, a view of the rows with its diagonal. */
    @Internal
    public FloatMatrix diagonal(int size) {
        return view(0, 0, size, columns, (size + 1) * stride);
    }
}
