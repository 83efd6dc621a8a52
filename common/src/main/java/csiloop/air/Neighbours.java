package csiloop.air;

import csiloop.channel.Fading;
import csiloop.channel.Propagation;
import csiloop.math.FloatMatrix;
import csiloop.math.Kernels;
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
    double measure(int subframe, Beams beams, Reception on) {
        if (receiver.rejects) {
            findCovariances(subframe, beams, on);
            for (int i = 0; i < on.count; i++) {
                on.noise[i] = on.covariances[i].meanLog();
            }
        } else {
            findNoise(subframe, beams, on);
        }
        double sum = 0;
        for (int i = 0; i < on.count; i++) {
            sum += on.noise[i];
        }
        return receiver.rejects ? StrictMath.exp(sum / on.count) : sum / on.count;
    }

    /** Leaves the noise and interference at each sample, from the real precoders, as a mean over receive antennas. */
    void findNoise(int subframe, Beams beams, Reception on) {
        // For each sample, the power from the first layer of each cell, from the second, and so on.
        int lanes = FloatMatrix.padded(beams.mostLayers());
        float[] powers = on.powers(lanes);
        for (int number = 0; number < links.size(); number++) {
            Link link = links.get(number);
            if (evaluate(link, subframe, beams, on)) {
                float weight = (float) (link.gain / on.h.rx());
                for (int i = 0; i < on.count; i++) {
                    kernels.addPower(
                            on.h.at(on.samples[i]),
                            beams.at(link.cell, on.samples[i]).layers(),
                            weight,
                            powers,
                            i * lanes);
                }
            }
        }
        for (int i = 0; i < on.count; i++) {
            on.noise[i] = whiteNoise(beams, on.samples[i]);
            for (int layer = 0; layer < beams.mostLayers(); layer++) {
                on.noise[i] += powers[i * lanes + layer];
            }
        }
    }

    /** The same as matrices, factored. */
    void findCovariances(int subframe, Beams beams, Reception on) {
        for (int i = 0; i < on.count; i++) {
            on.covariances[i].reset(whiteNoise(beams, on.samples[i]));
        }
        FloatMatrix received = on.received(beams.mostLayers());
        for (int number = 0; number < links.size(); number++) {
            Link link = links.get(number);
            boolean sends = evaluate(link, subframe, beams, on);
            for (int i = 0; sends && i < on.count; i++) {
                if (beams.sends(link.cell, on.samples[i])) {
                    FloatMatrix w = beams.at(link.cell, on.samples[i]).layers();
                    kernels.multiply(on.h.at(on.samples[i]), w, received);
                    on.covariances[i].add(received, w.columns(), link.gain);
                }
            }
        }
        for (int i = 0; i < on.count; i++) {
            on.covariances[i].factor();
        }
    }

    /** Leaves the link's channel, unless its cell is silent on all these samples. Returns whether it did. */
    private boolean evaluate(Link link, int subframe, Beams beams, Reception on) {
        for (int i = 0; i < on.count; i++) {
            if (beams.sends(link.cell, on.samples[i])) {
                link.fading = link.fading == null ? link.path.fading(kernels) : link.fading;
                link.fading.evaluateRoughly(subframe, on.bands, on.h);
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
