package csiloop.air;

import csiloop.link.Lmmse;
import csiloop.link.Payloads;
import csiloop.math.Kernels;
import csiloop.math.Matrices;
import csiloop.math.PowerMethod;
import csiloop.math.Subspaces;
import csiloop.radio.Band;
import csiloop.radio.Response;
import csiloop.report.Csi;
import csiloop.report.search.BandEigenvectors;
import csiloop.v1.ChannelSamples;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.ejml.data.ZMatrixRMaj;
import org.ejml.dense.row.CommonOps_ZDRM;

/**
 * How well precoders suit the true channel on some subbands.
 *
 * @param sgcs the squared cosine between the precoder's columns and as many of the subband's strongest eigenvectors
 * @param capacityBits the mean of log2 det(I + W^H H^H H W / N0)
 * @param layerSgcs for each subband and then each layer, the squared cosine between its column and the eigenvector of its number
 */
public record PrecoderFit(double sgcs, double capacityBits, List<double[]> layerSgcs) {
    /** From here on, eigenvectors in double precision would take a fifth of a run's time. */
    private static final int LEAST_KERNEL_PORTS = 16;

    /** The mean over the probed subbands of one instant. */
    public static PrecoderFit of(Csi csi, List<ChannelSamples> probes, int ueAntennas, Kernels kernels) {
        Lmmse receiver = new Lmmse();
        double sgcs = 0;
        double capacityBits = 0;
        List<double[]> layerSgcs = new ArrayList<>();
        for (ChannelSamples probe : probes) {
            Response h = Payloads.observation(probe, ueAntennas, csi.precoders().get(0).numRows)
                    .h();
            List<ZMatrixRMaj> precoders =
                    csi.precoders().subList(probe.getFirstSample(), probe.getFirstSample() + h.samples());
            ZMatrixRMaj eigenvectors = eigenvectors(h, new Band(0, h.samples()), csi.rank(), kernels);
            sgcs += meanOver(precoders, w -> Subspaces.squaredCosine(eigenvectors, w));
            double[] byLayer = new double[csi.rank()];
            Arrays.setAll(
                    byLayer,
                    layer -> meanOver(
                            precoders,
                            w -> Subspaces.squaredCosine(
                                    Matrices.column(eigenvectors, layer), Matrices.column(w, layer))));
            layerSgcs.add(byLayer);
            for (int sample = 0; sample < h.samples(); sample++) {
                capacityBits += receiver.capacityBits(h, sample, precoders.get(sample), probe.getNoise()) / h.samples();
            }
        }
        return new PrecoderFit(sgcs / probes.size(), capacityBits / probes.size(), layerSgcs);
    }

    /** The mean over the precoders used within one subband. */
    static double sgcs(Response h, Band subband, List<ZMatrixRMaj> precoders, Kernels kernels) {
        ZMatrixRMaj eigenvectors = eigenvectors(h, subband, precoders.get(0).numCols, kernels);
        return meanOver(precoders, w -> Subspaces.squaredCosine(eigenvectors, w));
    }

    /** As columns. */
    static ZMatrixRMaj eigenvectors(Response h, Band band, int count, Kernels kernels) {
        if (h.tx() < LEAST_KERNEL_PORTS) {
            return PowerMethod.dominant(h.stacked(band), count);
        }
        return Matrices.sideBySide(new BandEigenvectors(kernels, List.of(band), count)
                .of(h).stream().map(row -> CommonOps_ZDRM.transpose(row, null)).toList());
    }

    @SuppressWarnings("ReferenceEquality")
    private static double meanOver(List<ZMatrixRMaj> precoders, ToDoubleFunction<ZMatrixRMaj> cosineOf) {
        double sum = 0;
        double cosine = 0;
        for (int i = 0; i < precoders.size(); i++) {
            if (i == 0 || precoders.get(i) != precoders.get(i - 1)) {
                cosine = cosineOf.applyAsDouble(precoders.get(i));
            }
            sum += cosine;
        }
        return sum / precoders.size();
    }
}
