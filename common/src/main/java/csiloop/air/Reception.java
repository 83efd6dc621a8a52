package csiloop.air;

import csiloop.link.Lmmse;
import csiloop.math.FloatMatrix;
import csiloop.radio.Band;
import csiloop.radio.Response;
import csiloop.v1.Allocation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The frequency samples that a UE listens on, and room for all that it works out there. The UEs of a thread use one in turn. */
final class Reception {
    /** Any link's channel. */
    final Response h;

    final Lmmse receiver = new Lmmse();

    /** Rising runs of samples. */
    final List<Band> bands = new ArrayList<>();

    /** The first {@link #count} are those samples in turn. The next two arrays have an entry for each. */
    final int[] samples;

    final double[] noise;
    final Covariance[] covariances;
    int count;

    private double[] sinr = {};
    private float[] powers = {};
    private FloatMatrix received = FloatMatrix.zeros(0, 0);

    Reception(int gridSamples, int rx, int tx) {
        h = new Response(gridSamples, rx, tx);
        samples = new int[gridSamples];
        noise = new double[gridSamples];
        covariances = new Covariance[gridSamples];
        Arrays.setAll(covariances, unused -> new Covariance(rx));
    }

    Reception on(List<Band> chosen) {
        clear();
        for (int i = 0; i < chosen.size(); i++) {
            add(chosen.get(i));
        }
        return this;
    }

    /** Spans that touch are joined. */
    Reception on(Allocation allocation) {
        clear();
        for (int i = 0; i < allocation.getSpansCount(); ) {
            int first = allocation.getSpans(i).getFirstSample();
            int end = first;
            for (; i < allocation.getSpansCount() && allocation.getSpans(i).getFirstSample() == end; i++) {
                end += allocation.getSpans(i).getSamples();
            }
            add(new Band(first, end));
        }
        return this;
    }

    private void clear() {
        bands.clear();
        count = 0;
    }

    private void add(Band band) {
        bands.add(band);
        for (int sample = band.first(); sample < band.end(); sample++) {
            samples[count++] = sample;
        }
    }

    /** Room for so many layers of each sample. */
    double[] sinr(int layers) {
        sinr = sinr.length < count * layers ? new double[samples.length * layers] : sinr;
        return sinr;
    }

    /** So many zeros for each sample. */
    float[] powers(int lanes) {
        powers = powers.length < count * lanes ? new float[samples.length * lanes] : powers;
        Arrays.fill(powers, 0, count * lanes, 0);
        return powers;
    }

    /** Room for H W with so many layers. */
    FloatMatrix received(int layers) {
        received = received.stride() < layers ? FloatMatrix.zeros(h.rx(), layers) : received;
        return received;
    }
}
