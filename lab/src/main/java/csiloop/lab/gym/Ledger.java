package csiloop.lab.gym;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import csiloop.bs.cell.SentAllocation;
import csiloop.v1.Allocation;
import csiloop.v1.Outcome;
import csiloop.v1.TransportBlock;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** The blocks of one episode, and what their ACKs have told since the agent last heard of them. */
final class Ledger {
    /** The number of a block that the outer loop sized in the warm-up. */
    static final int OF_WARMUP = -1;

    /** A block's first transmission. Its number is that of the step that chose its MCS. */
    record Sent(int number, int subframe, int mcs, double marginDb) {}

    record Ack(Sent block, boolean decoded) {}

    /** The outcomes of a UE's first transmissions, newest first, and how many of them are new. */
    record Recent(List<Ack> acks, int unseen) {}

    /** {@code place} is the subframe of a first transmission, or a HARQ process. */
    private record Key(int ue, int place, int firstLayer) {}

    private final int warmupSubframes;
    private final int keptAcks;
    private final Map<Key, Sent> bySubframe = new HashMap<>();
    private final Map<Key, Sent> byProcess = new HashMap<>();
    private final Map<Integer, Deque<Ack>> recent = new HashMap<>();
    private final Map<Integer, Integer> unseen = new HashMap<>();
    private ArrayNode acks = JsonNodeFactory.instance.arrayNode();

    Ledger(int warmupSubframes, int keptAcks) {
        this.warmupSubframes = warmupSubframes;
        this.keptAcks = keptAcks;
    }

    void sent(int ue, int firstLayer, Sent block) {
        bySubframe.put(new Key(ue, block.subframe, firstLayer), block);
    }

    void answered(SentAllocation answered) {
        Allocation allocation = answered.allocation();
        int ue = allocation.getUe();
        for (Outcome outcome : answered.outcomes()) {
            TransportBlock block = allocation.getBlocks(outcome.getBlock());
            Key process = new Key(ue, allocation.getHarqProcess(), block.getFirstLayer());
            if (block.getRetransmission() == 0) {
                Sent first = Objects.requireNonNull(
                        bySubframe.remove(new Key(ue, answered.subframe(), block.getFirstLayer())));
                byProcess.put(process, first);
                remember(ue, new Ack(first, outcome.getDecoded()));
            }
            // As in a run's summary, a transmission counts by the subframe that it was sent in.
            if (answered.subframe() >= warmupSubframes) {
                Sent first = Objects.requireNonNull(byProcess.get(process));
                acks.addObject()
                        .put("block", first.number)
                        .put("ue", ue)
                        .put("mcs", first.mcs)
                        .put("subframe", answered.subframe())
                        .put("retransmission", block.getRetransmission())
                        .put("decoded", outcome.getDecoded())
                        .put("bits", outcome.getDecoded() ? block.getBits() - block.getPaddingBits() : 0);
            }
        }
    }

    private void remember(int ue, Ack ack) {
        Deque<Ack> own = recent.computeIfAbsent(ue, unused -> new ArrayDeque<>());
        own.addFirst(ack);
        if (own.size() > keptAcks) {
            own.removeLast();
        }
        unseen.merge(ue, 1, Integer::sum);
    }

    Recent takeRecent(int ue) {
        return new Recent(
                List.copyOf(recent.getOrDefault(ue, new ArrayDeque<>())),
                Objects.requireNonNullElse(unseen.remove(ue), 0));
    }

    /** Those of all UEs since the last call, retransmissions included. */
    ArrayNode takeAcks() {
        ArrayNode taken = acks;
        acks = JsonNodeFactory.instance.arrayNode();
        return taken;
    }
}
