package csiloop.lab.conform.bs;

import csiloop.lab.conform.rig.CaseFailure;
import csiloop.link.Harq;
import csiloop.link.Payloads;
import csiloop.radio.Grid;
import csiloop.report.Csi;
import csiloop.v1.Allocation;
import csiloop.v1.Downlink;
import csiloop.v1.Outcome;
import csiloop.v1.PrecodedSpan;
import csiloop.v1.TransportBlock;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.ejml.data.ZMatrixRMaj;

/** Holds each allocation against the newest report that the BS may use, or against the block that it must send again. */
final class AllocationCheck {
    /** Float32 rounding is about a thousandth of this. */
    private static final double PRECODER_TOLERANCE = 1e-4;

    private final Grid grid;
    private final int maxRetransmissions;

    /** By the subframe in which it must be sent again. */
    private final Map<Integer, Allocation> failed = new HashMap<>();

    /** With retransmissions, the scheme must have one codeword. */
    AllocationCheck(Grid grid, int maxRetransmissions) {
        this.grid = grid;
        this.maxRetransmissions = maxRetransmissions;
    }

    /** The entry is a report's subframe and what the BS knows after it. Returns the outcomes to send. */
    List<Outcome> check(Downlink downlink, Optional<Map.Entry<Integer, Csi>> known) {
        int subframe = downlink.getSubframe();
        Allocation repeated = failed.remove(subframe);
        List<Integer> samples = repeated != null
                ? samples(repeated)
                : known.map(entry -> samples(entry.getValue())).orElse(List.of());
        String basis = repeated != null
                ? "the block that failed in subframe " + (subframe - Harq.ROUND_TRIP_SUBFRAMES)
                : known.map(entry -> "the report on subframe " + entry.getKey()).orElse("no usable report");
        UnaryOperator<String> place = field -> CaseFailure.place(subframe, field) + ", given " + basis;
        CaseFailure.requireEqual(
                place.apply("allocations (their UEs)"),
                samples.isEmpty() ? List.of() : List.of(0),
                downlink.getAllocationsList().stream().map(Allocation::getUe).toList());
        if (samples.isEmpty()) {
            return List.of();
        }
        Allocation sent = downlink.getAllocations(0);
        CaseFailure.requireEqual(place.apply("spans (their samples)"), samples, samples(sent));
        if (repeated != null) {
            CaseFailure.requireEqual(place.apply("rank"), repeated.getRank(), sent.getRank());
            CaseFailure.requireEqual(place.apply("blocks"), blocks(repeated, 1), blocks(sent, 0));
        } else {
            checkPrecoders(sent, known.orElseThrow().getValue(), place);
            checkBlocks(sent, known.orElseThrow().getValue(), place);
        }
        // The blocks of one process always fail, and so use up their retransmissions.
        boolean decoded = subframe % 5 != 0 && subframe % Harq.ROUND_TRIP_SUBFRAMES != 3;
        if (!decoded && sent.getBlocks(0).getRetransmission() < maxRetransmissions) {
            failed.put(subframe + Harq.ROUND_TRIP_SUBFRAMES, sent);
        }
        return IntStream.range(0, sent.getBlocksCount())
                .mapToObj(block ->
                        Outcome.newBuilder().setBlock(block).setDecoded(decoded).build())
                .toList();
    }

    private static void checkPrecoders(Allocation sent, Csi csi, UnaryOperator<String> place) {
        CaseFailure.requireEqual(place.apply("rank"), csi.rank(), sent.getRank());
        for (PrecodedSpan span : sent.getSpansList()) {
            for (int sample = span.getFirstSample();
                    sample < Payloads.band(span).end();
                    sample++) {
                ZMatrixRMaj wanted = csi.precoders().get(sample);
                String at = " of sample " + sample + ")";
                CaseFailure.requireEqual(
                        place.apply("precoder (the length" + at), wanted.getDataLength(), span.getPrecoderCount());
                for (int i = 0; i < span.getPrecoderCount(); i++) {
                    if (!(Math.abs(span.getPrecoder(i) - wanted.data[i]) <= PRECODER_TOLERANCE)) {
                        throw CaseFailure.of(
                                place.apply("precoder (number " + i + at),
                                CaseFailure.number(wanted.data[i]),
                                CaseFailure.number(span.getPrecoder(i)));
                    }
                }
            }
        }
    }

    private static void checkBlocks(Allocation sent, Csi csi, UnaryOperator<String> place) {
        CaseFailure.requireEqual(
                place.apply("blocks (their count)"), csi.codewords().size(), sent.getBlocksCount());
        for (int i = 0; i < sent.getBlocksCount(); i++) {
            TransportBlock block = sent.getBlocks(i);
            String name = "blocks[" + i + "].";
            CaseFailure.requireEqual(
                    place.apply(name + "first_layer"), csi.codewords().get(i).first(), block.getFirstLayer());
            CaseFailure.requireEqual(
                    place.apply(name + "layers"), csi.codewords().get(i).count(), block.getLayers());
            CaseFailure.requireEqual(place.apply(name + "retransmission"), 0, block.getRetransmission());
            IntSummaryStatistics cqis =
                    Arrays.stream(csi.cqiOf(i)).filter(cqi -> cqi > 0).summaryStatistics();
            CaseFailure.require(
                    block.getMcs() >= cqis.getMin() && block.getMcs() <= cqis.getMax(),
                    place.apply(name + "mcs"),
                    cqis.getMin() + " to " + cqis.getMax(),
                    block.getMcs());
            CaseFailure.require(block.getBits() > 0, place.apply(name + "bits"), "some", block.getBits());
        }
    }

    private List<Integer> samples(Csi csi) {
        return IntStream.range(0, grid.subbands().size())
                .filter(subband -> csi.cqi()[subband] > 0)
                .mapToObj(grid.subbands()::get)
                .flatMap(band -> IntStream.range(band.first(), band.end()).boxed())
                .toList();
    }

    /** No more than one past what the grid has, whatever the spans claim. */
    private List<Integer> samples(Allocation allocation) {
        List<Integer> samples = new ArrayList<>();
        for (PrecodedSpan span : allocation.getSpansList()) {
            for (int i = 0;
                    Integer.compareUnsigned(i, span.getSamples()) < 0 && samples.size() <= grid.samples();
                    i++) {
                samples.add(span.getFirstSample() + i);
            }
        }
        return samples;
    }

    private static List<String> blocks(Allocation allocation, int laterBy) {
        return allocation.getBlocksList().stream()
                .map(block -> "retransmission " + (block.getRetransmission() + laterBy) + " of " + block.getBits()
                        + " bits at MCS " + block.getMcs() + " on " + block.getLayers() + " layers")
                .toList();
    }
}
