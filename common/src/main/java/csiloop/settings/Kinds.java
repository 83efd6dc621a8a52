package csiloop.settings;

import java.util.List;
import java.util.Optional;
import java.util.ServiceLoader;
import java.util.regex.Pattern;

/** The kinds of one sort that this process has. */
public record Kinds<K extends Kind>(List<K> all) {
    /** A kind, and the name that chose it. */
    public record Choice<K>(String name, K kind) {}

    public static <K extends Kind> Kinds<K> of(Class<K> sort) {
        return new Kinds<>(ServiceLoader.load(sort).stream()
                .map(ServiceLoader.Provider::get)
                .toList());
    }

    public List<String> names() {
        return all.stream().flatMap(kind -> kind.names().stream()).toList();
    }

    /** The kind for a name in its normal spelling. */
    public Optional<K> find(String name) {
        List<K> found = all.stream().filter(kind -> kind.accepts(name)).toList();
        if (found.size() > 1) {
            throw new InputException("both " + found.get(0).getClass().getName() + " and "
                    + found.get(1).getClass().getName() + " are called '" + name + "'; rename one");
        }
        return found.stream().findFirst();
    }

    /** Reads a key that names one of these kinds. */
    public Choice<K> choose(Section settings, String key, String fallback) {
        List<String> patterns = all.stream()
                .flatMap(kind -> kind.namePattern().stream())
                .map(Pattern::pattern)
                .toList();
        String name = settings.name(key, fallback, new Form.Choice(names(), patterns));
        K kind = find(name)
                .orElseThrow(
                        () -> settings.refuse(key, "'" + name + "' is not available. " + Names.choices(name, names())));
        return new Choice<>(name, kind);
    }
}
