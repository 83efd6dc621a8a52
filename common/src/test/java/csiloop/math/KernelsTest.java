package csiloop.math;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import csiloop.link.Lmmse;
import java.util.Arrays;
import java.util.function.Function;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.ejml.data.ZMatrixRMaj;
import org.ejml.dense.row.CommonOps_ZDRM;
import org.junit.jupiter.api.Test;

/** Each kernel against double precision, and its two twins against each other. */
class KernelsTest {
    private static Draws draws(long seed) {
        return new RandomKey(seed, 0).draws("test", 0);
    }

    private static FloatMatrix fromBothTwins(Function<Kernels, FloatMatrix> run) {
        FloatMatrix vector = run.apply(Kernels.fastest());
        FloatMatrix scalar = run.apply(Kernels.scalar());
        // Arrays.equals compares bits, and so tells 0 from -0.
        assertThat(Arrays.equals(vector.re(), scalar.re()) && Arrays.equals(vector.im(), scalar.im()))
                .as("equal bits")
                .isTrue();
        return vector;
    }

    /** One lane's entries, read as a matrix in row order. */
    private static ZMatrixRMaj lane(FloatMatrix m, int lane, int columns) {
        ZMatrixRMaj matrix = new ZMatrixRMaj(m.rows() / columns, columns);
        Arrays.setAll(matrix.data, i -> (i % 2 == 0 ? m.re() : m.im())[m.index(i / 2, lane)]);
        return matrix;
    }

    @Test
    void theTwinsAreDifferentCode() {
        assertThat(Kernels.fastest().name()).isEqualTo("vector");
        assertThat(Kernels.scalar().name()).isEqualTo("scalar");
    }

    @Property(tries = 60, seed = "1")
    void multiply(
            @ForAll long seed,
            @ForAll @IntRange(min = 1, max = 9) int rows,
            @ForAll @IntRange(min = 1, max = 20) int inner,
            @ForAll @IntRange(min = 1, max = 40) int lanes) {
        Draws draws = draws(seed);
        ZMatrixRMaj a = draws.gaussianMatrix(rows, inner);
        ZMatrixRMaj b = draws.gaussianMatrix(inner, lanes);
        FloatMatrix product = fromBothTwins(kernels -> {
            FloatMatrix out = FloatMatrix.zeros(rows + 1, lanes).rowRange(1, rows);
            kernels.multiply(FloatMatrix.of(a), FloatMatrix.of(b), out);
            return out;
        });
        for (int lane = 0; lane < lanes; lane++) {
            ZMatrixRMaj column = CommonOps_ZDRM.extract(b, 0, inner, lane, lane + 1);
            assertThat(lane(product, lane, 1).data).containsExactly(Matrices.times(a, column).data, within(1e-5));
        }
    }

    @Property(tries = 200, seed = "2")
    void phasors(@ForAll long seed, @ForAll int time) {
        Draws draws = draws(seed);
        int[] phase = IntStream.range(0, 64)
                .map(i -> i < 4 ? i << 30 : (int) draws.uniform(-0x1p31, 0x1p31))
                .toArray();
        int[] step = IntStream.range(0, 64)
                .map(i -> i < 4 ? 0 : (int) draws.uniform(-0x1p31, 0x1p31))
                .toArray();
        FloatMatrix phasors = fromBothTwins(kernels -> {
            FloatMatrix out = FloatMatrix.zeros(2, 20);
            kernels.phasors(phase, step, time, out);
            return out;
        });
        for (int i = 0; i < 64; i++) {
            double radians = 2 * Math.PI * Math.floorMod(phase[i] + (long) step[i] * time, 1L << 32) / 0x1p32;
            assertThat(StrictMath.hypot(
                            phasors.re()[i] - StrictMath.cos(radians), phasors.im()[i] - StrictMath.sin(radians)))
                    .isLessThan(2e-6);
        }
    }

