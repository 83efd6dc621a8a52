package csiloop.bs.traffic;

import csiloop.settings.NamedKind;
import csiloop.settings.Section;
import java.util.List;
import java.util.Optional;

/** Reads {@code full-buffer}. */
public final class FullBufferKind extends NamedKind implements TrafficKind {
    public static final String NAME = "full-buffer";

    public FullBufferKind() {
        super(List.of(NAME), "every UE always has data waiting");
    }

    @Override
    public Optional<Traffic> read(String name, Section settings) {
        return Optional.empty();
    }
}
