package csiloop.record;

import com.fasterxml.jackson.databind.node.ObjectNode;
import csiloop.radio.Carrier;
import csiloop.v1.Allocation;
import csiloop.v1.PrecodedSpan;
import csiloop.v1.TransportBlock;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** What the blocks sent in the span delivered. */
final class DownlinkTally {
    private static final double EDGE_SHARE = 0.05;

    private final Counts counts;
    private final Carrier carrier;
    private final long[] bitsByUe;
    private final long[] dropBitsByUe;
    private final int[] usersBySample;
    private final Shares shares = new Shares();
    private final List<Double> userEfficiencies = new ArrayList<>();
    private int dropSubframes;

    DownlinkTally(Counts counts, Carrier carrier, int ues) {
        this.counts = counts;
        this.carrier = carrier;
        bitsByUe = new long[ues];
        dropBitsByUe = new long[ues];
        usersBySample = new int[carrier.grid().samples()];
    }

    void subframe(List<Allocation> allocations) {
        counts.add(Count.SUBFRAMES, 1);
        dropSubframes++;
        Arrays.fill(usersBySample, 0);
        for (Allocation allocation : allocations) {
            for (PrecodedSpan span : allocation.getSpansList()) {
                for (int i = 0; i < span.getSamples(); i++) {
                    usersBySample[span.getFirstSample() + i]++;
                }
            }
        }
        Arrays.stream(usersBySample).forEach(shares::add);
    }

    void block(int ue, TransportBlock block, boolean decoded) {
        boolean first = block.getRetransmission() == 0;
        counts.add(first ? Count.NEW_BLOCKS : Count.RETRANSMISSIONS, 1);
        if (decoded) {
            counts.add(Count.DELIVERED_BITS, block.getBits());
            bitsByUe[ue] += block.getBits();
            dropBitsByUe[ue] += block.getBits();
        } else if (first) {
            counts.add(Count.NEW_BLOCKS_FAILED, 1);
        }
    }

    void endDrop() {
        if (dropSubframes > 0) {
            Arrays.stream(dropBitsByUe)
                    .forEach(bits -> userEfficiencies.add(bits * 1000.0 / dropSubframes / carrier.bandwidthHz()));
        }
        Arrays.fill(dropBitsByUe, 0);
        dropSubframes = 0;
    }

    long deliveredBits(int ue) {
        return bitsByUe[ue];
    }

    void write(ObjectNode json) {
        double throughputBps = counts.get(Count.DELIVERED_BITS) * 1000.0 / (double) counts.get(Count.SUBFRAMES);
        double failed = (double) counts.get(Count.NEW_BLOCKS_FAILED) / (double) counts.get(Count.NEW_BLOCKS);
        json.put("delivered_bits", counts.get(Count.DELIVERED_BITS))
                .put("throughput_bps", Json.number(throughputBps))
                .put("cell_spectral_efficiency", Json.number(throughputBps / carrier.bandwidthHz()))
                .put("edge_spectral_efficiency", Json.number(edgeEfficiency()))
                .put("first_tx_bler", Json.number(failed))
                .put("new_blocks", counts.get(Count.NEW_BLOCKS))
                .put("retransmissions", counts.get(Count.RETRANSMISSIONS));
        shares.write(json.putArray("coscheduled_share"));
    }

    /** The 5th percentile over the UEs of all drops, interpolated linearly between order statistics. */
    private double edgeEfficiency() {
        if (userEfficiencies.isEmpty()) {
            return Double.NaN;
        }
        List<Double> sorted = userEfficiencies.stream().sorted().toList();
        double position = EDGE_SHARE * (sorted.size() - 1);
        double below = sorted.get((int) position);
        return below + (position % 1) * (sorted.get((int) Math.ceil(position)) - below);
    }
}
