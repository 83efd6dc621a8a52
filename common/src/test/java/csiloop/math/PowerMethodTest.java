package csiloop.math;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.ejml.data.ZMatrixRMaj;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PowerMethodTest {
    /** A = U S V^H with a known V. The later cases have near ties, a tie beyond the count, and too low a rank. */
    @ParameterizedTest
    @CsvSource({
        "6, 8, 1, 1 0.5 0.2",
        "6, 8, 2, 1 0.5 0.2",
        "12, 4, 3, 1 0.8 0.6 0.4",
        "6, 8, 1, 1 0.99 0.98",
        "6, 8, 1, 1 0.99999",
        "6, 8, 2, 1 1 0.5",
        "6, 8, 2, 1 0.001",
        "1, 8, 1, 3e-9"
    })
    void findsTheStrongestSpace(int rows, int columns, int count, String singularValues) {
        double[] values = Arrays.stream(singularValues.split(" ", -1))
                .mapToDouble(Double::parseDouble)
                .toArray();
        Draws draws = new RandomKey(1, 0).draws(singularValues, count);
        ZMatrixRMaj s = new ZMatrixRMaj(values.length, values.length);
        IntStream.range(0, values.length).forEach(i -> s.setReal(i, i, values[i]));
        for (int trial = 0; trial < 50; trial++) {
            ZMatrixRMaj u = Subspaces.polar(draws.gaussianMatrix(rows, values.length));
            ZMatrixRMaj v = Subspaces.polar(draws.gaussianMatrix(columns, values.length));
            ZMatrixRMaj found = PowerMethod.dominant(Matrices.times(Matrices.times(u, s), Matrices.adjoint(v)), count);
            ZMatrixRMaj w = Subspaces.polar(draws.gaussianMatrix(columns, count));
            assertThat(Subspaces.squaredCosine(found, w))
                    .isCloseTo(Subspaces.squaredCosine(Matrices.firstColumns(v, count), w), within(1e-6));
        }
    }
}
