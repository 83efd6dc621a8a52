package csiloop.lab.plot;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Optional;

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
        return withInterval(value, halfWidth, "±").orElseGet(() -> of(value));
    }

    /** The same with this sign before the half-width. Empty if there is no number or no interval. */
    public static Optional<String> withInterval(double value, double halfWidth, String sign) {
        if (!Double.isFinite(value) || !Double.isFinite(halfWidth) || halfWidth < 1e-12) {
            return Optional.empty();
        }
        int decimals = decimals(halfWidth);
        return Optional.of(fixed(value, decimals) + " " + sign + " " + fixed(halfWidth, decimals));
    }

    /**
     * For a quantity from 0 to {@code most}, such as a share. An interval that reaches beyond these ends is cut there, and
     * written as "49 (0 to 100)". Empty for any other.
     */
    public static Optional<String> cut(double value, double halfWidth, double most) {
        if (!(halfWidth >= 1e-12
                && Double.isFinite(value + halfWidth)
                && (value < halfWidth || value + halfWidth > most))) {
            return Optional.empty();
        }
        int decimals = decimals(Math.min(halfWidth, most / 2));
        return Optional.of(fixed(value, decimals) + " (" + fixed(Math.max(0, value - halfWidth), decimals) + " to "
                + fixed(Math.min(most, value + halfWidth), decimals) + ")");
    }

    /** As {@link #of(double, double)}, for a quantity from 0 to {@code most}. */
    public static String upTo(double value, double halfWidth, double most) {
        return cut(value, halfWidth, most).orElseGet(() -> of(value, halfWidth));
    }

    private static int decimals(double halfWidth) {
        return Math.max(0, 1 - (int) Math.floor(StrictMath.log10(halfWidth)));
    }

    private static String fixed(double value, int decimals) {
        return new BigDecimal(value).setScale(decimals, RoundingMode.HALF_EVEN).toPlainString();
    }
}
