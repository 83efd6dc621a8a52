package csiloop.math;

/** Logarithmic scales, through {@link StrictMath}. */
public final class Logs {
    private static final double LN_2 = StrictMath.log(2);

    private Logs() {}

    public static double toDb(double powerRatio) {
        return 10 * StrictMath.log10(powerRatio);
    }

    public static double fromDb(double db) {
        return StrictMath.pow(10, db / 10);
    }

    public static double log2(double x) {
        return StrictMath.log(x) / LN_2;
    }

    public static double exp2(double x) {
        return StrictMath.exp(x * LN_2);
    }

    /** The bits that tell {@code values} values apart: ceil(log2(values)). */
    public static int bitsFor(int values) {
        return Integer.SIZE - Integer.numberOfLeadingZeros(values - 1);
    }
}
