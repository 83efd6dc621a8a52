package csiloop.channel;

/**
 * Where a UE stands, seen from one site of a layout with many cells.
 *
 * @param bearingRad the azimuth of the direct line
 * @param shadowing the link's shadowing gain, in standard deviations
 */
public record LinkGeometry(double bearingRad, double shadowing) {}
