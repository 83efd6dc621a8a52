package csiloop.bs.cell;

import csiloop.link.Payloads;
import csiloop.radio.Band;
import csiloop.radio.Grid;
import csiloop.v1.Allocation;
import csiloop.v1.TransportBlock;
import java.util.List;
import org.ejml.data.ZMatrixRMaj;

/**
 * One block on the air, as its HARQ process remembers it.
 *
 * @param subbands rising
 * @param precoders for each frequency sample of the grid
 */
record Transmission(List<Integer> subbands, List<ZMatrixRMaj> precoders, TransportBlock block) {
    int rank() {
        return block.getLayers();
    }

    /** The same block on the same subbands, once more. */
    Transmission repeated(List<ZMatrixRMaj> newPrecoders) {
        return new Transmission(
                subbands,
                newPrecoders,
                block.toBuilder()
                        .setRetransmission(block.getRetransmission() + 1)
                        .build());
    }

    Allocation toMessage(int cell, int ue, Grid grid) {
        Allocation.Builder allocation =
                Allocation.newBuilder().setCell(cell).setUe(ue).setRank(rank()).addBlocks(block);
        for (int subband : subbands) {
            Band band = grid.subbands().get(subband);
            int first = band.first();
            for (int end = first + 1; end <= band.end(); end++) {
                if (end == band.end() || precoders.get(end) != precoders.get(first)) {
                    allocation.addSpans(Payloads.span(new Band(first, end), precoders.get(first)));
                    first = end;
                }
            }
        }
        return allocation.build();
    }
}
