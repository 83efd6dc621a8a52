package csiloop.math;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Tolerances are about four standard errors. */
class DrawsTest {
    private static final int COUNT = 100_000;

    private final Draws draws = new RandomKey(1, 0).draws("test", 0);

    @Test
    void isTheSplitMix64OfTheJdk() {
        Draws ours = new Draws(42);
        SplittableRandom jdk = new SplittableRandom(42);
        for (int i = 0; i < 100; i++) {
            assertThat(ours.uniform()).isCloseTo(jdk.nextDouble(), within(0x1p-52));
        }
    }

    @Test
    void normalsHaveTheRightMomentsAndAreUncorrelated() {
        double[] x = DoubleStream.generate(draws::normal).limit(COUNT + 1).toArray();
        assertThat(mean(i -> x[i])).isCloseTo(0, within(0.013));
        assertThat(mean(i -> x[i] * x[i])).isCloseTo(1, within(0.018));
        assertThat(mean(i -> Math.pow(x[i], 4))).isCloseTo(3, within(0.13));
        assertThat(mean(i -> x[i] * x[i + 1])).isCloseTo(0, within(0.013));
        assertThat(Matrices.power(draws.gaussianMatrix(COUNT, 1)) / COUNT).isCloseTo(1, within(0.013));
    }

    @Test
    void discreteDrawsAreUniform() {
        assertThat(mean(i -> draws.chance(0.1) ? 1 : 0)).isCloseTo(0.1, within(0.004));
        assertSixEqualShares(() -> Integer.toString(draws.below(6)));
        assertSixEqualShares(() -> Arrays.toString(draws.permutation(3)));
    }

    @Test
    void neighbouringKeysGiveUncorrelatedDraws() {
        List<IntFunction<Draws>> axes = List.of(
                i -> new RandomKey(i, 0).draws("a", 0, 0),
                i -> new RandomKey(0, i).draws("a", 0, 0),
                i -> new RandomKey(0, 0).draws("a" + i, 0, 0),
                i -> new RandomKey(0, 0).draws("a", i, 0),
                i -> new RandomKey(0, 0).draws("a", 0, i));
        for (IntFunction<Draws> axis : axes) {
            IntToDoubleFunction first = i -> axis.apply(i).uniform(-1, 1);
            assertThat(mean(first)).isCloseTo(0, within(0.008));
            assertThat(mean(i -> first.applyAsDouble(i) * first.applyAsDouble(i)))
                    .isCloseTo(1 / 3.0, within(0.004));
            assertThat(mean(i -> first.applyAsDouble(i) * first.applyAsDouble(i + 1)))
                    .isCloseTo(0, within(0.0045));
        }
    }

    @Test
    void theOrderOfAKeysPartsMatters() {
        assertThat(Stream.of(
                                new RandomKey(1, 2).draws("a", 3, 4),
                                new RandomKey(2, 1).draws("a", 3, 4),
                                new RandomKey(1, 2).draws("a", 4, 3),
                                new RandomKey(1, 2).draws("a", 3),
                                new RandomKey(1, 2).draws("a", 3, 0))
                        .map(Draws::uniform))
                .doesNotHaveDuplicates();
    }

    private static double mean(IntToDoubleFunction value) {
        return IntStream.range(0, COUNT).mapToDouble(value).sum() / COUNT;
    }

    private static void assertSixEqualShares(Supplier<String> outcome) {
        Map<String, Long> counts = Stream.generate(outcome)
                .limit(COUNT)
                .collect(Collectors.groupingBy(text -> text, Collectors.counting()));
        assertThat(counts.values())
                .hasSize(6)
                .allSatisfy(count -> assertThat(count).isCloseTo(COUNT / 6L, within(480L)));
    }
}
