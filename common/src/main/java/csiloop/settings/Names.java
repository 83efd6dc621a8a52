package csiloop.settings;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.text.similarity.LevenshteinDistance;

/** Names ignore letter case and treat {@code _} as {@code -}. Keys are spelled with the first, values with the second. */
public final class Names {
    private static final Pattern BITS = Pattern.compile("\\d+(?=bit$)");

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
        return hint + "Allowed: " + String.join(", ", shortened(allowed));
    }

    /** The names, with three or more that differ only in their bits as one: {@code lloyd-4x2-{3,4,5}bit}. */
    public static List<String> shortened(Collection<String> names) {
        return families(names).stream().map(Names::ofFamily).toList();
    }

    /** The groups of names that {@link #shortened} writes as one, in order. Most have a single name. */
    public static List<List<String>> families(Collection<String> names) {
        Map<String, List<String>> byStem = new LinkedHashMap<>();
        for (String name : names) {
            byStem.computeIfAbsent(BITS.matcher(name).replaceFirst("{}"), stem -> new ArrayList<>())
                    .add(name);
        }
        return byStem.values().stream()
                .flatMap(family -> family.size() < 3 ? family.stream().map(List::of) : Stream.of(family))
                .toList();
    }

    private static String ofFamily(List<String> family) {
        if (family.size() == 1) {
            return family.get(0);
        }
        return BITS.matcher(family.get(0))
                .replaceFirst(family.stream()
                        .flatMap(name -> BITS.matcher(name).results().map(bits -> bits.group()))
                        .collect(Collectors.joining(",", "{", "}")));
    }
}
