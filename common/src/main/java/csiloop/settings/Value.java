package csiloop.settings;

import java.util.List;
import java.util.Map;

/** A setting as written. Scalars stay text until a key reads them, so YAML's guesses (010 as 8, no as false) never apply. */
sealed interface Value {
    Origin origin();

    record Scalar(String text, Origin origin) implements Value {}

    record Items(List<Value> items, Origin origin) implements Value {}

    /** The keys are normalised by {@link Names#key}. */
    record Mapping(Map<String, Entry> entries, Origin origin) implements Value {}

    /** A value, and where its key stands. */
    record Entry(Value value, Origin origin) {}
}
