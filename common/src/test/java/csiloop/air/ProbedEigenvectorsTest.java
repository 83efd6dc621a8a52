package csiloop.air;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import csiloop.math.Draws;
import csiloop.math.Kernels;
import csiloop.math.Matrices;
import csiloop.math.RandomKey;
import csiloop.math.Subspaces;
import csiloop.radio.Band;
import csiloop.radio.Response;
import java.util.List;
import java.util.stream.Stream;
import org.ejml.data.ZMatrixRMaj;
import org.ejml.dense.row.CommonOps_ZDRM;
import org.junit.jupiter.api.Test;

class ProbedEigenvectorsTest {
    /** Uncorrelated antennas have the closest eigenvalues, which are the hardest to part. */
    @Test
    void withManyPortsEachLayerIsWithinAThousandthOfTheReferenceOnAverage() {
        Draws draws = new RandomKey(1, 0).draws("test", 0);
        Band band = new Band(0, 4);
        int trials = 200;
        double[] cosines = new double[4];
        for (int trial = 0; trial < trials; trial++) {
            Response h = Response.of(
                    Stream.generate(() -> draws.gaussianMatrix(4, 32)).limit(4).toList());
            ZMatrixRMaj found = PrecoderFit.eigenvectors(h, band, 4, Kernels.fastest());
            ZMatrixRMaj reference = Subspaces.dominant(h.stacked(band), 4);
            for (int layer = 0; layer < 4; layer++) {
                cosines[layer] +=
                        Subspaces.squaredCosine(Matrices.column(reference, layer), Matrices.column(found, layer))
                                / trials;
            }
        }
        assertThat(cosines).containsExactly(new double[] {1, 1, 1, 1}, within(1e-3));
    }

    /** A line of sight has one direction. A second layer that repeated it would count it twice. */
    @Test
    void beyondTheChannelsRankTheLayersAreStillOrthonormal() {
        Draws draws = new RandomKey(1, 0).draws("test", 0);
        ZMatrixRMaj beam = Matrices.normalised(draws.gaussianMatrix(32, 1));
        Response sight = Response.of(List.of(Matrices.times(draws.gaussianMatrix(4, 1), Matrices.adjoint(beam))));
        for (Response h : List.of(sight, new Response(1, 4, 32))) {
            ZMatrixRMaj found = PrecoderFit.eigenvectors(h, new Band(0, 1), 4, Kernels.fastest());
            assertThat(Matrices.adjointTimes(found, found).data)
                    .containsExactly(CommonOps_ZDRM.identity(4).data, within(1e-9));
        }
        assertThat(Subspaces.squaredCosine(PrecoderFit.eigenvectors(sight, new Band(0, 1), 1, Kernels.fastest()), beam))
                .isCloseTo(1, within(1e-6));
    }
}
