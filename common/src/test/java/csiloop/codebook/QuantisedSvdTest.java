package csiloop.codebook;

import static org.assertj.core.api.Assertions.assertThat;

import csiloop.math.Draws;
import csiloop.math.RandomKey;
import csiloop.math.Subspaces;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.ejml.data.ZMatrixRMaj;
import org.ejml.dense.row.CommonOps_ZDRM;
import org.junit.jupiter.api.Test;

class QuantisedSvdTest {
    private final QuantisedSvd codebook = new QuantisedSvd();

    @Test
    void theBestOfAnySubsetIsTheSequentialChoice() {
        List<ZMatrixRMaj> firsts = CodebookCsv.bundled("chordal-4x1-4bit");
        Draws draws = new RandomKey(3, 0).draws("svd", 0);
        for (int trial = 0; trial < 200; trial++) {
            ZMatrixRMaj v = Subspaces.dominant(draws.gaussianMatrix(2, 4), 2);
            List<Integer> allowed = Arrays.stream(draws.permutation(128))
                    .limit(1 + draws.below(128))
                    .boxed()
                    .toList();
            double[] scores = new double[128];
            codebook.score(v, scores);
            Comparator<Integer> sequential = Comparator.<Integer>comparingDouble(
                            index -> Subspaces.squaredCosine(firsts.get(index / 8), column(v, 0)))
                    .thenComparingDouble(
                            index -> Subspaces.squaredCosine(column(codebook.precoder(2, index), 1), column(v, 1)));
            assertThat(Collections.max(allowed, Comparator.comparingDouble(index -> scores[index])))
                    .isEqualTo(Collections.max(allowed, sequential));
        }
    }

    private static ZMatrixRMaj column(ZMatrixRMaj matrix, int column) {
        return CommonOps_ZDRM.extract(matrix, 0, matrix.numRows, column, column + 1);
    }
}
