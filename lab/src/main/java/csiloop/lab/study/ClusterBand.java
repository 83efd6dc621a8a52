package csiloop.lab.study;

import csiloop.codebook.Codebook;
import csiloop.codebook.Codebooks;
import csiloop.lab.plot.Csv;
import csiloop.math.Matrices;
import csiloop.radio.Band;
import csiloop.radio.Grid;
import csiloop.radio.Response;
import csiloop.report.differential.DifferentialCode;
import csiloop.report.differential.SpanRule;
import csiloop.settings.Settings;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.ejml.data.Complex_F64;
import org.ejml.data.ZMatrixRMaj;
import org.ejml.dense.row.CommonOps_ZDRM;

/** Subcarriers of 48.8 kHz in clusters of eight, with an exponential delay profile, and the ways to precode across them. */
record ClusterBand(Study.Conditions conditions, int clusters, int spreadNs) {
    static final int CLUSTER = 8;

    private static final double SPACING_HZ = 100e6 / 2048;

    /** Gives a rank-2 precoder for each subcarrier. */
    interface Precoding {
        List<ZMatrixRMaj> precoders(Response h, double noise);
    }

    List<Response> channels(int count) {
        return feedback(
                        CLUSTER,
                        "feedback.codebook=ideal",
                        "channel.model=exponential",
                        "channel.delay_spread=" + spreadNs + "ns")
                .channels(1, count);
    }

    /** Both ends know rho, which is the magnitude of the true correlation. */
    Precoding differential(int firstBits, int stepBits, String rule) {

        return feedback(
                CLUSTER,
                "feedback.mode=differential",
                "feedback.codebook=" + packing(firstBits),
                "feedback.step_codebook=euclid-4x2-" + stepBits + "bit",
                "feedback.rho=" + Csv.number(correlation().getMagnitude()),
                "feedback.selection=" + rule)::precoders;
    }

    /** With the paper's complex rho. No report format has that, so this is the UE's search alone. */
    Precoding complexDifferential(int firstBits, int stepBits, SpanRule rule) {
        DifferentialCode code = new DifferentialCode(
                codebook(packing(firstBits)), codebook("euclid-4x2-" + stepBits + "bit"), 2, correlation());
        List<Band> bands =
                Grid.uniform(clusters * CLUSTER * SPACING_HZ, clusters, CLUSTER).subbands();
        return (h, noise) -> {
            List<ZMatrixRMaj> first = bands.stream()
                    .map(band -> InstantFeedback.matrix(h, band.first()))
                    .toList();
            return DifferentialCode.precoders(code.search(first, noise, rule).states(), bands, true);
        };
    }

    /** That of the delay profile over one cluster: 1 / (1 + j 2 pi K df tau). */
    private Complex_F64 correlation() {
        double x = 2 * Math.PI * CLUSTER * SPACING_HZ * spreadNs * 1e-9;
        return new Complex_F64(1 / (1 + x * x), -x / (1 + x * x));
    }

    private static Codebook codebook(String name) {
        return (Codebook) Codebooks.named(name, OptionalInt.of(4), Settings.empty());
    }

    /** Two of the bits are for the phase. */
    Precoding interpolation(int bits, String rule) {
        return feedback(
                CLUSTER,
                "feedback.mode=interpolated",
                "feedback.codebook=" + packing(bits - 2),
                "feedback.selection=" + rule)::precoders;
    }

    /** The UE is shown only one subcarrier of each cluster, at this offset. */
    Precoding clustering(int bits, String rule, int offset) {
        InstantFeedback feedback = feedback(1, "feedback.codebook=" + packing(bits), "feedback.selection=" + rule);
        return (h, noise) -> {
            List<ZMatrixRMaj> chosen = feedback.precoders(comb(h, offset), noise);
            return IntStream.range(0, h.samples())
                    .mapToObj(k -> chosen.get(k / CLUSTER))
                    .toList();
        };
    }

    /** Unquantised eigenvectors for every subcarrier. */
    Precoding ideal() {
        InstantFeedback feedback = feedback(1, "feedback.codebook=ideal", "feedback.ranks=2");
        return (h, noise) -> {
            List<List<ZMatrixRMaj>> byOffset = IntStream.range(0, CLUSTER)
                    .mapToObj(offset -> feedback.precoders(comb(h, offset), noise))
                    .toList();
            return IntStream.range(0, h.samples())
                    .mapToObj(k -> byOffset.get(k % CLUSTER).get(k / CLUSTER))
                    .toList();
        };
    }

    /** The first two antennas. */
    static Precoding none() {
        ZMatrixRMaj w = Matrices.normalised(Matrices.firstColumns(CommonOps_ZDRM.identity(4), 2));
        return (h, noise) -> Collections.nCopies(h.samples(), w);
    }

    private static String packing(int bits) {
        return "chordal-4x2-" + bits + "bit";
    }

    private Response comb(Response h, int offset) {
        return Response.of(IntStream.range(0, clusters)
                .mapToObj(m -> InstantFeedback.matrix(h, m * CLUSTER + offset))
                .toList());
    }

    private InstantFeedback feedback(int samplesPerCluster, String... keys) {
        List<String> all = new ArrayList<>(List.of(
                "carrier.bandwidth=" + Csv.number(clusters * CLUSTER * SPACING_HZ / 1e6) + "MHz",
                "carrier.occupied=1",
                "carrier.subbands=" + clusters,
                "carrier.samples_per_subband=" + samplesPerCluster));
        all.addAll(List.of(keys));
        return new InstantFeedback(conditions, all);
    }
}
