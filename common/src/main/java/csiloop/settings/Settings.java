package csiloop.settings;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/** Settings as the user wrote them, before any key is read. Immutable. */
public final class Settings {
    private static final int MAX_FILE_BYTES = 1 << 20;
    private static final Path WORKING_FOLDER = Path.of("");

    private final Value.Mapping root;
    private final boolean mayNameFiles;

    private Settings(Value.Mapping root, boolean mayNameFiles) {
        this.root = root;
        this.mayNameFiles = mayNameFiles;
    }

    /** A stream is read once, and the files that it names are relative to the working folder. */
    public static Settings ofFile(Path file) {
        Path folder = isStream(file) ? WORKING_FOLDER : Objects.requireNonNullElse(file.getParent(), WORKING_FOLDER);
        return parse(TextFiles.read(file, MAX_FILE_BYTES), file.toString(), folder);
    }

    /** Whether only this process can read it, or it can be read only once: a pipe, standard input or the like. */
    public static boolean isStream(Path file) {
        return file.toString().matches("/dev/stdin|(/dev|/proc/[^/]+)/fd/\\d+")
                || (Files.exists(file) && !Files.isRegularFile(file) && !Files.isDirectory(file));
    }

    /** Parses YAML; messages call it {@code name}. */
    public static Settings ofText(String yaml, String name) {
        return parse(yaml, name, WORKING_FOLDER);
    }

    /** No settings, so that every key has its default. */
    public static Settings empty() {
        return ofText("", "defaults");
    }

    private static Settings parse(String yaml, String name, Path folder) {
        Value value = YamlReader.read(yaml, line -> new Origin(name + ":" + line, folder));
        return new Settings(
                asMapping(value)
                        .orElseThrow(
                                () -> new InputException(value.origin().label() + ": expected lines of 'key: value'")),
                true);
    }

    /** A key with nothing after it is an empty section. */
    static Optional<Value.Mapping> asMapping(Value value) {
        if (value instanceof Value.Scalar scalar && scalar.text().isEmpty()) {
            return Optional.of(new Value.Mapping(Map.of(), value.origin()));
        }
        return value instanceof Value.Mapping mapping ? Optional.of(mapping) : Optional.empty();
    }

    /** These settings with one replaced, from {@code KEY=VALUE} with a dotted key and a YAML value; {@code null} removes it. */
    public Settings with(String assignment) {
        return with("--set", assignment);
    }

    /** The same from another option, which messages then name. */
    public Settings with(String option, String assignment) {
        Origin origin = new Origin(option + " " + assignment, WORKING_FOLDER);
        int equals = assignment.indexOf('=');
        if (equals <= 0) {
            throw new InputException(origin.label() + ": expected KEY=VALUE, such as feedback.delay=8ms");
        }
        List<String> path = Arrays.stream(assignment.substring(0, equals).split("\\.", -1))
                .map(Names::key)
                .toList();
        if (path.size() > YamlReader.MAX_DEPTH) {
            throw new InputException(option + ": a key has more than " + YamlReader.MAX_DEPTH + " levels");
        }
        String text = assignment.substring(equals + 1);
        Optional<Value> value = Names.value(text).equals("null")
                ? Optional.empty()
                : Optional.of(YamlReader.read(text, line -> origin));
        return new Settings(replace(root, path, value, origin), mayNameFiles);
    }

    public Settings with(List<String> assignments) {
        Settings settings = this;
        for (String assignment : assignments) {
            settings = settings.with(assignment);
        }
        return settings;
    }

    /** These settings with a top-level key set by a command's option, which messages then name. */
    public Settings withOption(String option, String key, List<String> texts) {
        Origin origin = new Origin(option, WORKING_FOLDER);
        List<Value> items = texts.stream()
                .<Value>map(text -> new Value.Scalar(text, origin))
                .toList();
        Value value = items.size() == 1 ? items.get(0) : new Value.Items(items, origin);
        return new Settings(replace(root, List.of(key), Optional.of(value), origin), mayNameFiles);
    }

    /** Without a value, it removes the key. */
    private static Value.Mapping replace(
            Value.Mapping mapping, List<String> path, Optional<Value> value, Origin origin) {
        Map<String, Value.Entry> entries = new LinkedHashMap<>(mapping.entries());
        String key = path.get(0);
        Value.Entry old = entries.get(key);
        if (value.isEmpty() && (old == null || (path.size() > 1 && !(old.value() instanceof Value.Mapping)))) {
            throw new InputException(
                    origin.label() + ": the scenario does not give this key, so there is nothing to remove");
        } else if (path.size() == 1) {
            value.ifPresentOrElse(given -> entries.put(key, new Value.Entry(given, origin)), () -> entries.remove(key));
        } else {
            Value.Mapping inner = asMapping(old == null ? new Value.Scalar("", origin) : old.value())
                    .orElseThrow(() -> new InputException(
                            origin.label() + ": '" + key + "' is a value, and has no keys of its own"));
            Value.Mapping changed = replace(inner, path.subList(1, path.size()), value, origin);
            entries.put(key, new Value.Entry(changed, old != null && value.isEmpty() ? old.origin() : origin));
        }
        return new Value.Mapping(entries, mapping.origin());
    }

    /** The same settings from a peer, who must not make this machine open a file: any key that names one is refused. */
    public Settings withoutFiles() {
        return new Settings(root, false);
    }

    /** Starts a reading. */
    public Section read() {
        return read(KeyListener.NOBODY);
    }

    public Section read(KeyListener listener) {
        return new Section(new Given("", root, mayNameFiles), listener);
    }
}
