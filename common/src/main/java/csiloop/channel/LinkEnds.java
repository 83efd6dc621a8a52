package csiloop.channel;

import csiloop.api.Internal;
import csiloop.radio.AntennaArray;
import csiloop.radio.Carrier;
import csiloop.radio.PortPattern;
import csiloop.settings.Section;

/**
 * What a channel model may ask about the two ends of a link. Asking for the array or the speed is what makes those
 * scenario keys apply: with a model that never asks, they are refused.
 */
public interface LinkEnds {
    Carrier carrier();

    int bsAntennas();

    int ueAntennas();

    /** The BS array; {@code fallback} is its shape where the scenario names none. */
    AntennaArray bsArray(AntennaArray.Shape fallback);

    /** The same for a model that heeds the shape alone: the array has its usual size, and the keys for that are refused. */
    AntennaArray bsShape(AntennaArray.Shape fallback);

    /** The same, but a cross-polar array may have several rows. */
    @Internal
    AntennaArray bsShapeAndRows(AntennaArray.Shape fallback);

    /** The same for a model with elevation angles: the array may have several rows. */
    AntennaArray bsPanel(AntennaArray.Shape fallback);

    /** The same with ports of this pattern. */
    @Internal
    AntennaArray bsPanel(AntennaArray.Shape fallback, PortPattern port);

    /** For a model that reads more of the BS than its array. */
    @Internal
    Section bsSettings();

    /** Those of each site in a layout of many cells, and else 0. */
    @Internal
    int sectors();

    /** The largest Doppler shift, from the UE's speed. */
    double dopplerHz();

    /** For a model that has only so much channel to give. */
    @Internal
    Extent extent();
}
