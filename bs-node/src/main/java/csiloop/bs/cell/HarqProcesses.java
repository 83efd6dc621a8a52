package csiloop.bs.cell;

import csiloop.bs.traffic.Backlog;
import csiloop.link.Harq;
import csiloop.v1.Allocation;
import csiloop.v1.Outcome;
import csiloop.v1.TransportBlock;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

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

    /** What a block was sized for, and whether a report has since shown that repeating it would be in vain. */
    private static final class FirstTransmission {
        final int rank;
        final double widebandCqi;
        final LinkAdaptation.Choice choice;
        boolean cancelled;

        FirstTransmission(int rank, double widebandCqi, LinkAdaptation.Choice choice) {
            this.rank = rank;
            this.widebandCqi = widebandCqi;
            this.choice = choice;
        }
    }

    private final Limits limits;
    private final HarqTiming timing;
    private final LinkAdaptation adaptation;
    private final Backlog backlog;

    /** By process. */
    private final @Nullable Unacknowledged[] unacknowledged = new Unacknowledged[Harq.MAX_PROCESSES];

    /** A bit for each process that is among those, or has failed. */
    private long busy;

    /** Oldest first. */
    private final List<Failed> failed = new ArrayList<>();

    /** Two for each process: that of the block that begins at layer 0, and that of the other. */
    private final @Nullable FirstTransmission[] firsts = new FirstTransmission[2 * Harq.MAX_PROCESSES];

    /** The link adaptation learns the outcomes of first transmissions, and the backlog how each block ends. */
    HarqProcesses(Limits limits, HarqTiming timing, LinkAdaptation adaptation, Backlog backlog) {
        this.backlog = backlog;
        this.limits = limits;
        this.timing = timing;
        this.adaptation = adaptation;
    }

    boolean hasFreeProcess() {
        return timing.hasFreeProcess(busy);
    }

    /** The process for a new block, given that one is free. */
    int freeProcess(int subframe) {
        return timing.freeProcess(subframe, busy);
    }

    boolean isIdle() {
        return busy == 0;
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
        unacknowledged[process] = new Unacknowledged(subframe, transmission);
        busy |= 1L << process;
        for (TransportBlock block : transmission.blocks()) {
            if (block.getRetransmission() == 0) {
                firsts[place(process, block)] = new FirstTransmission(
                        transmission.rank(),
                        widebandCqi,
                        adaptation.choice(block.getMcs(), transmission.countsLeakage()));
            }
        }
        return allocation.build();
    }

    /** Takes a new report. */
    void reported(int rank, double widebandCqi) {
        for (int at = 0, end = 2 * (Long.SIZE - Long.numberOfLeadingZeros(busy)); at < end; at++) {
            FirstTransmission first = firsts[at];
            if (first != null) {
                first.cancelled |= reaches(first.rank - rank, limits.cancelRankDrop)
                        || reaches(first.widebandCqi - widebandCqi, limits.cancelCqiDrop);
            }
        }
        for (Failed each : failed.isEmpty() ? failed : List.copyOf(failed)) {
            if (each.transmission.blocks().stream().allMatch(block -> first(each.process, block).cancelled)) {
                failed.removeIf(other -> other.process == each.process);
                busy &= ~(1L << each.process);
                each.transmission.blocks().forEach(block -> backlog.giveBack(each.process, block.getFirstLayer()));
            }
        }
    }

    private FirstTransmission first(int process, TransportBlock block) {
        return Objects.requireNonNull(firsts[place(process, block)]);
    }

    private static int place(int process, TransportBlock block) {
        return 2 * process + Math.min(1, block.getFirstLayer());
    }

    private static boolean reaches(double drop, int limit) {
        return limit > 0 && drop >= limit - 1e-9;
    }

    /** Takes an allocation whose time of feedback is this subframe. A block without an outcome is not sent again. */
    void acknowledge(int subframe, SentAllocation answered) {
        int process = Harq.process(answered.allocation(), answered.subframe());
        Unacknowledged open = unacknowledged[process];
        if (open == null || open.subframe != answered.subframe()) {
            // It is from before a restart.
            return;
        }
        unacknowledged[process] = null;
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
        if (again.isEmpty()) {
            busy &= ~(1L << process);
        } else {
            failed.add(
                    new Failed(process, subframe, new Transmission(sent.subbands(), sent.precoders(), again, false)));
        }
    }
}
