package csiloop.channel.fading;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import csiloop.channel.fading.RayClusterFading.Ray;
import csiloop.math.Draws;
import csiloop.math.FloatMatrix;
import csiloop.math.Kernels;
import csiloop.math.Matrices;
import csiloop.math.RandomKey;
import java.util.ArrayList;
import java.util.List;
import org.ejml.data.ZMatrixRMaj;
import org.ejml.dense.row.CommonOps_ZDRM;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RaySumsTest {
    /** Three clusters of five rays on 4 x 32 antennas. Some rays miss a piece or have no power at all. */
    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void planeWavesAreFactoredAndAnyRaysGiveTheirSum(boolean plane) {
        Draws draws = new RandomKey(1, 0).draws("test", 0);
        List<Ray> rays = new ArrayList<>();
        ZMatrixRMaj phasors = draws.gaussianMatrix(3, 5);
        ZMatrixRMaj expected = new ZMatrixRMaj(3, 128);
        for (int ray = 0; ray < 15; ray++) {
            ZMatrixRMaj factors = Matrices.scaled(draws.gaussianMatrix(8, 1), ray == 3 ? 0 : 1);
            factors.set(ray % 8, 0, 0, 0);
            ZMatrixRMaj gain = Matrices.times(factors, draws.gaussianMatrix(1, 16));
            gain.data[77] += plane || ray < 14 ? 0 : 1e-3;
            rays.add(new Ray(0, new ZMatrixRMaj(4, 32, true, gain.data)));
            ZMatrixRMaj own = new ZMatrixRMaj(3, 1);
            own.set(ray / 5, 0, phasors.getReal(ray / 5, ray % 5), phasors.getImag(ray / 5, ray % 5));
            CommonOps_ZDRM.multAdd(own, new ZMatrixRMaj(1, 128, true, gain.data), expected);
        }
        FloatMatrix taps = FloatMatrix.zeros(3, 128);
        RaySums sums = RaySums.of(rays, FloatMatrix.compact(phasors), taps);
        sums.evaluate(Kernels.fastest());
        assertThat(sums).isInstanceOf(plane ? RaySums.Factored.class : RaySums.Whole.class);
        assertThat(taps.re()).containsExactly(FloatMatrix.of(expected).re(), within(1e-5f));
        assertThat(taps.im()).containsExactly(FloatMatrix.of(expected).im(), within(1e-5f));
    }
}
