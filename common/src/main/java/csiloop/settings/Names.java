package csiloop.settings;

import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import org.apache.commons.text.similarity.LevenshteinDistance;

/** Names ignore letter case and treat {@code _} as {@code -}. Keys are spelled with the first, values with the second. */
public final class Names {
    private Names() {}

    public static String key(String text) {
        return text.strip().toLowerCase(Locale.ROOT).replace('-', '_');
    }

    public static String value(String text) {
        return text.strip().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    /** How users spell a constant: SUM_RATE is {@code sum-rate}. */
    public static String of(Enum<?> constant) {
        return value(constant.name());
    }

    /** "Did you mean 'b'? Allowed: a, b, c", without the question if no name is near. */
    public static String choices(String given, Collection<String> allowed) {
        if (allowed.isEmpty()) {
            return "Nothing is allowed here";
        }
        LevenshteinDistance distance = LevenshteinDistance.getDefaultInstance();
        String hint = allowed.stream()
                .min(Comparator.comparingInt(name -> distance.apply(given, name)))
                .filter(name -> distance.apply(given, name) <= Math.max(2, name.length() / 2))
                .map(name -> "Did you mean '" + name + "'? ")
                .orElse("");
        return hint + "Allowed: " + String.join(", ", allowed);
    }
}
