package csiloop.air;

import csiloop.link.Lmmse;
import csiloop.link.Payloads;
import csiloop.math.Kernels;
import csiloop.math.Matrices;
import csiloop.math.SharedScratch;
import csiloop.radio.Band;
import csiloop.radio.Response;
import csiloop.report.Csi;
import csiloop.report.search.BandEigenvectors;
import csiloop.v1.ChannelSamples;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.ejml.data.ZMatrixRMaj;

/**
 * How well precoders suit the true channel on some subbands.
 *
 * @param sgcs the squared cosine between the precoder's columns and as many of the subband's strongest eigenvectors
 * @param capacityBits the mean of log2 det(I + W^H H^H H W / N0)
 * @param layerSgcs for each subband and then each layer, the squared cosine between its column and the eigenvector of its number
 */
public record PrecoderFit(double sgcs, double capacityBits, List<double[]> layerSgcs) {
    private record Shape(Kernels kernels, int rx, int tx, int rank) {}

    private static final SharedScratch<Shape, Scratch> SCRATCH = new SharedScratch<>(Scratch::new);

    private static final class Scratch {
        final BandEigenvectors finder;

        /** Each is one row. */
        final List<ZMatrixRMaj> layers;

        final Lmmse receiver = new Lmmse();

        /** It grows to the longest probe. */
        Response h;

        Scratch(Shape shape) {
            finder = new BandEigenvectors(shape.kernels);
            layers = Matrices.zeros(shape.rank, 1, shape.tx);
            h = new Response(0, shape.rx, shape.tx);
        }
    }

    /** The mean over the probed subbands of one instant. */
    public static PrecoderFit of(Csi csi, List<ChannelSamples> probes, int ueAntennas, Kernels kernels) {
        int ports = csi.precoders().get(0).numRows;
        Scratch s = SCRATCH.of(new Shape(kernels, ueAntennas, ports, csi.rank()));
        double sgcs = 0;
        double capacityBits = 0;
        List<double[]> layerSgcs = new ArrayList<>(probes.size());
        for (ChannelSamples probe : probes) {
            int samples = probe.getHCount() / (2 * ueAntennas * ports);
            s.h = s.h.samples() < samples ? new Response(samples, ueAntennas, ports) : s.h;
            Payloads.read(probe, s.h);
            s.finder.find(s.h, new Band(0, samples), s.layers, 0);
            List<ZMatrixRMaj> precoders =
                    csi.precoders().subList(probe.getFirstSample(), probe.getFirstSample() + samples);
            double[] byLayer = new double[csi.rank()];
            sgcs += meanSgcs(s.layers, precoders, byLayer);
            layerSgcs.add(byLayer);
            for (int sample = 0; sample < samples; sample++) {
                capacityBits += s.receiver.capacityBits(s.h, sample, precoders.get(sample), probe.getNoise()) / samples;
            }
        }
        return new PrecoderFit(sgcs / probes.size(), capacityBits / probes.size(), layerSgcs);
    }

    /** The mean over the precoders used within one subband. */
    static double sgcs(Response h, Band subband, List<ZMatrixRMaj> precoders, Kernels kernels) {
        int rank = precoders.get(0).numCols;
        Scratch s = SCRATCH.of(new Shape(kernels, h.rx(), h.tx(), rank));
        s.finder.find(h, subband, s.layers, 0);
        return meanSgcs(s.layers, precoders, s.receiver.room(rank));
    }

    /** The mean of |V^H W|^2 / |W|^2. It writes that of each layer alone to {@code byLayer}. */
    @SuppressWarnings("ReferenceEquality")
    private static double meanSgcs(List<ZMatrixRMaj> eigenvectors, List<ZMatrixRMaj> precoders, double[] byLayer) {
        Arrays.fill(byLayer, 0);
        double mean = 0;
        for (int first = 0, end = 1; end <= precoders.size(); end++) {
            ZMatrixRMaj w = precoders.get(first);
            if (end < precoders.size() && precoders.get(end) == w) {
                continue;
            }
            double share = (double) (end - first) / precoders.size();
            double caught = 0;
            for (int column = 0; column < w.numCols; column++) {
                for (int layer = 0; layer < w.numCols; layer++) {
                    double power = overlap(eigenvectors.get(layer).data, w, column);
                    caught += power;
                    byLayer[column] += layer == column ? share * power / Matrices.columnPower(w, column) : 0;
                }
            }
            mean += share * caught / Matrices.power(w);
            first = end;
        }
        return mean;
    }

    /** |v^H w|^2 for one column w. */
    private static double overlap(double[] v, ZMatrixRMaj w, int column) {
        double re = 0;
        double im = 0;
        for (int i = 0, at = 2 * column; i != v.length; i += 2, at += 2 * w.numCols) {
            re += v[i] * w.data[at] + v[i + 1] * w.data[at + 1];
            im += v[i] * w.data[at + 1] - v[i + 1] * w.data[at];
        }
        return re * re + im * im;
    }
}
