package csiloop.math;

import csiloop.api.Internal;
import java.util.Arrays;
import java.util.List;
import org.ejml.data.ZMatrixRMaj;
import org.ejml.dense.row.CommonOps_ZDRM;

/** Complex matrix operations. Those that return a result leave their arguments alone. */
public final class Matrices {
    private Matrices() {}

    /** The phase of one entry, in turns (1 is 2 pi). */
    @FunctionalInterface
    public interface Phase {
        double turns(int row, int column);
    }

    /** The matrix with entries magnitude * exp(j 2 pi turns(row, column)). */
    public static ZMatrixRMaj ofPhases(int rows, int columns, double magnitude, Phase phase) {
        ZMatrixRMaj matrix = new ZMatrixRMaj(rows, columns);
        for (int row = 0; row < rows; row++) {
            for (int column = 0; column < columns; column++) {
                double turns = phase.turns(row, column);
                double radians = 2 * Math.PI * (turns - Math.rint(turns));
                matrix.set(row, column, magnitude * StrictMath.cos(radians), magnitude * StrictMath.sin(radians));
            }
        }
        return matrix;
    }

    /** So many zero matrices. */
    @Internal
    public static List<ZMatrixRMaj> zeros(int count, int rows, int columns) {
        ZMatrixRMaj[] all = new ZMatrixRMaj[count];
        Arrays.setAll(all, unused -> new ZMatrixRMaj(rows, columns));
        return Arrays.asList(all);
    }

    /** A B. */
    public static ZMatrixRMaj times(ZMatrixRMaj a, ZMatrixRMaj b) {
        ZMatrixRMaj product = new ZMatrixRMaj(a.numRows, b.numCols);
        CommonOps_ZDRM.mult(a, b, product);
        return product;
    }

    /** A^H B. */
    public static ZMatrixRMaj adjointTimes(ZMatrixRMaj a, ZMatrixRMaj b) {
        return times(adjoint(a), b);
    }

    /** A^H. */
    public static ZMatrixRMaj adjoint(ZMatrixRMaj a) {
        return CommonOps_ZDRM.transposeConjugate(a, null);
    }

    public static ZMatrixRMaj scaled(ZMatrixRMaj a, double factor) {
        ZMatrixRMaj result = a.copy();
        CommonOps_ZDRM.scale(factor, 0, result);
        return result;
    }

    /** (1 - share) A + share B. */
    public static ZMatrixRMaj between(ZMatrixRMaj a, ZMatrixRMaj b, double share) {
        ZMatrixRMaj result = scaled(a, 1 - share);
        CommonOps_ZDRM.add(result, scaled(b, share), result);
        return result;
    }

    /** A scaled to total power 1. */
    public static ZMatrixRMaj normalised(ZMatrixRMaj a) {
        return scaled(a, 1 / Math.sqrt(power(a)));
    }

    /** I - 2 u u^H, for a unit column u. */
    public static ZMatrixRMaj reflection(ZMatrixRMaj u) {
        ZMatrixRMaj result = CommonOps_ZDRM.identity(u.numRows);
        CommonOps_ZDRM.multAdd(-2, 0, u, adjoint(u), result);
        return result;
    }

    public static ZMatrixRMaj firstColumns(ZMatrixRMaj a, int count) {
        return CommonOps_ZDRM.extract(a, 0, a.numRows, 0, count);
    }

    /** A - B. */
    public static ZMatrixRMaj minus(ZMatrixRMaj a, ZMatrixRMaj b) {
        ZMatrixRMaj difference = new ZMatrixRMaj(a.numRows, a.numCols);
        CommonOps_ZDRM.subtract(a, b, difference);
        return difference;
    }

    public static ZMatrixRMaj column(ZMatrixRMaj a, int index) {
        return CommonOps_ZDRM.extract(a, 0, a.numRows, index, index + 1);
    }

    /** [A B ...], for matrices of one height. */
    public static ZMatrixRMaj sideBySide(List<ZMatrixRMaj> parts) {
        ZMatrixRMaj all = new ZMatrixRMaj(
                parts.get(0).numRows,
                parts.stream().mapToInt(part -> part.numCols).sum());
        int first = 0;
        for (ZMatrixRMaj part : parts) {
            setColumns(all, first, part);
            first += part.numCols;
        }
        return all;
    }

    /** Overwrites columns of {@code target} from {@code first} on. */
    public static void setColumns(ZMatrixRMaj target, int first, ZMatrixRMaj columns) {
        CommonOps_ZDRM.extract(columns, 0, columns.numRows, 0, columns.numCols, target, 0, first);
    }

    /** The squared Frobenius norm. */
    public static double power(ZMatrixRMaj a) {
        double sum = 0;
        for (int i = 0; i < a.getDataLength(); i++) {
            sum += a.data[i] * a.data[i];
        }
        return sum;
    }

    /** The same of one column. */
    @Internal
    public static double columnPower(ZMatrixRMaj a, int column) {
        double sum = 0;
        for (int at = 2 * column; at < a.getDataLength(); at += 2 * a.numCols) {
            sum += a.data[at] * a.data[at] + a.data[at + 1] * a.data[at + 1];
        }
        return sum;
    }

    /** Takes the phase of this number from a row, in place. */
    public static void turnBack(ZMatrixRMaj y, int row, double re, double im) {
        double size = Math.sqrt(re * re + im * im);
        double[] data = y.data;
        for (int at = y.getIndex(row, 0), end = at + 2 * y.numCols; size > 0 && at < end; at += 2) {
            double real = data[at];
            data[at] = (real * re + data[at + 1] * im) / size;
            data[at + 1] = (data[at + 1] * re - real * im) / size;
        }
    }
}
