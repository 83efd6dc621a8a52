package csiloop.radio;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.ZMatrixRMaj;
import org.ejml.dense.row.CommonOps_ZDRM;
import org.junit.jupiter.api.Test;

class ResponseTest {
    /** Three samples of 2 x 3, with H[r][t] = x - j x for x = 100 sample + 10 r + t. */
    private static Response numbered() {
        List<ZMatrixRMaj> matrices = new ArrayList<>();
        for (int sample = 0; sample < 3; sample++) {
            ZMatrixRMaj h = new ZMatrixRMaj(2, 3);
            for (int r = 0; r < 2; r++) {
                for (int t = 0; t < 3; t++) {
                    int x = 100 * sample + 10 * r + t;
                    h.set(r, t, x, -x);
                }
            }
            matrices.add(h);
        }
        return Response.of(matrices);
    }

    @Test
    void everyViewHasTheSameLayout() {
        Response response = numbered();
        double[] product = new double[12];
        response.times(2, CommonOps_ZDRM.identity(3), product);
        assertThat(product[3]).isEqualTo(-210);
        assertThat(response.at(2).re()[response.at(2).index(1, 0)]).isEqualTo(210);
        assertThat(response.values().re()[response.values().index(2, 3)]).isEqualTo(210);
        ZMatrixRMaj stack = response.stacked(new Band(1, 3));
        assertThat(IntStream.range(0, stack.numRows).mapToDouble(row -> stack.getReal(row, 2)))
                .containsExactly(102.0, 112.0, 202.0, 212.0);
    }

    @Test
    void meanPowerCountsEverySampleAndPair() {
        Response response = new Response(5, 2, 2);
        response.at(4).set(1, 1, 3, 4);
        assertThat(response.meanPower()).isEqualTo(25.0 / 20);
    }
}
