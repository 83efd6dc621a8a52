package csiloop.codebook;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class HadamardTest {
    static List<Integer> orders() {
        return List.of(2, 4, 8, 12, 16, 20, 24, 28, 32, 36, 40, 44, 48, 52, 56, 60, 64);
    }

    @ParameterizedTest
    @MethodSource("orders")
    void columnsAreOrthogonalSignsAndTheFirstIsAllOnes(int order) {
        int[][] d = Hadamard.of(order);
        assertThat(d).hasDimensions(order, order);
        assertThat(Arrays.stream(d).flatMapToInt(Arrays::stream)).containsOnly(1, -1);
        assertThat(Arrays.stream(d).map(row -> row[0])).containsOnly(1);
        for (int a = 0; a < order; a++) {
            for (int b = 0; b < a; b++) {
                int product = 0;
                for (int[] row : d) {
                    product += row[a] * row[b];
                }
                assertThat(product).as("columns %d and %d", a, b).isZero();
            }
        }
    }

    @Test
    void powersOfTwoAreInSylvestersOrder() {
        int[][] d = Hadamard.of(32);
        for (int row = 0; row < 32; row++) {
            for (int column = 0; column < 32; column++) {
                assertThat(d[row][column]).isEqualTo(Integer.bitCount(row & column) % 2 == 0 ? 1 : -1);
            }
        }
    }

    @Test
    void noOtherOrderIsOffered() {
        assertThat(new UcaKind().ports("uca")).isEqualTo(orders());
        assertThatThrownBy(() -> Hadamard.of(6)).isInstanceOf(IllegalArgumentException.class);
    }
}
