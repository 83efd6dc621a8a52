package csiloop.settings;

import java.util.List;

/** A family of codebooks, report modes, channel models or schedulers, found by name through {@link java.util.ServiceLoader}. */
public interface Kind {
    /** The names that it answers to, in lower case with hyphens. */
    List<String> names();

    /** One line for listings. */
    String summary();

    /** Whether a name in its normal spelling is this kind's. Override it for names that carry a number. */
    default boolean accepts(String name) {
        return names().contains(name);
    }
}
