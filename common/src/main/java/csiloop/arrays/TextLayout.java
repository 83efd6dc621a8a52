package csiloop.arrays;

import csiloop.settings.InputException;
import csiloop.settings.Section;
import csiloop.settings.Settings;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** What a user says about a text file, which unlike the other formats does not describe itself. */
public final class TextLayout {
    /** Where a table of plain numbers keeps its imaginary parts. */
    enum Parts {
        NONE("all real"),
        PAIRS("re,im pairs"),
        ROW_HALVES("in each row the real parts, then the imaginary"),
        HALVES("all real parts, then all imaginary");

        final String meaning;

        Parts(String meaning) {
            this.meaning = meaning;
        }
    }

    /** Whose {@code reshape} turns the table into the array. */
    enum Order {
        NUMPY,
        MATLAB
    }

    private final String shownPrefix;
    private final List<Integer> shape;
    private final Optional<Parts> parts;
    private final Optional<Order> order;
    private final Optional<Delimiter> delimiter;

    /**
     * Reads {@code shape}, {@code complex}, {@code order} and {@code delimiter}, each with this prefix, if given.
     *
     * @param shownPrefix what messages put before those names, such as "channel." or "--"
     */
    public TextLayout(Section settings, String prefix, String shownPrefix) {
        this.shownPrefix = shownPrefix;
        shape = settings.has(prefix + "shape")
                ? settings.integers(prefix + "shape", List.of(), 1, Integer.MAX_VALUE)
                : List.of();
        parts = given(settings, prefix + "complex", Parts.NONE);
        order = given(settings, prefix + "order", Order.NUMPY);
        delimiter = given(settings, prefix + "delimiter", Delimiter.COMMA);
    }

    /** For a file of which nothing is said. */
    public static TextLayout unstated() {
        return new TextLayout(Settings.empty().read(), "", "");
    }

    private static <E extends Enum<E>> Optional<E> given(Section settings, String key, E any) {
        return settings.has(key) ? Optional.of(settings.choice(key, any)) : Optional.empty();
    }

    List<Integer> shape() {
        return shape;
    }

    Optional<Parts> parts() {
        return parts;
    }

    Optional<Order> order() {
        return order;
    }

    Optional<Delimiter> delimiter() {
        return delimiter;
    }

    /** Equal for two layouts that read a file in the same way. */
    public List<Object> statements() {
        return List.of(shape, parts, order, delimiter);
    }

    String key(String name) {
        return shownPrefix + name;
    }

    /** For a text file that states its own shapes. */
    public void requireNoShape(Path file) {
        if (!shape.isEmpty() || parts.isPresent() || order.isPresent()) {
            throw new InputException(file + " describes its own arrays; leave out " + key("shape") + ", "
                    + key("complex") + " and " + key("order") + ", which are for plain tables");
        }
    }

    /** For a file that is no table at all. */
    void requireUnstated(Path file) {
        requireNoShape(file);
        if (delimiter.isPresent()) {
            throw new InputException(file + " is not a plain table; leave out " + key("delimiter"));
        }
    }
}
