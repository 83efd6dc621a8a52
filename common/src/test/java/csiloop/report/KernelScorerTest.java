package csiloop.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import csiloop.codebook.Codebook;
import csiloop.codebook.Codebooks;
import csiloop.link.Observation;
import csiloop.math.Draws;
import csiloop.math.Kernels;
import csiloop.radio.Band;
import csiloop.radio.Response;
import csiloop.settings.Settings;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class KernelScorerTest {
    @ParameterizedTest
    @CsvSource({"householder-6bit,4", "uca,8", "uca,4", "uca-two-stage,8", "lte-8tx,8"})
    void theKernelsChoiceIsAsGoodAsTheReferences(String name, int ports) {
        Codebook codebook = (Codebook) Codebooks.named(name, OptionalInt.of(ports), Settings.empty());
        Draws draws = TestScheme.KEY.draws(name, ports);
        for (int rank : codebook.ranks()) {
            LaneTable table = LaneTable.of(codebook, rank);
            for (SelectionRule rule : SelectionRule.values()) {
                for (int snrDb = -10; snrDb <= 40; snrDb += 10) {
                    // The fewest antennas give the worst-conditioned matrices.
                    for (int rx : new int[] {rank, rank + draws.below(9 - rank)}) {
                        Response h = Response.of(Stream.generate(() -> draws.gaussianMatrix(rx, ports))
                                .limit(3)
                                .toList());
                        check(codebook, table, rank, rule, new Observation(0, h, (float)
                                StrictMath.pow(10, -snrDb / 10.0)));
                    }
                }
            }
        }
    }

    private static void check(Codebook codebook, LaneTable table, int rank, SelectionRule rule, Observation seen) {
        Response h = seen.h();
        double[] fast = new double[codebook.size(rank)];
        double[] scalar = new double[fast.length];
        KernelScorer reused = new KernelScorer(Kernels.fastest(), rule, table, h.rx());
        reused.score(seen, new Band(0, 1), fast);
        reused.score(seen, new Band(1, 3), fast);
        new KernelScorer(Kernels.scalar(), rule, table, h.rx()).score(seen, new Band(1, 3), scalar);
        String label = rule + ", rank " + rank + ", " + h.rx() + " antennas, noise " + seen.noise();
        assertThat(fast).as(label).isEqualTo(scalar);

        double[] reference = rule.scores(
                List.of(h.stacked(new Band(1, 2)), h.stacked(new Band(2, 3))), codebook, rank, seen.noise());
        int chosen = IndexChoice.best(new double[][] {fast}, fast.length).w2()[0];
        assertThat(reference[chosen])
                .as(label)
                .isCloseTo(Arrays.stream(reference).max().orElseThrow(), within(1e-4));
    }
}
