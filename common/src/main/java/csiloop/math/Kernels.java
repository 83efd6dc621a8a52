package csiloop.math;

import csiloop.api.Internal;

/**
 * The hot loops, on flat float arrays. Each works column by column ("lanes"), and uses only + - * /, fused multiply-add,
 * comparisons and integer operations in one order. Those are rounded alike on every processor, so the vector and scalar twins
 * give the same bits. A sum across lanes always has {@link FloatMatrix#LANES} parts, whatever the width of a vector.
 * Every argument whose columns are lanes needs rows padded to {@link FloatMatrix#LANES}, which may be computed too.
 * Kernels of one name are equal.
 */
@Internal
public interface Kernels {

    /** {@code vector} or {@code scalar}. */
    String name();

    /** out = a b. The columns of {@code b} and {@code out} are lanes. */
    default void multiply(FloatMatrix a, FloatMatrix b, FloatMatrix out) {
        multiplyRows(a, b, out, 0, a.rows());
    }

    /** The same for the rows of {@code a} and {@code out} from {@code first} up to, but without, {@code end}. */
    void multiplyRows(FloatMatrix a, FloatMatrix b, FloatMatrix out, int first, int end);

    /** The same, where each row of {@code a} has a matrix of its own. Those lie one below the other in {@code b}. */
    void multiplyEach(FloatMatrix a, FloatMatrix b, FloatMatrix out);

    /**
     * Fills all of {@code out}, padding included, with exp(j 2 pi (phase + step * time) / 2^32), within 2e-6. Integer
     * phases wrap exactly, so a phasor is a pure function of time and cannot drift.
     */
    void phasors(int[] phase, int[] step, int time, FloatMatrix out);

    /**
     * In each lane, the upper triangle of G = I + scale P^H P. Row k * rank + i of {@code p} holds P[k][i], and row
     * i * rank + j of {@code g} receives G[i][j].
     */
    void gram(FloatMatrix p, int rank, float scale, FloatMatrix g);

    /**
     * In each lane, takes a G from {@link #gram}, and leaves the diagonal of its inverse in the real parts of its diagonal. The
     * rest is used up. The real parts of row i of {@code pivots} receive pivot i; the product of the pivots is det G.
     */
    void invert(FloatMatrix g, int rank, FloatMatrix pivots);

    /**
     * sum[offset + lane] += weight * log2 of the product of the lane's real parts, which are positive, within 1e-6. The
     * product cannot overflow, since the exponents are added apart.
     */
    void addLog2(FloatMatrix x, float weight, float[] sum, int offset);

    /**
     * In each lane, two layers arrive as the columns u + v and u - v, over noise of 1 / scale. {@code ofTwo} receives the product of
     * their 1 + SINR after the LMMSE receiver, and {@code ofOne} the 1 + SINR of the first if it is sent alone with the power of
     * both. Each is written from {@code offset} on.
     *
     * @param a with [u v] = a b, where u takes the first {@code split} columns of a and v the others
     * @param b real, with one row of {@code lanes} after the other
     */
    void layerGains(
            FloatMatrix a, int split, float[] b, int lanes, float scale, float[] ofOne, float[] ofTwo, int offset);

    /** The first of so many lanes from {@code offset} on that has the largest value. None is a NaN. */
    int laneOfLargest(float[] values, int offset, int lanes);

    /** The sum of |x|^2, over a matrix that is no view and needs no padding. */
    float power(FloatMatrix x);

    /** sum[offset + lane] += weight * the power in that lane of a b, for the lanes that hold a column of {@code b}. */
    void addPower(FloatMatrix a, FloatMatrix b, float weight, float[] sum, int offset);

    /** The vector kernels if this JVM can load the {@link VectorModule}, else the scalar. */
    static Kernels fastest() {
        if (!VectorModule.load()) {
            return scalar();
        }
        try {
            return Class.forName("csiloop.math.VectorKernels")
                    .asSubclass(Kernels.class)
                    .getDeclaredConstructor()
                    .newInstance();
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("this build lacks the vector kernels", e);
        }
    }

    static Kernels scalar() {
        return new ScalarKernels();
    }
}
