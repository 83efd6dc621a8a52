package csiloop.math;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Comparator;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.ejml.data.ZMatrixRMaj;
import org.ejml.dense.row.CommonOps_ZDRM;
import org.junit.jupiter.api.Test;

class HermitianEigenTest {
    @Property(tries = 100, seed = "1")
    void decomposesMatricesOfAnyRank(
            @ForAll long seed,
            @ForAll @IntRange(min = 1, max = 16) int size,
            @ForAll @IntRange(min = 1, max = 16) int rank) {
        ZMatrixRMaj factor = new RandomKey(seed, 0).draws("test", 0).gaussianMatrix(rank, size);
        ZMatrixRMaj a = Matrices.adjointTimes(factor, factor);
        HermitianEigen eigen = HermitianEigen.of(a);
        assertThat(Matrices.adjointTimes(eigen.vectors(), eigen.vectors()).data)
                .containsExactly(CommonOps_ZDRM.identity(size).data, within(1e-12));
        assertThat(eigen.map(value -> value).data).containsExactly(a.data, within(1e-10));
        assertThat(eigen.map(value -> value * value).data).containsExactly(Matrices.times(a, a).data, within(1e-8));
        assertThat(eigen.values()).isSortedAccordingTo(Comparator.reverseOrder());
    }

    @Test
    void findsKnownEigenvalues() {
        assertThat(HermitianEigen.of(new ZMatrixRMaj(2, 2, true, 1, 0, 0, 2, 0, -2, 1, 0))
                        .values())
                .containsExactly(new double[] {3, -1}, within(1e-14));
        assertThat(HermitianEigen.of(new ZMatrixRMaj(3, 3)).values()).containsExactly(0, 0, 0);
    }
}
