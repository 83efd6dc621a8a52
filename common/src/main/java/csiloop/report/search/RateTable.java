package csiloop.report.search;

import csiloop.codebook.Codebook;
import csiloop.math.FloatMatrix;
import csiloop.math.Matrices;
import java.nio.FloatBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.ZMatrixRMaj;
import org.ejml.dense.row.CommonOps_ZDRM;

/**
 * A codebook's precoders of one or two layers, each as u + v and u - v. If the second layer is the first with fixed signs,
 * as with Hadamard columns, u and v have no port in common, and both layers cost the products of one. Immutable.
 *
 * @param fold that of u beside that of v
 * @param split the columns of the fold that are u's
 * @param rows the real rows of {@link RealFactors} for u and then for v, with a lane for each distinct precoder
 * @param laneOfOne for each index of rank 1, or empty if the table does not hold them
 * @param laneOfTwo the same for rank 2
 */
record RateTable(FloatMatrix fold, int split, float[] rows, int lanes, int[] laneOfOne, int[] laneOfTwo) {
    /** A table that holds this rank. It holds both if each precoder of rank 1 is the first layer of its namesake. */
    static RateTable of(Codebook codebook, int rank) {
        boolean nested = isNested(codebook);
        int widest = nested ? 2 : rank;
        int[] laneOf = LaneTable.lanesOf(codebook, widest);
        ZMatrixRMaj u =
                new ZMatrixRMaj(codebook.ports(), Arrays.stream(laneOf).max().orElseThrow() + 1);
        ZMatrixRMaj v = u.createLike();
        ZMatrixRMaj halves = widest == 2
                ? new ZMatrixRMaj(2, 2, true, 0.5, 0, 0.5, 0, 0.5, 0, -0.5, 0)
                : new ZMatrixRMaj(1, 2, true, Math.sqrt(0.5), 0, 0, 0);
        for (int index = 0; index < laneOf.length; index++) {
            ZMatrixRMaj uv = Matrices.times(codebook.precoder(widest, index), halves);
            Matrices.setColumns(u, laneOf[index], Matrices.column(uv, 0));
            Matrices.setColumns(v, laneOf[index], Matrices.column(uv, 1));
        }
        RealFactors ofU = RealFactors.of(u);
        RealFactors ofV = RealFactors.of(v);
        return new RateTable(
                FloatMatrix.of(Matrices.sideBySide(List.of(ofU.fold(), ofV.fold()))),
                ofU.fold().numCols,
                FloatBuffer.allocate(ofU.rows().length + ofV.rows().length)
                        .put(ofU.rows())
                        .put(ofV.rows())
                        .array(),
                FloatMatrix.padded(u.numCols),
                nested || rank == 1 ? laneOf : new int[0],
                widest == 2 ? laneOf : new int[0]);
    }

    private static boolean isNested(Codebook codebook) {
        return codebook.ranks().containsAll(List.of(1, 2))
                && codebook.size(1) == codebook.size(2)
                && IntStream.range(0, codebook.size(1)).allMatch(index -> {
                    ZMatrixRMaj first = Matrices.scaled(Matrices.column(codebook.precoder(2, index), 0), Math.sqrt(2));
                    return CommonOps_ZDRM.elementMaxAbs(Matrices.minus(first, codebook.precoder(1, index)))
                            <= RealFactors.NEGLIGIBLE;
                });
    }
}
