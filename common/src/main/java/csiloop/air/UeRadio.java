package csiloop.air;

import csiloop.channel.ChannelModel;
import csiloop.channel.Fading;
import csiloop.math.Kernels;
import csiloop.math.Logs;
import csiloop.math.RandomKey;
import java.util.OptionalDouble;

/**
 * One UE's place in the world.
 *
 * @param snrDb the mean at each receive antenna, before precoding gain. With many cells it is 0 dB and unused: the
 *     layout decides
 * @param estimationErrorDb the variance of the error in each measured channel entry, relative to the noise
 */
public record UeRadio(
        int id,
        int cell,
        int antennas,
        ChannelModel channel,
        Stepwise<Double> snrDb,
        OptionalDouble estimationErrorDb) {
    /** The noise variance at each receive antenna, for a channel of unit mean power. */
    public float noise(int subframe) {
        return (float) Logs.fromDb(-snrDb.at(subframe));
    }

    public UeRadio withSnrFrom(int subframe, double newSnrDb) {
        return new UeRadio(
                id, cell, antennas, channel, snrDb.changedFrom(subframe, old -> newSnrDb), estimationErrorDb);
    }

    /** The link from its own cell. */
    public Fading fading(RandomKey key, Kernels kernels) {
        return channel.link(key, id, kernels);
    }
}
