package csiloop.cli;

import csiloop.settings.InputException;
import csiloop.settings.Unit;
import java.math.BigDecimal;
import java.time.Duration;

/** The values of options that are times, such as 30s. */
public final class Times {
    private static final double MOST_S = 1e6;

    private Times() {}

    public static Duration parse(String option, String text) {
        return parse(option, text, 0);
    }

    /** At least 1 ms. */
    public static Duration positive(String option, String text) {
        return parse(option, text, 0.001);
    }

    private static Duration parse(String option, String text, double leastS) {
        return Unit.S
                .parse(text)
                .map(BigDecimal::doubleValue)
                .filter(seconds -> seconds >= leastS && seconds <= MOST_S)
                .map(seconds -> Duration.ofMillis(Math.round(1000 * seconds)))
                .orElseThrow(() -> new InputException(
                        option + ": '" + text + "' is not a " + (leastS > 0 ? "positive " : "") + "time, such as 30s"));
    }
}
