package csiloop.channel;

import csiloop.arrays.Entries;
import csiloop.arrays.View;
import csiloop.math.Kernels;
import csiloop.math.RandomKey;
import csiloop.radio.Response;
import java.util.function.IntToDoubleFunction;

/**
 * Plays a trace. Links are counted through the UEs of one drop after another, and take the recordings in turn.
 *
 * @param gains the amplitude factor for each recording, that is for each index of the axis {@code ue}
 * @param sharers the most links that use one recording
 */
record TraceModel(Trace trace, TraceClock clock, IntToDoubleFunction gains, int ues, long sharers)
        implements ChannelModel {
    @Override
    public boolean needsFile() {
        return true;
    }

    @Override
    public Fading link(RandomKey key, int link, Kernels kernels) {
        // Training a codebook draws links outside the run's, with drops below 0. A trace has none to spare.
        long number = Math.floorMod((long) key.drop() * ues + link, sharers * trace.length("ue"));
        int recording = (int) (number % trace.length("ue"));
        long sharer = number / trace.length("ue");
        long first = recording * trace.view().stride("ue");
        double gain = gains.applyAsDouble(recording);
        return (subframe, out) -> fill(first, clock.at(subframe, sharer), gain, out);
    }

    private void fill(long first, TraceClock.Instant instant, double gain, Response out) {
        View view = trace.view();
        Entries entries = view.entries();
        long timeStride = view.stride("time");
        long frequencyStride = view.stride("frequency");
        long rxStride = view.stride("rx");
        long txStride = view.stride("tx");
        int points = view.length("frequency");
        double weight = instant.weight();
        for (int sample = 0; sample < out.samples(); sample++) {
            // The point whose share of the band holds the middle of this sample's share.
            long point = (2L * sample + 1) * points / (2L * out.samples());
            long matrix = first + instant.sample() * timeStride + point * frequencyStride;
            for (int r = 0; r < out.rx(); r++) {
                for (int t = 0; t < out.tx(); t++) {
                    long at = matrix + r * rxStride + t * txStride;
                    double re = entries.re(at);
                    double im = entries.im(at);
                    if (weight > 0) {
                        re += weight * (entries.re(at + timeStride) - re);
                        im += weight * (entries.im(at + timeStride) - im);
                    }
                    out.values().set(sample, r * out.tx() + t, gain * re, gain * im);
                }
            }
        }
    }
}
