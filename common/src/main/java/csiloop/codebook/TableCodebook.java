package csiloop.codebook;

import csiloop.math.Matrices;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.ejml.data.ZMatrixRMaj;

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
    private final Map<Integer, List<ZMatrixRMaj>> byRank = new ConcurrentHashMap<>();

    public TableCodebook(int ports, List<Integer> ranks, IntFunction<List<IndexField>> fields, Formula formula) {
        this.ports = ports;
        this.ranks = List.copyOf(ranks);
        this.fields = fields;
        this.formula = formula;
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
        if (!ranks.contains(rank)) {
            throw new IllegalArgumentException("rank " + rank + " is not among " + ranks);
        }
        return fields.apply(rank);
    }

    @Override
    public ZMatrixRMaj precoder(int rank, int index) {
        List<ZMatrixRMaj> precoders = byRank.get(rank);
        return (precoders == null ? byRank.computeIfAbsent(rank, this::make) : precoders).get(index);
    }

    private List<ZMatrixRMaj> make(int rank) {
        return IntStream.range(0, size(rank))
                .mapToObj(index -> formula.precoder(rank, index))
                .toList();
    }
}
