package csiloop.report.search;

import csiloop.codebook.Codebook;
import csiloop.math.FloatMatrix;
import csiloop.math.Matrices;
import java.nio.IntBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.ejml.data.ZMatrixRMaj;
import org.ejml.dense.row.CommonOps_ZDRM;

/**
 * What {@link RateEstimates} needs of a codebook whose every layer sends one beam on both polarisations. Immutable.
 *
 * @param beams a row for each port of one polarisation, and a lane for each distinct beam. Each has power 1/2
 * @param beamOf by rank, below {@link #MIN_RANK_BY_SUBSPACE}: for each index and then each layer, the lane of its beam
 * @param subspaces by rank, from that one on: a lane for each distinct space that the first precoder of a W1 spans
 */
record BeamTable(FloatMatrix beams, Map<Integer, int[]> beamOf, Map<Integer, LaneTable> subspaces) {
    /** From here on, it matters more how well the layers can be told apart than how strong they are. */
    static final int MIN_RANK_BY_SUBSPACE = 4;

    /** Entries that differ by less are the same. */
    private static final double RESOLUTION = 1e-4;

    static BeamTable of(Codebook codebook, List<Integer> ranks) {
        Distinct beams = new Distinct(beam -> beam);
        Map<Integer, int[]> beamOf = new HashMap<>();
        Map<Integer, LaneTable> subspaces = new HashMap<>();
        for (int rank : ranks) {
            if (rank >= MIN_RANK_BY_SUBSPACE) {
                subspaces.put(rank, subspaces(codebook, rank));
            } else {
                beamOf.put(rank, beams.lanes(codebook.size(rank) * rank, at -> {
                    ZMatrixRMaj w = codebook.precoder(rank, at / rank);
                    return Matrices.scaled(
                            CommonOps_ZDRM.extract(w, 0, w.numRows / 2, at % rank, at % rank + 1), Math.sqrt(rank));
                }));
            }
        }
        return new BeamTable(beams.inLanes(codebook.ports() / 2, 1), beamOf, subspaces);
    }

    private static LaneTable subspaces(Codebook codebook, int rank) {
        int w2Values = IndexChoice.w2Values(codebook, rank);
        Distinct spaces = new Distinct(w -> Matrices.times(w, Matrices.adjoint(w)));
        int[] laneOfW1 = spaces.lanes(codebook.size(rank) / w2Values, w1 -> codebook.precoder(rank, w1 * w2Values));
        return new LaneTable(rank, spaces.inLanes(codebook.ports(), rank), laneOfW1, Optional.empty());
    }

    /** Keeps the first of all matrices that have the same key. */
    private record Distinct(UnaryOperator<ZMatrixRMaj> key, Map<IntBuffer, Integer> laneByKey, List<ZMatrixRMaj> kept) {
        Distinct(UnaryOperator<ZMatrixRMaj> key) {
            this(key, new HashMap<>(), new ArrayList<>());
        }

        int[] lanes(int count, IntFunction<ZMatrixRMaj> matrices) {
            return IntStream.range(0, count)
                    .mapToObj(matrices)
                    .mapToInt(this::lane)
                    .toArray();
        }

        private int lane(ZMatrixRMaj matrix) {
            int[] rounded = Arrays.stream(key.apply(matrix).data)
                    .mapToInt(x -> (int) Math.round(x / RESOLUTION))
                    .toArray();
            return laneByKey.computeIfAbsent(IntBuffer.wrap(rounded), unused -> {
                kept.add(matrix);
                return kept.size() - 1;
            });
        }

        FloatMatrix inLanes(int rows, int columns) {
            int lanes = FloatMatrix.padded(kept.size());
            FloatMatrix all = FloatMatrix.zeros(rows, columns * lanes);
            for (int lane = 0; lane < kept.size(); lane++) {
                all.setLane(lane, lanes, kept.get(lane));
            }
            return all;
        }
    }
}
