package csiloop.bs.record;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import csiloop.air.UeRadio;
import csiloop.node.Json;
import csiloop.radio.Carrier;
import csiloop.v1.Allocation;
import csiloop.v1.PrecodedSpan;
import csiloop.v1.TransportBlock;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** What the blocks sent in the span delivered. */
final class DownlinkTally {
    private static final int EDGE_PERCENTILE = 5;

    private final Counts counts;
    private final Carrier carrier;
    private final List<UeRadio> ues;
    private final long cells;
    private final Function<Integer, int[]> newUsers;
    private final Shares shares = new Shares();
    private final List<Drop> drops = new ArrayList<>();
    private Drop current = new Drop();

    /** For each cell, how many UEs share each frequency sample. They are all 0 between subframes. */
    private final Map<Integer, int[]> usersByCell = new HashMap<>();

    private static final class Drop {
        long subframes;
        final Map<Integer, Long> bitsByUe = new HashMap<>();

        long bits(int ue) {
            return bitsByUe.getOrDefault(ue, 0L);
        }
    }

    DownlinkTally(Counts counts, Carrier carrier, List<UeRadio> ues) {
        this.counts = counts;
        newUsers = cell -> new int[carrier.grid().samples()];
        this.carrier = carrier;
        this.ues = ues;
        cells = ues.stream().map(UeRadio::cell).distinct().count();
    }

    void subframe(List<Allocation> allocations) {
        counts.add(Count.SUBFRAMES, 1);
        current.subframes++;
        for (Allocation allocation : allocations) {
            int[] users = usersByCell.computeIfAbsent(allocation.getCell(), newUsers);
            for (int number = 0; number < allocation.getSpansCount(); number++) {
                PrecodedSpan span = allocation.getSpans(number);
                for (int i = 0; i < span.getSamples(); i++) {
                    users[span.getFirstSample() + i]++;
                }
            }
        }
        for (int[] users : usersByCell.values()) {
            for (int count : users) {
                shares.add(count);
            }
            Arrays.fill(users, 0);
        }
    }

    void block(int ue, TransportBlock block, boolean decoded) {
        boolean first = block.getRetransmission() == 0;
        counts.add(first ? Count.NEW_BLOCKS : Count.RETRANSMISSIONS, 1);
        if (decoded) {
            long payloadBits = (long) block.getBits() - block.getPaddingBits();
            counts.add(Count.DELIVERED_BITS, payloadBits);
            current.bitsByUe.merge(ue, payloadBits, Long::sum);
        } else if (first) {
            counts.add(Count.NEW_BLOCKS_FAILED, 1);
        }
    }

    void endDrop() {
        if (current.subframes > 0) {
            drops.add(current);
        }
        current = new Drop();
    }

    /** The frequency samples that carried a block, over all cells and subframes. */
    long usedResources() {
        return shares.used();
    }

    int drops() {
        return drops.size();
    }

    long deliveredBits(int ue) {
        return drops.stream().mapToLong(drop -> drop.bits(ue)).sum();
    }

    /** With the drop that is under way. */
    long deliveredBitsSoFar(int ue) {
        return deliveredBits(ue) + current.bits(ue);
    }

    /** For each drop, its measured subframes and the bits of each UE, in the order of the summary's UEs. */
    void writeDrops(ArrayNode json) {
        for (Drop drop : drops) {
            ArrayNode bits = json.addObject().put("subframes", drop.subframes).putArray("delivered_bits");
            ues.forEach(ue -> bits.add(drop.bits(ue.id())));
        }
    }

    ObjectNode state() {
        ObjectNode state = JsonNodeFactory.instance.objectNode();
        state.set("shares", shares.state());
        ues.stream().map(UeRadio::id).forEach(state.putArray("ues")::add);
        writeDrops(state.putArray("drops"));
        return state;
    }

    /** Hosts run the same subframes side by side, so those are not added up. */
    void absorb(JsonNode state) {
        shares.absorb(state.path("shares"));
        for (int d = 0; d < state.path("drops").size(); d++) {
            if (d == drops.size()) {
                drops.add(new Drop());
            }
            Drop drop = drops.get(d);
            JsonNode part = state.path("drops").path(d);
            long more = Math.max(0, part.path("subframes").asLong() - drop.subframes);
            drop.subframes += more;
            counts.add(Count.SUBFRAMES, more);
            for (int i = 0; i < state.path("ues").size(); i++) {
                drop.bitsByUe.put(
                        state.path("ues").path(i).asInt(),
                        part.path("delivered_bits").path(i).asLong());
            }
        }
    }

    void write(ObjectNode json) {
        double throughputBps =
                carrier.numerology().perSecond(counts.get(Count.DELIVERED_BITS), counts.get(Count.SUBFRAMES));
        double failed = (double) counts.get(Count.NEW_BLOCKS_FAILED) / (double) counts.get(Count.NEW_BLOCKS);
        json.put("delivered_bits", counts.get(Count.DELIVERED_BITS))
                .put("throughput_bps", Json.number(throughputBps))
                .put("cell_spectral_efficiency", Json.number(throughputBps / (double) cells / carrier.bandwidthHz()))
                .put("edge_spectral_efficiency", Json.number(edgeEfficiency()))
                .put("first_tx_bler", Json.number(failed))
                .put("new_blocks", counts.get(Count.NEW_BLOCKS))
                .put("retransmissions", counts.get(Count.RETRANSMISSIONS));
        shares.write(json.putArray("coscheduled_share"));
    }

    /** The 5th percentile over the UEs of all drops. */
    private double edgeEfficiency() {
        double[] efficiencies = drops.stream()
                .flatMapToDouble(drop -> ues.stream()
                        .mapToDouble(ue -> carrier.numerology().perSecond(drop.bits(ue.id()), drop.subframes)
                                / carrier.bandwidthHz()))
                .toArray();
        return Percentiles.of(efficiencies, EDGE_PERCENTILE);
    }
}
