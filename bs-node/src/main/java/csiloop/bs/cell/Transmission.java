package csiloop.bs.cell;

import csiloop.link.Payloads;
import csiloop.radio.Band;
import csiloop.radio.Grid;
import csiloop.v1.Allocation;
import csiloop.v1.TransportBlock;
import java.util.List;
import org.ejml.data.ZMatrixRMaj;

/**
 * The blocks on the air for one UE, as their HARQ process remembers them.
 *
 * @param subbands rising
 * @param precoders for each frequency sample of the grid
 * @param blocks by rising layer. A layer that none fills carries filler
 * @param countsLeakage whether most of its subbands are shared by {@link LayerPairing}
 */
record Transmission(
        List<Integer> subbands, List<ZMatrixRMaj> precoders, List<TransportBlock> blocks, boolean countsLeakage) {
    int rank() {
        return precoders.get(0).numCols;
    }

    /** On an NR carrier, those that its blocks fill. */
    int symbols() {
        return blocks.get(0).getSymbols();
    }

    Allocation.Builder toMessage(int cell, int ue, Grid grid) {
        Allocation.Builder allocation =
                Allocation.newBuilder().setCell(cell).setUe(ue).setRank(rank()).addAllBlocks(blocks);
        for (int i = 0; i < subbands.size(); i++) {
            Band band = grid.subbands().get(subbands.get(i));
            int first = band.first();
            for (int end = first + 1; end <= band.end(); end++) {
                if (end == band.end() || precoders.get(end) != precoders.get(first)) {
                    allocation.addSpans(Payloads.span(
                            end - first == band.samples() ? band : new Band(first, end), precoders.get(first)));
                    first = end;
                }
            }
        }
        return allocation;
    }
}
