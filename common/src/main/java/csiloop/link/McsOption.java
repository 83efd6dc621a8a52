package csiloop.link;

import csiloop.coding.Qam;
import csiloop.v1.TransportBlock;
import java.util.Optional;

/**
 * What one MCS would make of a new block.
 *
 * @param block its format and size, as {@link BlockFormats#pick} gives them
 * @param curve the one whose threshold the predicted SINRs must reach for a cell to pick it; empty if it can never decode
 */
public record McsOption(Qam modulation, Optional<ErrorCurve> curve, TransportBlock block) {}
