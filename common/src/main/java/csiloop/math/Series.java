package csiloop.math;

/** The power series that both kernel twins evaluate, highest term first. */
final class Series {
    /** sin(x) / x and cos(x) in powers of x^2, for |x| up to pi / 2. */
    static final float[] SINE = {-1f / 39916800, 1f / 362880, -1f / 5040, 1f / 120, -1f / 6, 1};

    static final float[] COSINE = {1f / 479001600, -1f / 3628800, 1f / 40320, -1f / 720, 1f / 24, -1f / 2, 1};

    /** atanh(t) / t in powers of t^2, for t up to 1/3: ln m = 2 atanh((m - 1) / (m + 1)). */
    static final float[] ATANH = {1f / 11, 1f / 9, 1f / 7, 1f / 5, 1f / 3, 1};

    static final float TWO_OVER_LN_2 = (float) (2 / StrictMath.log(2));
    static final float PI = (float) Math.PI;

    /** The bits of 1f. With any mantissa they make a float in [1, 2). */
    static final int ONE_BITS = 0x3F800000;

    static final int MANTISSA_MASK = 0x007FFFFF;

    /** The bits of 2^23. With a small integer as mantissa they make 2^23 plus that integer. */
    static final int INTEGER_BITS = 0x4B000000;

    static final float INTEGER = 0x1p23f;
    static final int EXPONENT_BIAS = 127;

    private Series() {}
}
