package csiloop.lab.conform.bs;

import csiloop.lab.conform.rig.CaseFailure;
import csiloop.lab.conform.rig.Trial;
import csiloop.link.Harq;
import csiloop.link.Mcs;
import csiloop.link.NrTables;
import csiloop.link.Payloads;
import csiloop.radio.Grid;
import csiloop.report.Csi;
import csiloop.settings.Numerology;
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
    private final Numerology numerology;
    private final Optional<NrTables> nr;
    private final int maxRetransmissions;

    /** By the subframe in which it must be sent again, or on an NR carrier by its process. */
    private final Map<Integer, Allocation> failed = new HashMap<>();

    /** On an NR carrier, by process: the feedback subframe of its last block. */
    private final Map<Integer, Integer> busyUntil = new HashMap<>();

    /** With retransmissions, the scheme must have one codeword. */
    AllocationCheck(Trial trial, int maxRetransmissions) {
        grid = trial.grid();
        numerology = trial.numerology();
        nr = trial.cqiTable().nr();
        this.maxRetransmissions = maxRetransmissions;
    }

    /** The entry is a report's subframe and what the BS knows after it. Returns the outcomes to send. */
    List<Outcome> check(Downlink downlink, Optional<Map.Entry<Integer, Csi>> known) {
        int subframe = downlink.getSubframe();
        if (NrTables.pdschSymbols(numerology, subframe) == 0) {
            CaseFailure.requireEqual(
                    CaseFailure.place(subframe, "allocations (their count)") + ", given a slot without a PDSCH",
                    0,
                    downlink.getAllocationsCount());
            return List.of();
        }
        Allocation repeated = nr.isEmpty()
                ? failed.remove(subframe)
                : downlink.getAllocationsCount() > 0 ? failed.remove(process(downlink)) : null;
        List<Integer> samples = repeated != null
                ? samples(repeated)
                : known.map(entry -> samples(entry.getValue())).orElse(List.of());
        String basis = repeated != null
                ? "the block that failed in "
                        + (nr.isEmpty()
                                ? "subframe " + (subframe - Harq.ROUND_TRIP_SUBFRAMES)
                                : "process " + process(downlink))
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
            nr.ifPresent(tables -> checkNrFormats(sent, subframe, samples.size(), tables, place));
        }
        if (nr.isPresent()) {
            checkNrTiming(downlink, place);
        }
        // The blocks of one process always fail, and so use up their retransmissions.
        boolean decoded = subframe % 5 != 0 && subframe % Harq.ROUND_TRIP_SUBFRAMES != 3;
        if (!decoded && sent.getBlocks(0).getRetransmission() < maxRetransmissions) {
            failed.put(nr.isEmpty() ? subframe + Harq.ROUND_TRIP_SUBFRAMES : process(downlink), sent);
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

    private static int process(Downlink downlink) {
        Allocation sent = downlink.getAllocations(0);
        return sent.hasHarqProcess() ? sent.getHarqProcess() : Harq.process(downlink.getSubframe());
    }

    private void checkNrTiming(Downlink downlink, UnaryOperator<String> place) {
        int subframe = downlink.getSubframe();
        Allocation sent = downlink.getAllocations(0);
        int symbols = sent.getBlocks(0).getSymbols();
        int room = NrTables.pdschSymbols(numerology, subframe);
        CaseFailure.require(symbols > 0 && symbols <= room, place.apply("blocks[0].symbols"), "1 to " + room, symbols);
        int freeFrom = busyUntil.getOrDefault(process(downlink), 0);
        CaseFailure.require(
                subframe >= freeFrom,
                place.apply("harq_process"),
                "a process whose outcome has arrived",
                process(downlink) + ", which is busy until subframe " + freeFrom);
        busyUntil.put(process(downlink), sent.getFeedbackSubframe());
        int ackSlot = sent.getFeedbackSubframe() - 1;
        CaseFailure.require(
                ackSlot > subframe && numerology.nextUplink(ackSlot) == ackSlot,
                place.apply("feedback_subframe"),
                "the slot after a later uplink slot",
                sent.hasFeedbackSubframe() ? Integer.toUnsignedString(sent.getFeedbackSubframe()) : "none");
    }

    /** For new blocks, whose {@code mcs} has been found to be a CQI level. */
    private void checkNrFormats(Allocation sent, int subframe, int prbs, NrTables tables, UnaryOperator<String> place) {
        for (int i = 0; i < sent.getBlocksCount(); i++) {
            TransportBlock block = sent.getBlocks(i);
            String name = "blocks[" + i + "].";
            List<Integer> fitting = indicesNear(tables, block.getMcs());
            CaseFailure.require(
                    block.hasNrMcs() && fitting.contains(block.getNrMcs()),
                    place.apply(name + "nr_mcs"),
                    "one of " + fitting + " for CQI " + block.getMcs(),
                    block.hasNrMcs() ? block.getNrMcs() : "none");
            CaseFailure.requireEqual(
                    place.apply(name + "symbols"), NrTables.pdschSymbols(numerology, subframe), block.getSymbols());
            CaseFailure.requireEqual(
                    place.apply(name + "bits"),
                    tables.format(block.getNrMcs(), prbs, block.getSymbols(), block.getLayers())
                            .bits(),
                    block.getBits());
        }
    }

    /** The MCS indices that have the modulation of a CQI level, and an efficiency from the level below it to the one above. */
    private static List<Integer> indicesNear(NrTables tables, int level) {
        List<Mcs> cqis = tables.cqis();
        double least = level > 1 ? cqis.get(level - 2).efficiency() : 0;
        double most = level < cqis.size() ? cqis.get(level).efficiency() : Double.POSITIVE_INFINITY;
        return IntStream.range(0, tables.mcs().size())
                .filter(index -> {
                    Mcs mcs = tables.mcs().get(index);
                    return mcs.modulation() == cqis.get(level - 1).modulation()
                            && mcs.efficiency() >= least
                            && mcs.efficiency() <= most;
                })
                .boxed()
                .toList();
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
