package csiloop.settings;

import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;

/** What the user wrote for one section or lets it inherit: finds each key's text, and words refusals with its place. */
final class Given {
    private final String prefix;
    private final Value.Mapping own;
    private final boolean mayNameFiles;
    private final Set<String> asked = new LinkedHashSet<>();
    private final Set<String> inherited = new HashSet<>();
    private Function<String, Optional<Value.Entry>> fallbacks = key -> Optional.empty();
    private ToIntFunction<String> distanceBeyond = key -> 0;

    Given(String prefix, Value.Mapping own, boolean mayNameFiles) {
        this.prefix = prefix;
        this.own = own;
        this.mayNameFiles = mayNameFiles;
    }

    /** The dotted name of this section, which is empty at the top. */
    String name() {
        return prefix.isEmpty() ? "" : prefix.substring(0, prefix.length() - 1);
    }

    String dotted(String key) {
        return prefix + key;
    }

    boolean mayNameFiles() {
        return mayNameFiles;
    }

    void inherit(Given base, Map<String, String> defaults) {
        fallbacks = key -> {
            String text = defaults.get(key);
            if (text != null) {
                return Optional.of(new Value.Entry(new Value.Scalar(text, own.origin()), own.origin()));
            }
            base.inherited.add(key);
            return base.entry(key);
        };
        distanceBeyond = key -> defaults.containsKey(key) ? 0 : base.distance(key);
    }

    /** For a key that has a value: through how many sections it is inherited. */
    int distance(String key) {
        return owns(key) ? 0 : 1 + distanceBeyond.applyAsInt(key);
    }

    /** A key that another has overridden need not be read. */
    void excuse(String key) {
        inherited.add(key);
    }

    boolean owns(String key) {
        return own.entries().containsKey(key);
    }

    /** It does not look into the sections that this one inherits from, so the key does not count as used there. */
    boolean askOwn(String key) {
        asked.add(key);
        return owns(key);
    }

    Optional<Value> value(String key) {
        asked.add(key);
        return entry(key).map(Value.Entry::value);
    }

    Optional<String> scalar(String key) {
        return value(key).map(value -> textOf(key, value));
    }

    /** A list, or one value alone. */
    Optional<List<String>> scalars(String key) {
        return items(key)
                .map(items -> items.stream().map(item -> textOf(key, item)).toList());
    }

    /** A section that is missing is empty. */
    Given section(String key) {
        return child(key, key, value(key).orElse(new Value.Scalar("", own.origin())));
    }

    List<Given> sections(String key) {
        List<Value> items = items(key).orElse(List.of());
        return IntStream.range(0, items.size())
                .mapToObj(i -> child(key, key + "[" + i + "]", items.get(i)))
                .toList();
    }

    Origin origin(String key) {
        return entry(key).map(Value.Entry::origin).orElse(own.origin());
    }

    InputException refuse(String key, String why) {
        return new InputException(origin(key).label() + ": " + prefix + key + ": " + why);
    }

    String howToRemove(String key) {
        return origin(key).howToRemove(prefix + key);
    }

    /** Refuses the first key that was neither read here nor inherited by another section. */
    void refuseUnread(Predicate<String> read) {
        for (String key : own.entries().keySet()) {
            if (!read.test(key) && !inherited.contains(key)) {
                List<String> others =
                        asked.stream().filter(name -> !name.equals(key)).toList();
                throw refuse(
                        key,
                        "is unknown, or does not apply to the other settings. " + Names.choices(key, others)
                                + howToRemove(key));
            }
        }
    }

    private Given child(String key, String name, Value value) {
        return new Given(
                prefix + name + ".",
                Settings.asMapping(value)
                        .orElseThrow(() -> refuse(key, "is a section: it takes keys of its own, as in {key: value}")),
                mayNameFiles);
    }

    private Optional<Value.Entry> entry(String key) {
        return Optional.ofNullable(own.entries().get(key)).or(() -> fallbacks.apply(key));
    }

    private Optional<List<Value>> items(String key) {
        return value(key).map(value -> value instanceof Value.Items list ? list.items() : List.of(value));
    }

    private String textOf(String key, Value value) {
        if (!(value instanceof Value.Scalar scalar)) {
            throw refuse(key, "takes a single value here, not a list or a section");
        }
        if (scalar.text().isEmpty()) {
            throw refuse(key, "has no value; give one, or remove the key to get its default");
        }
        return scalar.text();
    }
}
