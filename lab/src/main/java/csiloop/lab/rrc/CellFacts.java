package csiloop.lab.rrc;

import csiloop.settings.InputException;
import java.util.Optional;
import java.util.OptionalInt;

/**
 * What the user says of a cell, where the message is silent.
 *
 * @param layers the most that an LTE UE can receive
 */
public record CellFacts(OptionalInt prbs, OptionalInt ports, OptionalInt layers, OptionalInt spacingKhz) {
    public static final CellFacts NONE =
            new CellFacts(OptionalInt.empty(), OptionalInt.empty(), OptionalInt.empty(), OptionalInt.empty());

    /** What the message has, or else the option. The two must not differ. */
    static OptionalInt either(Optional<Integer> told, OptionalInt given, String option) {
        if (told.isPresent() && given.isPresent() && told.get() != given.getAsInt()) {
            throw new InputException(option + " is " + given.getAsInt() + ", but the message has " + told.get());
        }
        return told.map(OptionalInt::of).orElse(given);
    }
}
