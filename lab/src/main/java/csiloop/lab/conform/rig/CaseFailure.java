package csiloop.lab.conform.rig;

import csiloop.settings.Unit;
import java.time.Duration;
import java.util.Locale;

/** The node under test did something wrong. */
public final class CaseFailure extends RuntimeException {
    private static final long serialVersionUID = 1;

    private final boolean unreached;

    private CaseFailure(String message, boolean unreached) {
        super(message);
        this.unreached = unreached;
    }

    /** The place is a subframe and a field where there are any, and else a step of the session. */
    public static CaseFailure of(String place, Object expected, Object seen) {
        return new CaseFailure(place + ": expected " + expected + ", seen " + seen, false);
    }

    /** Nothing came in time. */
    static CaseFailure silence(String place, String expected, Duration patience) {
        return of(place, expected, "nothing for " + Unit.S.format(patience.toMillis() / 1000.0));
    }

    /** The same failure, from a node that did not get as far as declaring itself. */
    CaseFailure asUnreached() {
        return new CaseFailure(String.valueOf(getMessage()), true);
    }

    public static String place(int subframe, String field) {
        return "subframe " + subframe + ", field " + field;
    }

    public static void require(boolean condition, String place, Object expected, Object seen) {
        if (!condition) {
            throw of(place, expected, seen);
        }
    }

    public static void requireEqual(String place, Object expected, Object seen) {
        require(expected.equals(seen), place, expected, seen);
    }

    /** Three decimals, which is all that the tolerances can tell apart. */
    public static String number(double value) {
        return String.format(Locale.ROOT, "%.3f", value);
    }

    /** Whether it came before the case had anything to test. */
    public boolean unreached() {
        return unreached;
    }
}
