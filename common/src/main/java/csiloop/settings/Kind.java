package csiloop.settings;

import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * A family of codebooks, report modes, channel models, predictors, schedulers or traffic models, found by name through
 * {@link java.util.ServiceLoader}.
 */
public interface Kind {
    /** The names that it answers to, in lower case with hyphens. */
    List<String> names();

    /** One line for listings. */
    String summary();

    /** Its further names, such as those that carry a number. The schema repeats it, so JavaScript must read it alike. */
    default Optional<Pattern> namePattern() {
        return Optional.empty();
    }

    /** Whether a name in its normal spelling is this kind's. */
    default boolean accepts(String name) {
        return names().contains(name)
                || namePattern()
                        .filter(pattern -> pattern.matcher(name).matches())
                        .isPresent();
    }
}