    @Property(tries = 60, seed = "3")
    void gramAndInvert(
            @ForAll long seed,
            @ForAll @IntRange(min = 1, max = 8) int rx,
            @ForAll @IntRange(min = 1, max = 8) int rank,
            @ForAll @IntRange(min = 1, max = 35) int lanes) {
        FloatMatrix p = FloatMatrix.of(draws(seed).gaussianMatrix(rx * rank, lanes));
        Function<Kernels, FloatMatrix> gram = kernels -> {
            FloatMatrix g = FloatMatrix.zeros(rank * rank, lanes);
            kernels.gram(p, rank, 2.5f, g);
            return g;
        };
        FloatMatrix g = fromBothTwins(gram);
        FloatMatrix inverse = fromBothTwins(kernels -> {
            FloatMatrix out = gram.apply(kernels);
            kernels.invert(out, rank, FloatMatrix.zeros(rank, lanes));
            return out;
        });
        FloatMatrix pivots = fromBothTwins(kernels -> {
            FloatMatrix out = FloatMatrix.zeros(rank, lanes);
            kernels.invert(gram.apply(kernels), rank, out);
            return out;
        });
        for (int lane = 0; lane < lanes; lane++) {
            ZMatrixRMaj expected =
                    Matrices.scaled(Matrices.adjointTimes(lane(p, lane, rank), lane(p, lane, rank)), 2.5);
            CommonOps_ZDRM.add(expected, CommonOps_ZDRM.identity(rank), expected);
            ZMatrixRMaj upper = expected.copy();
            Arrays.setAll(upper.data, i -> i / 2 % rank < i / 2 / rank ? 0 : expected.data[i]);
            assertThat(lane(g, lane, rank).data).containsExactly(upper.data, within(2e-5));
            double determinant = 1;
            for (int i = 0; i < rank; i++) {
                determinant *= pivots.re()[pivots.index(i, lane)];
            }
            assertThat(determinant).isCloseTo(CommonOps_ZDRM.det(expected).real, withinPercentage(0.01));
            assertThat(CommonOps_ZDRM.invert(expected)).isTrue();
            for (int i = 0; i < rank; i++) {
                assertThat(lane(inverse, lane, rank).getReal(i, i)).isCloseTo(expected.getReal(i, i), within(2e-5));
            }
        }
    }

    @Property(tries = 60, seed = "5")
    void layerGains(
            @ForAll long seed,
            @ForAll @IntRange(min = 1, max = 5) int rows,
            @ForAll @IntRange(min = 1, max = 3) int columnsOfU,
            @ForAll @IntRange(min = 1, max = 3) int columnsOfV,
            @ForAll @IntRange(min = 1, max = 40) int lanes) {
        Draws draws = draws(seed);
        int split = columnsOfU;
        ZMatrixRMaj a = draws.gaussianMatrix(rows, split + columnsOfV);
        ZMatrixRMaj b = draws.gaussianMatrix(a.numCols, lanes);
        Arrays.setAll(b.data, i -> i % 2 == 0 ? b.data[i] : 0);
        FloatMatrix gains = fromBothTwins(kernels -> {
            FloatMatrix out = FloatMatrix.zeros(1, lanes);
            kernels.layerGains(
                    FloatMatrix.of(a), split, FloatMatrix.of(b).re(), out.stride(), 0.25f, out.re(), out.im(), 0);
            return out;
        });
        for (int lane = 0; lane < lanes; lane++) {
            ZMatrixRMaj w = new ZMatrixRMaj(a.numCols, 2);
            for (int k = 0; k < a.numCols; k++) {
                w.setReal(k, 0, b.getReal(k, lane));
                w.setReal(k, 1, (k < split ? 1 : -1) * b.getReal(k, lane));
            }
            double[] sinr = new Lmmse().sinr(a, w, 4);
            assertThat((double) gains.im()[lane]).isCloseTo((1 + sinr[0]) * (1 + sinr[1]), withinPercentage(0.01));
            assertThat((double) gains.re()[lane])
                    .isCloseTo(1 + new Lmmse().sinr(a, Matrices.column(w, 0), 2)[0], withinPercentage(0.01));
        }
    }

    @Property(tries = 20, seed = "8")
    void power(@ForAll long seed, @ForAll @IntRange(min = 1, max = 60) int rows) {
        ZMatrixRMaj x = draws(seed).gaussianMatrix(rows, 2 * FloatMatrix.LANES);
        assertThat(Kernels.fastest().power(FloatMatrix.of(x)))
                .isEqualTo(Kernels.scalar().power(FloatMatrix.of(x)))
                .isCloseTo((float) Matrices.power(x), withinPercentage(0.001));
    }

