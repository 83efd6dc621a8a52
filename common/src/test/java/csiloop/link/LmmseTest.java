package csiloop.link;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import csiloop.math.Draws;
import csiloop.math.FloatMatrix;
import csiloop.math.Matrices;
import csiloop.math.RandomKey;
import csiloop.radio.Response;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.ZMatrixRMaj;
import org.ejml.dense.row.CommonOps_ZDRM;
import org.junit.jupiter.api.Test;

class LmmseTest {
    /** By another route than the receiver's: SINR_k = a_k^H (N0 I + the sum of the other a_j a_j^H)^-1 a_k. */
    private static double sinr(ZMatrixRMaj a, int layer, List<Integer> interferers, double noise) {
        ZMatrixRMaj covariance = Matrices.scaled(CommonOps_ZDRM.identity(a.numRows), noise);
        for (int other : interferers) {
            ZMatrixRMaj column = column(a, other);
            CommonOps_ZDRM.add(covariance, Matrices.times(column, Matrices.adjoint(column)), covariance);
        }
        CommonOps_ZDRM.invert(covariance);
        return Matrices.adjointTimes(column(a, layer), Matrices.times(covariance, column(a, layer)))
                .getReal(0, 0);
    }

    private static ZMatrixRMaj column(ZMatrixRMaj a, int index) {
        return CommonOps_ZDRM.extract(a, 0, a.numRows, index, index + 1);
    }

    @Test
    void eachLayerSeesTheOthersAsColouredNoise() {
        Draws draws = new RandomKey(1, 0).draws("test", 0);
        Lmmse receiver = new Lmmse();
        for (int trial = 0; trial < 100; trial++) {
            int rank = 1 + trial % 4;
            ZMatrixRMaj h = draws.gaussianMatrix(rank + draws.below(3), 8);
            ZMatrixRMaj w = Matrices.normalised(draws.gaussianMatrix(8, rank));
            double noise = StrictMath.pow(10, draws.uniform(-3, 1));
            ZMatrixRMaj a = Matrices.times(h, w);
            double[] fromFloats = new double[rank + 1];
            receiver.sinr(Response.of(List.of(Matrices.scaled(h, 2), h)), 1, w, noise, fromFloats, 1);
            double successiveBits = 0;
            for (int k = 0; k < rank; k++) {
                List<Integer> others =
                        new ArrayList<>(IntStream.range(0, rank).boxed().toList());
                others.remove(Integer.valueOf(k));
                double expected = sinr(a, k, others, noise);
                assertThat(receiver.sinr(h, w, noise)[k]).isCloseTo(expected, withinPercentage(1e-6));
                assertThat(fromFloats[k + 1]).isCloseTo(expected, withinPercentage(0.01));
                successiveBits += StrictMath.log1p(sinr(a, k, others.subList(0, k), noise)) / StrictMath.log(2);
            }
            // Successive cancellation reaches the capacity.
            assertThat(receiver.capacityBits(h, w, noise)).isCloseTo(successiveBits, within(1e-8));
        }
    }

    /** As with MU-MIMO, there may be more layers than antennas. */
    @Test
    void theFastFormsAgreeForEveryShape() {
        Draws draws = new RandomKey(2, 0).draws("test", 0);
        Lmmse receiver = new Lmmse();
        for (int rx = 1; rx <= 4; rx++) {
            for (int layers = 5; layers >= 1; layers--) {
                ZMatrixRMaj h = draws.gaussianMatrix(rx, 5);
                ZMatrixRMaj w = Matrices.normalised(draws.gaussianMatrix(5, layers));
                ZMatrixRMaj a = Matrices.times(h, w);
                Response response = Response.of(List.of(h));
                double[] all = new double[layers];
                receiver.sinr(response, 0, w, 0.1, all, 0);
                for (int k = 0; k < layers; k++) {
                    int own = k;
                    double expected = sinr(
                            a,
                            k,
                            IntStream.range(0, layers)
                                    .filter(j -> j != own)
                                    .boxed()
                                    .toList(),
                            0.1);
                    double[] one = new double[2];
                    receiver.sinr(FloatMatrix.of(a), layers, 0.1, k, 1, one, 1);
                    assertThat(one[1]).isCloseTo(expected, withinPercentage(0.01));
                    assertThat(all[k]).isCloseTo(expected, withinPercentage(0.01));
                }
                assertThat(receiver.capacityBits(response, 0, w, 0.1))
                        .isCloseTo(receiver.capacityBits(h, w, 0.1), within(1e-5));
            }
        }
    }

    @Test
    void aDeadChannelHasNoSinr() {
        assertThat(new Lmmse().sinr(new ZMatrixRMaj(3, 3), CommonOps_ZDRM.identity(3), 1))
                .containsOnly(0);
    }
}
