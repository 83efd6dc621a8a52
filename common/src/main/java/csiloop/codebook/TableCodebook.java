package csiloop.codebook;

import csiloop.math.Matrices;
import java.util.List;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.ejml.data.ZMatrixRMaj;
import org.jspecify.annotations.Nullable;

/** A codebook that holds its precoders, making those of a rank when that rank is first used. */
public sealed class TableCodebook implements Codebook permits HouseholderCodebook, NrType1, QuantisedSvd {
    /** Makes the precoder with this rank and index. */
    @FunctionalInterface
    public interface Formula {
        ZMatrixRMaj precoder(int rank, int index);
    }

    private final int ports;
    private final List<Integer> ranks;
    private final IntFunction<List<IndexField>> fields;
    private final Formula formula;

    /** By rank, each made when it is first needed. */
    private final AtomicReferenceArray<@Nullable List<IndexField>> knownFields;

    private final AtomicReferenceArray<ZMatrixRMaj @Nullable []> knownPrecoders;

    public TableCodebook(int ports, List<Integer> ranks, IntFunction<List<IndexField>> fields, Formula formula) {
        this.ports = ports;
        this.ranks = List.copyOf(ranks);
        this.fields = fields;
        this.formula = formula;
        int places = 1 + ranks.stream().mapToInt(Integer::intValue).max().orElse(0);
        knownFields = new AtomicReferenceArray<>(places);
        knownPrecoders = new AtomicReferenceArray<>(places);
    }

    /** Ranks 1 to {@code maxRank}. */
    public TableCodebook(int ports, int maxRank, IntFunction<List<IndexField>> fields, Formula formula) {
        this(ports, IntStream.rangeClosed(1, maxRank).boxed().toList(), fields, formula);
    }

    /** A one-stage codebook from a list of matrices for each rank, ranks rising. Each is scaled to power 1. */
    public static Codebook of(List<List<ZMatrixRMaj>> blocks) {
        List<Integer> ranks = blocks.stream().map(block -> block.get(0).numCols).toList();
        return new TableCodebook(
                blocks.get(0).get(0).numRows,
                ranks,
                rank -> IndexField.oneStage(blocks.get(ranks.indexOf(rank)).size()),
                (rank, index) ->
                        Matrices.normalised(blocks.get(ranks.indexOf(rank)).get(index)));
    }

    @Override
    public int ports() {
        return ports;
    }

    @Override
    public List<Integer> ranks() {
        return ranks;
    }

    @Override
    public List<IndexField> fields(int rank) {
        List<IndexField> known = rank >= 0 && rank < knownFields.length() ? knownFields.get(rank) : null;
        if (known == null) {
            if (!ranks.contains(rank)) {
                throw new IllegalArgumentException("rank " + rank + " is not among " + ranks);
            }
            known = fields.apply(rank);
            knownFields.set(rank, known);
        }
        return known;
    }

    @Override
    public ZMatrixRMaj precoder(int rank, int index) {
        ZMatrixRMaj[] known = rank >= 0 && rank < knownPrecoders.length() ? knownPrecoders.get(rank) : null;
        return (known == null ? make(rank) : known)[index];
    }

    /** All users get the very same matrices, since some tell by that whether two precoders are equal. */
    private synchronized ZMatrixRMaj[] make(int rank) {
        int size = size(rank);
        ZMatrixRMaj[] known = knownPrecoders.get(rank);
        if (known == null) {
            known = IntStream.range(0, size)
                    .mapToObj(index -> formula.precoder(rank, index))
                    .toArray(ZMatrixRMaj[]::new);
            knownPrecoders.set(rank, known);
        }
        return known;
    }
}
