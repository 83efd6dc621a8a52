package csiloop.settings;

import java.util.Collection;
import java.util.List;

/** What the code that reads a key lets it hold. One key may be read in several forms. */
public sealed interface Form {
    /** The forms that need no more said. */
    enum Plain implements Form {
        /** The reader only looked whether it is given. */
        PRESENCE,
        FLAG,
        TEXT,
        PATH,
        IDS,
        /** A time as a number of slots. */
        SLOTS,
        SECTION,
        SECTIONS
    }

    record Whole(long min, long max) implements Form {}

    /** The bounds are in {@code unit}. */
    record Amount(Unit unit, double min, double max) implements Form {}

    /** One of these names, or a match of one of these regular expressions. */
    record Choice(List<String> names, List<String> patterns) implements Form {
        static Choice of(Collection<String> names) {
            return new Choice(List.copyOf(names), List.of());
        }
    }

    /** A word that stands in place of the key's other forms. */
    record Word(String word) implements Form {}

    /** A list, or one item alone. */
    record ListOf(Form item) implements Form {}
}
