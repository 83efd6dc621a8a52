package csiloop.channel;

import csiloop.settings.Kind;
import csiloop.settings.Section;

/** A family of channel models that {@code channel.model} can name. */
public interface ChannelKind extends Kind {
    /** Builds the named model, reading its own keys from the {@code channel} section. */
    ChannelModel read(String name, Section settings, LinkEnds ends);
}
