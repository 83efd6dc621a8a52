package csiloop.bs.cell;

import csiloop.link.EffectiveSinr;
import csiloop.report.Csi;
import csiloop.v1.TransportBlock;
import java.util.List;

/**
 * Has the last word on the MCS of each new block. It is told only what the cell knows. All cells of a run share one, and it may
 * depend on the order of its calls, so those cells must be stepped one after the other.
 */
public interface McsPolicy {
    /**
     * A block that has its UE, subbands and layers.
     *
     * @param planned as the outer loop would send it
     * @param shared those of its subbands that other UEs have too
     * @param predicted the SINR of each of its frequency samples, without the outer loop's offset
     * @param countsLeakage whether its outcome moves the estimate {@code leakageDb} before it moves the offset
     * @param waitingBits in the UE's queue, before any block of this subframe is filled
     */
    record NewBlock(
            int subframe,
            int ue,
            Csi csi,
            TransportBlock planned,
            List<Integer> subbands,
            List<Integer> shared,
            EffectiveSinr predicted,
            boolean countsLeakage,
            double leakageDb,
            long waitingBits) {}

    /** The block to send, and how much more SINR it needs than the planned one. */
    record Decision(TransportBlock block, double abovePlannedDb) {}

    Decision decide(NewBlock block);

    /** Takes each allocation at its time of feedback, and at the end of a drop those that are left. */
    void answered(SentAllocation allocation);
}
