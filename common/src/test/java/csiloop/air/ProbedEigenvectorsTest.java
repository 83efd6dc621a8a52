package csiloop.air;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import csiloop.link.Observation;
import csiloop.link.Payloads;
import csiloop.math.Draws;
import csiloop.math.Kernels;
import csiloop.math.Matrices;
import csiloop.math.RandomKey;
import csiloop.math.Subspaces;
import csiloop.radio.Band;
import csiloop.radio.Response;
import csiloop.report.Csi;
import csiloop.report.search.BandEigenvectors;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.ejml.data.ZMatrixRMaj;
import org.ejml.dense.row.CommonOps_ZDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ProbedEigenvectorsTest {
    /** Uncorrelated antennas have the closest eigenvalues, which are the hardest to part. */
    @ParameterizedTest
    @ValueSource(ints = {4, 8, 32})
    void eachLayerIsWithinAThousandthOfTheReferenceOnAverage(int ports) {
        Draws draws = new RandomKey(1, 0).draws("test", 0);
        Band band = new Band(0, 4);
        int trials = 200;
        double[] cosines = new double[4];
        for (int trial = 0; trial < trials; trial++) {
            Response h = Response.of(Stream.generate(() -> draws.gaussianMatrix(4, ports))
                    .limit(4)
                    .toList());
            ZMatrixRMaj found = eigenvectors(h, band, 4);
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
            ZMatrixRMaj found = eigenvectors(h, new Band(0, 1), 4);
            assertThat(Matrices.adjointTimes(found, found).data)
                    .containsExactly(CommonOps_ZDRM.identity(4).data, within(1e-9));
        }
        assertThat(Subspaces.squaredCosine(eigenvectors(sight, new Band(0, 1), 1), beam))
                .isCloseTo(1, within(1e-6));
    }

    /** The channel is diag(3, 2, 1), so the eigenvectors are the ports, and a column's squared cosines are its entries' powers. */
    @Test
    void aPrecodersFitIsItsPowerAlongTheEigenvectors() {
        Response h = Response.of(Collections.nCopies(4, CommonOps_ZDRM.diag(3, 0, 2, 0, 1, 0)));
        ZMatrixRMaj tilted =
                Matrices.scaled(new ZMatrixRMaj(3, 2, true, 0, 0.6, 0, 0, 0, 0, 1, 0, 0.8, 0, 0, 0), Math.sqrt(0.5));
        ZMatrixRMaj swapped =
                Matrices.scaled(new ZMatrixRMaj(3, 2, true, 0, 0, 1, 0, 1, 0, 0, 0, 0, 0, 0, 0), Math.sqrt(0.5));
        Csi csi = new Csi(2, List.of(tilted, tilted, tilted, swapped), new int[1], 0);
        PrecoderFit fit = PrecoderFit.of(
                csi, List.of(Payloads.samples(0, new Observation(0, h, 1), new Band(0, 4))), 3, Kernels.fastest());
        assertThat(fit.sgcs()).isCloseTo(0.75 * (0.36 + 1) / 2 + 0.25, within(1e-6));
        assertThat(fit.layerSgcs().get(0)).containsExactly(new double[] {0.75 * 0.36, 0.75}, within(1e-6));
    }

    private static ZMatrixRMaj eigenvectors(Response h, Band band, int count) {
        return Matrices.sideBySide(new BandEigenvectors(Kernels.fastest())
                .of(h, List.of(band), count).stream()
                        .map(row -> CommonOps_ZDRM.transpose(row, null))
                        .toList());
    }
}
