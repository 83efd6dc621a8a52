package csiloop.bs.cell;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.sun.management.ThreadMXBean;
import csiloop.math.Draws;
import csiloop.math.Matrices;
import csiloop.math.RandomKey;
import csiloop.math.Subspaces;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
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

        RegularisedZeroForcing forcing = new RegularisedZeroForcing();
        forcing.add(draws.gaussianMatrix(8, 2), 2, 1, 0.5);
        forcing.clear();
        IntStream.range(0, 3).forEach(user -> forcing.add(columns.get(user), 1, gains[user], 0));

        List<ZMatrixRMaj> w = forcing.precoders();
        for (int user = 0; user < 3; user++) {
            assertThat(Subspaces.squaredCosine(w.get(user), Matrices.column(textbook, user)))
                    .isCloseTo(1, within(1e-9));
            assertThat(Matrices.power(w.get(user))).isCloseTo(1.0 / 3, within(1e-9));
            ZMatrixRMaj h = Matrices.column(adjoint, user);
            double signal = Matrices.power(Matrices.adjointTimes(h, w.get(user)));
            double all = Matrices.power(Matrices.adjointTimes(h, Matrices.sideBySide(w)));
            assertThat(predicted(forcing, 2, 0, 1)[(user + 1) % 3])
                    .isCloseTo(signal / (1 + all - signal), within(1e-6));
        }
    }

    /** Orthogonal UEs of two layers each lose half their power to each other, and leakage then adds 0.01 x 2 x 50 to the noise. */
    @ParameterizedTest
    @CsvSource({"0, 50", "0.01, 25"})
    void orthogonalUesShareThePower(double leakage, double sinr) {
        ZMatrixRMaj all = Matrices.scaled(CommonOps_ZDRM.identity(4), Math.sqrt(0.5));
        RegularisedZeroForcing forcing = new RegularisedZeroForcing();
        IntStream.of(0, 2)
                .forEach(first -> forcing.add(CommonOps_ZDRM.extract(all, 0, 4, first, first + 2), 2, 100, leakage));
        assertThat(predicted(forcing, 1)[0]).isCloseTo(100, within(1e-6));
        assertThat(predicted(forcing, 0, 1)).containsExactly(new double[] {sinr, sinr}, within(1e-6));
    }

    @Test
    void tryingGroupsAllocatesNothing() {
        List<ZMatrixRMaj> reported =
                Stream.generate(() -> draws.gaussianMatrix(32, 2)).limit(8).toList();
        RegularisedZeroForcing forcing = new RegularisedZeroForcing();
        int[] group = {7, 0, 3, 5, 1, 2};
        double[] sinr = new double[group.length];
        ThreadMXBean thread = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        long least = Long.MAX_VALUE;
        // Scratch space grows in the first pass, and the JIT may allocate in any.
        for (int pass = 0; pass < 4; pass++) {
            long before = thread.getCurrentThreadAllocatedBytes();
            for (int turn = 0; turn < 100; turn++) {
                forcing.clear();
                for (int user = 0; user < reported.size(); user++) {
                    forcing.add(reported.get(user), 2, 10, 0.01);
                }
                forcing.predictSinr(group, 1 + turn % group.length, sinr);
            }
            least = Math.min(least, thread.getCurrentThreadAllocatedBytes() - before);
        }
        // The smallest object in each turn would make 1600 bytes.
        assertThat(least).isLessThan(800);
    }

    private static double[] predicted(RegularisedZeroForcing forcing, int... group) {
        double[] sinr = new double[group.length];
        forcing.predictSinr(group, group.length, sinr);
        return sinr;
    }
}
