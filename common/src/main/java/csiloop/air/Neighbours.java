package csiloop.air;

import csiloop.channel.ChannelModel;
import csiloop.channel.Fading;
import csiloop.math.Kernels;
import csiloop.math.Matrices;
import csiloop.math.RandomKey;
import csiloop.radio.Response;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.ejml.data.ZMatrixRMaj;

/** The other cells as one UE hears them in one drop. Powers are relative to the mean of its own cell's signal. */
public final class Neighbours {
    private record Link(int cell, double gain, Fading fading) {}

    private final List<Link> links = new ArrayList<>();
    private final double thermalNoise;
    private final Response scratch;
    private final ZMatrixRMaj received = new ZMatrixRMaj(1, 1);

    public Neighbours(
            CellLayout layout, UeRadio ue, ChannelModel model, Response scratch, RandomKey key, Kernels kernels) {
        this.scratch = scratch;
        List<CellLayout.Site> sites = layout.place(key, ue.id(), ue.cell());
        thermalNoise = 1 / sites.get(ue.cell()).snr();
        for (int cell = 0; cell < sites.size(); cell++) {
            if (cell != ue.cell()) {
                links.add(new Link(
                        cell,
                        sites.get(cell).snr() * thermalNoise,
                        layout.link(model, key, ue.id(), cell, sites, kernels)));
            }
        }
    }

    /** Noise and interference in the long run, with every cell sending: what the UE's reports assume. */
    double meanNoise() {
        double noise = thermalNoise;
        for (Link link : links) {
            noise += link.gain;
        }
        return noise;
    }

    /** Noise and interference at some samples of a subframe, from the real precoders, as a mean over receive antennas. */
    double[] noise(int subframe, int[] samples, Beams beams) {
        double[] noise = new double[samples.length];
        Arrays.fill(noise, thermalNoise);
        for (Link link : links) {
            link.fading.evaluate(subframe, scratch);
            for (int i = 0; i < samples.length; i++) {
                for (Beams.Beam beam : beams.at(link.cell, samples[i])) {
                    received.reshape(scratch.rx(), beam.w().numCols);
                    scratch.times(samples[i], beam.w(), received);
                    noise[i] += link.gain * Matrices.power(received) / scratch.rx();
                }
            }
        }
        return noise;
    }
}
