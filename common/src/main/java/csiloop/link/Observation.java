package csiloop.link;

import csiloop.radio.Response;

/**
 * What a UE knows of its channel at one subframe. The response is valid only until the next observation.
 *
 * @param noise the variance of noise and mean interference at each receive antenna
 */
public record Observation(int subframe, Response h, float noise) {}
