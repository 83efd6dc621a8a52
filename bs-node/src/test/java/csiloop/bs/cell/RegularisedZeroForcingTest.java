package csiloop.bs.cell;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import csiloop.math.Draws;
import csiloop.math.Matrices;
import csiloop.math.RandomKey;
import csiloop.math.Subspaces;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.ZMatrixRMaj;
import org.ejml.dense.row.CommonOps_ZDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RegularisedZeroForcingTest {
    private final Draws draws = new RandomKey(3, 0).draws("test", 0);

    /** For H = diag(sqrt g) C^H, the textbook precoder is H^H (H H^H + K I)^-1. */
    @Test
    void precodersAndSinrsAreThoseOfTheTextbook() {
        double[] gains = {3, 40, 500};
        List<ZMatrixRMaj> columns = IntStream.range(0, 3)
                .mapToObj(user -> Matrices.normalised(draws.gaussianMatrix(4, 1)))
                .toList();
        ZMatrixRMaj adjoint = Matrices.sideBySide(IntStream.range(0, 3)
                .mapToObj(user -> Matrices.scaled(columns.get(user), Math.sqrt(gains[user])))
                .toList());
        ZMatrixRMaj loaded = Matrices.minus(
                Matrices.adjointTimes(adjoint, adjoint), Matrices.scaled(CommonOps_ZDRM.identity(3), -3));
        CommonOps_ZDRM.invert(loaded);
        ZMatrixRMaj textbook = Matrices.times(adjoint, loaded);

        RegularisedZeroForcing forcing = new RegularisedZeroForcing(IntStream.range(0, 3)
                .mapToObj(user -> new RegularisedZeroForcing.User(columns.get(user), 1, gains[user], 0))
                .toList());
        List<ZMatrixRMaj> w = forcing.precoders();
        for (int user = 0; user < 3; user++) {
            assertThat(Subspaces.squaredCosine(w.get(user), Matrices.column(textbook, user)))
                    .isCloseTo(1, within(1e-9));
            assertThat(Matrices.power(w.get(user))).isCloseTo(1.0 / 3, within(1e-9));
            ZMatrixRMaj h = Matrices.column(adjoint, user);
            double signal = Matrices.power(Matrices.adjointTimes(h, w.get(user)));
            double all = Matrices.power(Matrices.adjointTimes(h, Matrices.sideBySide(w)));
            assertThat(forcing.predictedSinr(List.of(0, 1, 2))[user])
                    .isCloseTo(signal / (1 + all - signal), within(1e-6));
        }
    }

    /** Orthogonal UEs of two layers each lose half their power to each other, and leakage then adds 0.01 x 2 x 50 to the noise. */
    @ParameterizedTest
    @CsvSource({"0, 50", "0.01, 25"})
    void orthogonalUesShareThePower(double leakage, double sinr) {
        ZMatrixRMaj all = Matrices.scaled(CommonOps_ZDRM.identity(4), Math.sqrt(0.5));
        RegularisedZeroForcing forcing = new RegularisedZeroForcing(IntStream.of(0, 2)
                .mapToObj(first -> new RegularisedZeroForcing.User(
                        CommonOps_ZDRM.extract(all, 0, 4, first, first + 2), 2, 100, leakage))
                .toList());
        assertThat(forcing.predictedSinr(List.of(1))[0]).isCloseTo(100, within(1e-6));
        assertThat(forcing.predictedSinr(List.of(0, 1))).containsExactly(new double[] {sinr, sinr}, within(1e-6));
    }
}
