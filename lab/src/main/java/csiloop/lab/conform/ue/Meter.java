package csiloop.lab.conform.ue;

import csiloop.lab.conform.rig.CaseFailure;
import csiloop.link.CodewordLayers;
import csiloop.link.CqiTable;
import csiloop.link.EffectiveSinr;
import csiloop.link.Lmmse;
import csiloop.link.ZeroForcing;
import csiloop.math.Logs;
import csiloop.radio.Band;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.ZMatrixRMaj;

/**
 * The CQIs that some precoders deserve, in double precision and apart from any UE's code.
 *
 * @param sinr linear, by sample and then layer
 */
record Meter(CqiTable table, List<double[]> sinr) {
    /** There is a precoder for each sample. The MU-MIMO part of a report is judged by the lower bound of the SINR. */
    static Meter of(CqiTable table, DecodedReport decoded, List<ZMatrixRMaj> precoders, boolean lowerBound) {
        Lmmse receiver = new Lmmse();
        List<ZMatrixRMaj> channels = decoded.channels(decoded.whole());
        return new Meter(
                table,
                IntStream.range(0, channels.size())
                        .mapToObj(i -> lowerBound
                                ? new double[] {
                                    ZeroForcing.lowerBoundSinr(channels.get(i), precoders.get(i), decoded.noise())
                                }
                                : receiver.sinr(channels.get(i), precoders.get(i), decoded.noise()))
                        .toList());
    }

    int rank() {
        return sinr.get(0).length;
    }

    /** The CQI of these layers on a band, with all SINRs raised by {@code shiftDb}. */
    int level(CodewordLayers layers, Band band, double shiftDb) {
        EffectiveSinr effective = new EffectiveSinr();
        for (double[] sample : sinr.subList(band.first(), band.end())) {
            Arrays.stream(sample, layers.first(), layers.first() + layers.count())
                    .forEach(value -> effective.add(value * Logs.fromDb(shiftDb)));
        }
        return table.levelFor(effective);
    }

    /** The CQIs that are within the tolerance. */
    IntStream levels(CodewordLayers layers, Band band) {
        return IntStream.rangeClosed(
                level(layers, band, -Terms.CQI_TOLERANCE_DB), level(layers, band, Terms.CQI_TOLERANCE_DB));
    }

    /** The layers, counted within a codeword, whose mean SINR is within the CQI's tolerance of its highest. */
    IntStream strongest(CodewordLayers layers) {
        double[] sums = IntStream.range(0, layers.count())
                .mapToDouble(layer -> sinr.stream()
                        .mapToDouble(sample -> sample[layers.first() + layer])
                        .sum())
                .toArray();
        double least = Arrays.stream(sums).max().orElseThrow() * Logs.fromDb(-Terms.CQI_TOLERANCE_DB);
        return IntStream.range(0, sums.length).filter(layer -> sums[layer] >= least);
    }

    /** The bits in a resource element that these codewords' CQIs on a band promise. */
    double promise(List<CodewordLayers> codewords, Band band, double shiftDb) {
        return codewords.stream()
                .mapToDouble(layers -> layers.count() * table.efficiency(level(layers, band, shiftDb)))
                .sum();
    }

    /** What a choice promises, with all SINRs raised by so many dB. */
    @FunctionalInterface
    interface Promise {
        double bits(int choice, double shiftDb);
    }

    /** No choice may promise clearly more than the one made, even with the CQI tolerance on the UE's side. */
    static void requireMostPromising(
            String place, String what, List<Integer> choices, int made, double tolerance, Promise promise) {
        double own = promise.bits(made, Terms.CQI_TOLERANCE_DB);
        for (int other : choices) {
            double bits = other == made ? 0 : promise.bits(other, -Terms.CQI_TOLERANCE_DB);
            if (bits > (1 + tolerance) * own) {
                throw CaseFailure.of(
                        place,
                        what + " " + other + ", which promises " + CaseFailure.number(bits) + " bit per element",
                        what + " " + made + ", which promises " + CaseFailure.number(own));
            }
        }
    }
}
