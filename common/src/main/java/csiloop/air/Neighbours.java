package csiloop.air;

import csiloop.channel.ChannelModel;
import csiloop.channel.Fading;
import csiloop.math.FloatMatrix;
import csiloop.math.Kernels;
import csiloop.math.RandomKey;
import csiloop.radio.Band;
import csiloop.radio.Response;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** The other cells as one UE hears them in one drop. Powers are relative to the mean of its own cell's signal. */
public final class Neighbours {

    private record Link(int cell, double gain, Fading fading) {}

    private final List<Link> links = new ArrayList<>();
    private final int[] faintCells;
    private final double[] faintGains;
    private final double thermalNoise;
    private final double meanNoise;
    private final Kernels kernels;

    public Neighbours(CellLayout layout, UeRadio ue, ChannelModel model, RandomKey key, Kernels kernels) {

        this.kernels = kernels;

        List<CellLayout.Site> sites = layout.place(key, ue.id(), ue.cell());
        thermalNoise = 1 / sites.get(ue.cell()).snr();
        IntToDoubleFunction gain = cell -> sites.get(cell).snr() * thermalNoise;
        int[] weakestFirst = IntStream.range(0, sites.size())
                .filter(cell -> cell != ue.cell())
                .boxed()
                .sorted(Comparator.comparingDouble(gain::applyAsDouble))
                .mapToInt(Integer::intValue)
                .toArray();
        meanNoise = Arrays.stream(weakestFirst).mapToDouble(gain).reduce(thermalNoise, Double::sum);
        double sum = 0;
        for (int cell : weakestFirst) {
            sum += gain.applyAsDouble(cell);
            if (sum > layout.faintShare() * meanNoise) {
                links.add(new Link(
                        cell, gain.applyAsDouble(cell), layout.link(model, key, ue.id(), cell, sites, kernels)));
            }
        }
        faintCells = Arrays.copyOf(weakestFirst, weakestFirst.length - links.size());
        faintGains = Arrays.stream(faintCells).mapToDouble(gain).toArray();
    }

    /** Noise and interference in the long run, with every cell sending: what the UE's reports assume. */
    double meanNoise() {
        return meanNoise;
    }

    /** Noise and interference at each sample of some bands, from the real precoders, as a mean over receive antennas. */
    double[] noise(int subframe, List<Band> bands, Beams beams, Response scratch) {
        int[] samples = Band.samplesOf(bands);
        // For each sample, the power from the first layer of each cell, from the second, and so on.
        int lanes = FloatMatrix.padded(beams.mostLayers());
        float[] powers = new float[samples.length * lanes];
        for (Link link : links) {
            link.fading.evaluateRoughly(subframe, bands, scratch);
            float weight = (float) (link.gain / scratch.rx());
            for (int i = 0; i < samples.length; i++) {
                kernels.addPower(
                        scratch.at(samples[i]), beams.at(link.cell, samples[i]).layers(), weight, powers, i * lanes);
            }
        }
        double[] noise = new double[samples.length];
        for (int i = 0; i < samples.length; i++) {
            double sum = thermalNoise;
            for (int other = 0; other < faintCells.length; other++) {
                sum += beams.sends(faintCells[other], samples[i]) ? faintGains[other] : 0;
            }
            for (int layer = 0; layer < beams.mostLayers(); layer++) {
                sum += powers[i * lanes + layer];
            }
            noise[i] = sum;
        }
        return noise;
    }
}
