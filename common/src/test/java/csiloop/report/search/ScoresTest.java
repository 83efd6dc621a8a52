package csiloop.report.search;

import static org.assertj.core.api.Assertions.assertThat;

import csiloop.math.Draws;
import csiloop.math.Kernels;
import csiloop.math.RandomKey;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class ScoresTest {
    /** Few distinct values of both signs, so that there are ties, and bands in which all are negative. */
    @Property(tries = 300, seed = "1")
    void choosesAsTheReferenceDoes(@ForAll long seed) {
        Draws draws = new RandomKey(seed, 0).draws("test", 0);
        int w2Values = 1 + draws.below(9);
        int size = w2Values * (1 + draws.below(5));
        Map<Integer, Integer> lanes = new HashMap<>();
        int[] laneOf = IntStream.range(0, size)
                .map(index -> lanes.computeIfAbsent(draws.below(16), unused -> lanes.size()))
                .toArray();
        Scores scores = Scores.empty(Kernels.fastest(), 16, laneOf).resized(1 + draws.below(4));
        int lowest = -draws.below(8);
        for (int i = 0; i < scores.values().length; i++) {
            scores.values()[i] = lowest + draws.below(5);
        }
        BitSet allowed = new BitSet();
        allowed.set(draws.below(size));
        double share = draws.chance(0.5) ? 1 : 0.4;
        IntStream.range(0, size).filter(index -> draws.chance(share)).forEach(allowed::set);
        double[][] plain = new double[scores.bands()][];
        Arrays.setAll(
                plain,
                band -> IntStream.range(0, size)
                        .mapToDouble(index -> allowed.get(index)
                                ? scores.values()[16 * band + laneOf[index]]
                                : Double.NEGATIVE_INFINITY)
                        .toArray());
        assertThat(scores.best(w2Values, allowed::get))
                .usingRecursiveComparison()
                .isEqualTo(IndexChoice.best(plain, w2Values));
    }
}
