package csiloop.report;

import csiloop.codebook.Codebook;
import csiloop.math.FloatMatrix;
import java.nio.DoubleBuffer;
import java.util.HashMap;
import java.util.Map;
import org.ejml.data.ZMatrixRMaj;

/**
 * One rank of a codebook, laid out for the kernels. Equal precoders share a lane, which halves the search in codebooks
 * whose W1 groups overlap. Immutable.
 *
 * @param precoders a row for each port, with layer k of lane i in column k * lanes + i
 * @param laneOf for each index of the codebook
 */
record LaneTable(int rank, FloatMatrix precoders, int[] laneOf) {
    static LaneTable of(Codebook codebook, int rank) {
        Map<DoubleBuffer, Integer> laneByContent = new HashMap<>();
        int[] laneOf = new int[codebook.size(rank)];
        for (int index = 0; index < laneOf.length; index++) {
            ZMatrixRMaj w = codebook.precoder(rank, index);
            laneOf[index] = laneByContent.computeIfAbsent(
                    DoubleBuffer.wrap(w.data, 0, w.getDataLength()), content -> laneByContent.size());
        }
        int lanes = FloatMatrix.padded(laneByContent.size());
        FloatMatrix precoders = FloatMatrix.zeros(codebook.ports(), rank * lanes);
        for (int index = 0; index < laneOf.length; index++) {
            ZMatrixRMaj w = codebook.precoder(rank, index);
            for (int port = 0; port < w.numRows; port++) {
                for (int layer = 0; layer < rank; layer++) {
                    precoders.set(port, layer * lanes + laneOf[index], w.getReal(port, layer), w.getImag(port, layer));
                }
            }
        }
        return new LaneTable(rank, precoders, laneOf);
    }

    int lanes() {
        return precoders.columns() / rank;
    }
}
