package csiloop.lab.plot;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;

/** Numbers for people to read. */
public final class Digits {
    private static final MathContext FEW = new MathContext(4);

    private Digits() {}

    /** Four significant digits, but never fewer than the whole part has; nothing if there is no number. */
    public static String of(double value) {
        if (!Double.isFinite(value)) {
            return "";
        }
        return Math.abs(value) >= 1000
                ? Long.toString(Math.round(value))
                : new BigDecimal(value).round(FEW).stripTrailingZeros().toPlainString();
    }

    /** To the second digit of the interval, if there is one. */
    public static String of(double value, double halfWidth) {
        if (!Double.isFinite(value) || !Double.isFinite(halfWidth) || halfWidth < 1e-12) {
            return of(value);
        }
        int decimals = Math.max(0, 1 - (int) Math.floor(StrictMath.log10(halfWidth)));
        return fixed(value, decimals) + " ± " + fixed(halfWidth, decimals);
    }

    private static String fixed(double value, int decimals) {
        return new BigDecimal(value).setScale(decimals, RoundingMode.HALF_EVEN).toPlainString();
    }
}
