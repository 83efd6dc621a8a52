package csiloop.air;

import csiloop.channel.Fading;
import csiloop.channel.Propagation;
import csiloop.math.FloatMatrix;
import csiloop.math.Kernels;
import csiloop.radio.Band;
import csiloop.radio.Response;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The other cells as one UE hears them in one drop. Powers are relative to the mean of its own cell's signal. */
public final class Neighbours {

    /**
     * What a UE's receiver makes of them.
     *
     * @param rejects whether it uses their spatial covariance (MMSE-IRC), and does not take them for white noise
     * @param measures whether its reports assume the interference of the moment, and not the mean at full load
     */
    public record Receiver(boolean rejects, boolean measures) {}

    /** A link is drawn when its cell first disturbs the UE. */
    private static final class Link {
        final int cell;
        final double gain;
        final Propagation.Link path;

        @Nullable
        Fading fading;

        Link(int cell, double gain, Propagation.Link path) {
            this.cell = cell;
            this.gain = gain;
            this.path = path;
        }
    }

    private final Receiver receiver;
    private final List<Link> links = new ArrayList<>();
    private final int[] faintCells;
    private final double[] faintGains;
    private final double thermalNoise;
    private final double meanNoise;
    private final Kernels kernels;

    public Neighbours(Placement placement, double faintShare, Receiver receiver, Kernels kernels) {
        this.receiver = receiver;
        this.kernels = kernels;
        thermalNoise = 1 / placement.own().snr();
        IntToDoubleFunction gain = cell -> placement.heard().get(cell).snr() * thermalNoise;
        int[] weakestFirst = IntStream.range(0, placement.heard().size())
                .filter(cell -> cell != placement.cell())
                .boxed()
                .sorted(Comparator.comparingDouble(gain::applyAsDouble))
                .mapToInt(Integer::intValue)
                .toArray();
        meanNoise = Arrays.stream(weakestFirst).mapToDouble(gain).reduce(thermalNoise, Double::sum);
        double sum = 0;
        for (int cell : weakestFirst) {
            sum += gain.applyAsDouble(cell);
            if (sum > faintShare * meanNoise) {
                links.add(new Link(
                        cell,
                        gain.applyAsDouble(cell),
                        placement.heard().get(cell).link()));
            }
        }
        faintCells = Arrays.copyOf(weakestFirst, weakestFirst.length - links.size());
        faintGains = Arrays.stream(faintCells).mapToDouble(gain).toArray();
    }

    Receiver receiver() {
        return receiver;
    }

    /** Noise and interference in the long run, with every cell sending. */
    double meanNoise() {
        return meanNoise;
    }

    /**
     * The white noise that stands for what is on the air at some samples. For a receiver that rejects interference, that is the
     * geometric mean of the covariances' eigenvalues, with which the channel has the same capacity at a high SINR.
     */
    double measure(int subframe, List<Band> bands, Beams beams, Response scratch) {
        return receiver.rejects
                ? StrictMath.exp(Arrays.stream(covariances(subframe, bands, beams, scratch))
                        .mapToDouble(Covariance::meanLog)
                        .average()
                        .orElseThrow())
                : Arrays.stream(noise(subframe, bands, beams, scratch))
                        .average()
                        .orElseThrow();
    }

    /** Noise and interference at each sample of some bands, from the real precoders, as a mean over receive antennas. */
    double[] noise(int subframe, List<Band> bands, Beams beams, Response scratch) {
        int[] samples = Band.samplesOf(bands);
        // For each sample, the power from the first layer of each cell, from the second, and so on.
        int lanes = FloatMatrix.padded(beams.mostLayers());
        float[] powers = new float[samples.length * lanes];
        for (Link link : links) {
            if (evaluate(link, subframe, bands, samples, beams, scratch)) {
                float weight = (float) (link.gain / scratch.rx());
                for (int i = 0; i < samples.length; i++) {
                    kernels.addPower(
                            scratch.at(samples[i]),
                            beams.at(link.cell, samples[i]).layers(),
                            weight,
                            powers,
                            i * lanes);
                }
            }
        }
        double[] noise = new double[samples.length];
        for (int i = 0; i < samples.length; i++) {
            noise[i] = whiteNoise(beams, samples[i]);
            for (int layer = 0; layer < beams.mostLayers(); layer++) {
                noise[i] += powers[i * lanes + layer];
            }
        }
        return noise;
    }

    /** The same as matrices, factored. */
    Covariance[] covariances(int subframe, List<Band> bands, Beams beams, Response scratch) {
        int[] samples = Band.samplesOf(bands);
        Covariance[] covariances = new Covariance[samples.length];
        Arrays.setAll(covariances, i -> new Covariance(scratch.rx(), whiteNoise(beams, samples[i])));
        FloatMatrix received = FloatMatrix.zeros(scratch.rx(), beams.mostLayers());
        for (Link link : links) {
            boolean sends = evaluate(link, subframe, bands, samples, beams, scratch);
            for (int i = 0; sends && i < samples.length; i++) {
                if (beams.sends(link.cell, samples[i])) {
                    FloatMatrix w = beams.at(link.cell, samples[i]).layers();
                    kernels.multiply(scratch.at(samples[i]), w, received);
                    covariances[i].add(received, w.columns(), link.gain);
                }
            }
        }
        Arrays.stream(covariances).forEach(Covariance::factor);
        return covariances;
    }

    /** Leaves the link's channel in the scratch, unless its cell is silent on all these samples. Returns whether it did. */
    private boolean evaluate(Link link, int subframe, List<Band> bands, int[] samples, Beams beams, Response scratch) {
        for (int sample : samples) {
            if (beams.sends(link.cell, sample)) {
                link.fading = link.fading == null ? link.path.fading(kernels) : link.fading;
                link.fading.evaluateRoughly(subframe, bands, scratch);
                return true;
            }
        }
        return false;
    }

    /** The thermal noise, and the faint cells that send there. */
    private double whiteNoise(Beams beams, int sample) {
        double sum = thermalNoise;
        for (int other = 0; other < faintCells.length; other++) {
            sum += beams.sends(faintCells[other], sample) ? faintGains[other] : 0;
        }
        return sum;
    }
}
