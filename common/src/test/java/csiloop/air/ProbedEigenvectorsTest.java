package csiloop.air;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import csiloop.math.Draws;
import csiloop.math.Matrices;
import csiloop.math.RandomKey;
import csiloop.math.Subspaces;
import csiloop.radio.Band;
import csiloop.radio.Response;
import java.util.stream.Stream;
import org.ejml.data.ZMatrixRMaj;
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
            ZMatrixRMaj found = PrecoderFit.eigenvectors(h, band, 4);
            ZMatrixRMaj reference = Subspaces.dominant(h.stacked(band), 4);
            for (int layer = 0; layer < 4; layer++) {
                cosines[layer] +=
                        Subspaces.squaredCosine(Matrices.column(reference, layer), Matrices.column(found, layer))
                                / trials;
            }
        }
        assertThat(cosines).containsExactly(new double[] {1, 1, 1, 1}, within(1e-3));
    }
}
