package csiloop.bs.traffic;

import csiloop.settings.Kind;
import csiloop.settings.Section;
import java.util.Optional;

/** A family of traffic models that {@code traffic.model} can name. */
public interface TrafficKind extends Kind {
    /** Builds the named model, reading its own keys from the {@code traffic} section. It is empty for a buffer that is always full. */
    Optional<Traffic> read(String name, Section settings);
}
