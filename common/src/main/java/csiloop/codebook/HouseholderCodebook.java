package csiloop.codebook;

import csiloop.math.Matrices;
import java.util.List;
import org.ejml.data.ZMatrixRMaj;

/** W = the first columns of I - 2 u u^H, over sqrt(rank). The vectors u are exposed for a search that never forms W. */
public final class HouseholderCodebook implements Codebook {
    private final List<ZMatrixRMaj> reflectors;
    private final Codebook table;

    HouseholderCodebook(List<ZMatrixRMaj> vectors) {
        List<ZMatrixRMaj> unit = vectors.stream().map(Matrices::normalised).toList();
        List<IndexField> fields = IndexField.oneStage(unit.size());
        reflectors = unit;
        table = new TableCodebook(
                unit.get(0).numRows,
                2,
                rank -> fields,
                (rank, index) ->
                        Matrices.normalised(Matrices.firstColumns(Matrices.reflection(unit.get(index)), rank)));
    }

    /** The unit column u of an index, at either rank. The caller must not change it. */
    public ZMatrixRMaj reflector(int index) {
        return reflectors.get(index);
    }

    @Override
    public int ports() {
        return table.ports();
    }

    @Override
    public List<Integer> ranks() {
        return table.ranks();
    }

    @Override
    public List<IndexField> fields(int rank) {
        return table.fields(rank);
    }

    @Override
    public ZMatrixRMaj precoder(int rank, int index) {
        return table.precoder(rank, index);
    }
}
