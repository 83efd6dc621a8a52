package csiloop.bs.cell;

import csiloop.bs.traffic.Backlog;
import csiloop.link.Harq;
import csiloop.v1.Allocation;
import csiloop.v1.Outcome;
import csiloop.v1.TransportBlock;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalInt;

/** One UE's HARQ processes: which one a block takes, when its outcome counts, and whether a failed block is sent again. */
final class HarqProcesses {
    /**
     * When to give a block up.
     *
     * @param cancelRankDrop how far a newer report's rank must lie below the block's to cancel its retransmissions; 0 for
     *     never
     * @param cancelCqiDrop the same for the wideband CQI, against that at the block's first transmission
     */
    record Limits(int maxRetransmissions, int cancelRankDrop, int cancelCqiDrop) {}

    /** Blocks that wait to be sent again on their process, since this subframe. */
    record Failed(int process, int sinceSubframe, Transmission transmission) {}

    /** Blocks whose time of feedback has not come. */
    private record Unacknowledged(int subframe, Transmission transmission) {}

    /** A process, and the first layer of one of its blocks. */
    private record BlockId(int process, int firstLayer) {}

    /** What a block was sized for, and whether a report has since shown that repeating it would be in vain. */
    private record FirstTransmission(int rank, double widebandCqi, LinkAdaptation.Choice choice, boolean cancelled) {}

    private final Limits limits;
    private final HarqTiming timing;
    private final LinkAdaptation adaptation;
    private final Backlog backlog;

    /** By process. */
    private final Map<Integer, Unacknowledged> unacknowledged = new HashMap<>();

    /** Oldest first. */
    private final List<Failed> failed = new ArrayList<>();

    private final Map<BlockId, FirstTransmission> firsts = new HashMap<>();

    /** The link adaptation learns the outcomes of first transmissions, and the backlog how each block ends. */
    HarqProcesses(Limits limits, HarqTiming timing, LinkAdaptation adaptation, Backlog backlog) {
        this.backlog = backlog;
        this.limits = limits;
        this.timing = timing;
        this.adaptation = adaptation;
    }

    /** The process for a new block, if one is free. */
    OptionalInt freeProcess(int subframe) {
        return timing.freeProcess(
                subframe,
                process -> unacknowledged.containsKey(process)
                        || failed.stream().anyMatch(each -> each.process == process));
    }

    boolean isIdle() {
        return unacknowledged.isEmpty() && failed.isEmpty();
    }

    /** Those that wait to be sent again, oldest first. */
    List<Failed> failed() {
        return failed;
    }

    /** Puts a transmission on a process. Returns its allocation, which names that process and the time of its feedback. */
    Allocation send(
            int subframe, int process, Transmission transmission, Allocation.Builder allocation, double widebandCqi) {
        allocation.setHarqProcess(process).setFeedbackSubframe(timing.feedbackSubframe(subframe));
        failed.removeIf(each -> each.process == process);
        unacknowledged.put(process, new Unacknowledged(subframe, transmission));
        for (TransportBlock block : transmission.blocks()) {
            if (block.getRetransmission() == 0) {
                firsts.put(
                        new BlockId(process, block.getFirstLayer()),
                        new FirstTransmission(
                                transmission.rank(),
                                widebandCqi,
                                adaptation.choice(block.getMcs(), transmission.countsLeakage()),
                                false));
            }
        }
        return allocation.build();
    }

    /** Takes a new report. */
    void reported(int rank, double widebandCqi) {
        firsts.replaceAll((id, first) -> reaches(first.rank - rank, limits.cancelRankDrop)
                        || reaches(first.widebandCqi - widebandCqi, limits.cancelCqiDrop)
                ? new FirstTransmission(first.rank, first.widebandCqi, first.choice, true)
                : first);
        for (Failed each : failed.isEmpty() ? failed : List.copyOf(failed)) {
            if (each.transmission.blocks().stream().allMatch(block -> first(each.process, block).cancelled)) {
                failed.removeIf(other -> other.process == each.process);
                each.transmission.blocks().forEach(block -> backlog.giveBack(each.process, block.getFirstLayer()));
            }
        }
    }

    private FirstTransmission first(int process, TransportBlock block) {
        return Objects.requireNonNull(firsts.get(new BlockId(process, block.getFirstLayer())));
    }

    private static boolean reaches(double drop, int limit) {
        return limit > 0 && drop >= limit - 1e-9;
    }

    /** Takes an allocation whose time of feedback is this subframe. A block without an outcome is not sent again. */
    void acknowledge(int subframe, SentAllocation answered) {
        int process = Harq.process(answered.allocation(), answered.subframe());
        Unacknowledged open = unacknowledged.get(process);
        if (open == null || open.subframe != answered.subframe()) {
            // It is from before a restart.
            return;
        }
        unacknowledged.remove(process);
        Transmission sent = open.transmission;
        List<TransportBlock> again = new ArrayList<>();
        if (answered.outcomes().isEmpty()) {
            sent.blocks().forEach(block -> backlog.giveBack(process, block.getFirstLayer()));
        }
        for (Outcome outcome : answered.outcomes()) {
            TransportBlock block = sent.blocks().get(outcome.getBlock());
            FirstTransmission first = first(process, block);
            if (block.getRetransmission() == 0) {
                adaptation.learn(first.choice, outcome.getDecoded());
            }
            if (outcome.getDecoded()) {
                backlog.deliver(process, block.getFirstLayer(), open.subframe);
            } else if (block.getRetransmission() < limits.maxRetransmissions && !first.cancelled) {
                again.add(block.toBuilder()
                        .setRetransmission(block.getRetransmission() + 1)
                        .build());
            } else {
                backlog.giveBack(process, block.getFirstLayer());
            }
        }
        if (!again.isEmpty()) {
            failed.add(
                    new Failed(process, subframe, new Transmission(sent.subbands(), sent.precoders(), again, false)));
        }
    }
}