    @Property(tries = 60, seed = "6")
    void addPower(
            @ForAll long seed,
            @ForAll @IntRange(min = 1, max = 5) int rows,
            @ForAll @IntRange(min = 1, max = 9) int inner,
            @ForAll @IntRange(min = 1, max = 20) int lanes) {
        Draws draws = draws(seed);
        ZMatrixRMaj a = draws.gaussianMatrix(rows, inner);
        ZMatrixRMaj b = draws.gaussianMatrix(inner, lanes);
        FloatMatrix sums = fromBothTwins(kernels -> {
            FloatMatrix sum = FloatMatrix.zeros(2, lanes);
            Arrays.fill(sum.re(), 1);
            kernels.addPower(FloatMatrix.compact(a), FloatMatrix.of(b), 0.5f, sum.re(), sum.stride());
            return sum;
        });
        for (int lane = 0; lane < lanes; lane++) {
            double power = Matrices.power(Matrices.times(a, Matrices.column(b, lane)));
            assertThat((double) sums.re()[sums.index(1, lane)]).isCloseTo(1 + power / 2, withinPercentage(1e-3));
            assertThat(sums.re()[lane]).isOne();
        }
    }

    @Test
    void theLogarithmOfAProductBeyondTheRangeOfFloats() {
        FloatMatrix x = FloatMatrix.zeros(4, 16);
        Arrays.fill(x.re(), 3e30f);
        FloatMatrix sums = fromBothTwins(kernels -> {
            FloatMatrix sum = FloatMatrix.zeros(1, 32);
            kernels.addLog2(x, 1, sum.re(), 16);
            return sum;
        });
        assertThat((double) sums.re()[31]).isCloseTo(4 * StrictMath.log(3e30) / StrictMath.log(2), within(5e-5));
        assertThat(sums.re()[15]).isZero();
    }

    @Property(tries = 200, seed = "4")
    void addLog2(@ForAll long seed, @ForAll @IntRange(min = -40, max = 40) int exponent) {
        Draws draws = draws(seed);
        FloatMatrix x = FloatMatrix.zeros(2, 32);
        for (int lane = 0; lane < 32; lane++) {
            x.set(1, lane, Math.scalb(lane == 0 ? 1 : draws.uniform(1, 2), exponent), 0);
        }
        FloatMatrix sums = fromBothTwins(kernels -> {
            FloatMatrix sum = FloatMatrix.zeros(1, 32);
            Arrays.fill(sum.re(), 1);
            kernels.addLog2(x.rowRange(1, 1), -0.5f, sum.re(), 0);
            return sum;
        });
        for (int lane = 0; lane < 32; lane++) {
            double expected = 1 - 0.5 * StrictMath.log(x.re()[x.index(1, lane)]) / StrictMath.log(2);
            assertThat((double) sums.re()[lane]).isCloseTo(expected, within(0.5e-6 + 2 * Math.ulp((float) expected)));
        }
    }

    @Property(tries = 60, seed = "9")
    void multiplyEach(
            @ForAll long seed,
            @ForAll @IntRange(min = 1, max = 5) int rows,
            @ForAll @IntRange(min = 1, max = 7) int inner,
            @ForAll @IntRange(min = 1, max = 90) int lanes) {
        Draws draws = draws(seed);
        ZMatrixRMaj a = draws.gaussianMatrix(rows, inner);
        ZMatrixRMaj b = draws.gaussianMatrix(rows * inner, lanes);
        FloatMatrix product = fromBothTwins(kernels -> {
            FloatMatrix out = FloatMatrix.zeros(rows, lanes);
            kernels.multiplyEach(FloatMatrix.compact(a), FloatMatrix.of(b), out);
            return out;
        });
        ZMatrixRMaj spread = new ZMatrixRMaj(rows, rows * inner);
        for (int row = 0; row < rows; row++) {
            CommonOps_ZDRM.extract(a, row, row + 1, 0, inner, spread, row, row * inner);
        }
        for (int lane = 0; lane < lanes; lane++) {
            assertThat(lane(product, lane, 1).data)
                    .containsExactly(Matrices.times(spread, Matrices.column(b, lane)).data, within(1e-5));
        }
    }

    /** Few distinct values, so that there are ties, also between 0 and -0. */
    @Property(tries = 200, seed = "10")
    void laneOfLargest(@ForAll long seed, @ForAll @IntRange(min = 1, max = 4) int vectors) {
        Draws draws = draws(seed);
        int lanes = vectors * FloatMatrix.LANES;
        int highest = draws.below(5) - 2;
        float[] values = new float[3 + lanes];
        int expected = 0;
        for (int lane = 0; lane < lanes; lane++) {
            int value = highest - draws.below(20);
            values[3 + lane] = value == 0 && draws.chance(0.5) ? -0f : value;
            expected = values[3 + lane] > values[3 + expected] ? lane : expected;
        }
        assertThat(Kernels.fastest().laneOfLargest(values, 3, lanes)).isEqualTo(expected);
        assertThat(Kernels.scalar().laneOfLargest(values, 3, lanes)).isEqualTo(expected);
    }
}
