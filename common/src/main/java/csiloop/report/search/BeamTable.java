package csiloop.report.search;

import csiloop.codebook.Codebook;
import csiloop.math.Matrices;
import java.nio.IntBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.ejml.data.ZMatrixRMaj;
import org.ejml.dense.row.CommonOps_ZDRM;

/** What {@link BeamSearch} needs of a codebook whose every layer sends one beam on both polarisations. Any thread may use it. */
final class BeamTable {
    /** From here on, it matters more how well the layers can be told apart than how strong they are. */
    static final int MIN_RANK_BY_SUBSPACE = 4;

    /** Entries that differ by less are the same. */
    private static final double RESOLUTION = 1e-4;

    private final Codebook codebook;
    private final LagTable beams;
    private final Map<Integer, OfRank> byRank = new HashMap<>();

    /**
     * @param laneOf below {@link #MIN_RANK_BY_SUBSPACE}, for each index and then each layer, its lane of {@link #beams}. From there
     *     on, for each W1, its lane of {@code subspaces}
     * @param subspaces a lane for each distinct space that the first precoder of a W1 spans
     * @param factors of each W1 that has been scored
     */
    private record OfRank(int[] laneOf, Optional<LagTable> subspaces, AtomicReferenceArray<BlockFactors> factors) {}

    BeamTable(Codebook codebook, List<Integer> ranks) {
        this.codebook = codebook;
        Distinct distinct = new Distinct(beam -> beam);
        // So that there is a beam even if all ranks go by their subspaces.
        distinct.lane(beam(codebook.precoder(ranks.get(0), 0), 0));
        for (int rank : ranks) {
            int w2Values = IndexChoice.w2Values(codebook, rank);
            AtomicReferenceArray<BlockFactors> factors = new AtomicReferenceArray<>(codebook.size(rank) / w2Values);
            if (rank >= MIN_RANK_BY_SUBSPACE) {
                Distinct spaces = new Distinct(w -> Matrices.times(w, Matrices.adjoint(w)));
                int[] laneOf = spaces.lanes(factors.length(), w1 -> codebook.precoder(rank, w1 * w2Values));
                byRank.put(rank, new OfRank(laneOf, Optional.of(LagTable.of(spaces.kept)), factors));
            } else {
                int[] laneOf = distinct.lanes(
                        codebook.size(rank) * rank, at -> beam(codebook.precoder(rank, at / rank), at % rank));
                byRank.put(rank, new OfRank(laneOf, Optional.empty(), factors));
            }
        }
        beams = LagTable.of(distinct.kept);
    }

    Codebook codebook() {
        return codebook;
    }

    /** A lane for each distinct beam, on the ports of one polarisation. Each has power 1/2. */
    LagTable beams() {
        return beams;
    }

    int[] laneOf(int rank) {
        return of(rank).laneOf;
    }

    Optional<LagTable> subspaces(int rank) {
        return of(rank).subspaces;
    }

    BlockFactors factors(int rank, int w1) {
        AtomicReferenceArray<BlockFactors> known = of(rank).factors;
        if (known.get(w1) == null) {
            int w2Values = IndexChoice.w2Values(codebook, rank);
            known.set(
                    w1,
                    BlockFactors.of(IntStream.range(w1 * w2Values, (w1 + 1) * w2Values)
                            .mapToObj(index -> codebook.precoder(rank, index))
                            .toList()));
        }
        return known.get(w1);
    }

    private OfRank of(int rank) {
        return Objects.requireNonNull(byRank.get(rank));
    }

    private static ZMatrixRMaj beam(ZMatrixRMaj w, int layer) {
        return Matrices.scaled(CommonOps_ZDRM.extract(w, 0, w.numRows / 2, layer, layer + 1), Math.sqrt(w.numCols));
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
    }
}
