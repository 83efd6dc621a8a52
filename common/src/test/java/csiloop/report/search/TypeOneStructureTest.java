package csiloop.report.search;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import csiloop.codebook.Codebook;
import csiloop.link.Lmmse;
import csiloop.link.Observation;
import csiloop.math.Draws;
import csiloop.math.FloatMatrix;
import csiloop.math.Kernels;
import csiloop.math.Logs;
import csiloop.math.Matrices;
import csiloop.math.RandomKey;
import csiloop.radio.Band;
import csiloop.radio.Response;
import csiloop.scenario.BundledScenarios;
import csiloop.scenario.Scenario;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.ZMatrixRMaj;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What the beam search computes from the structure of Type I, against the plain formulas in double precision. */
class TypeOneStructureTest {
    private static final int RX = 8;
    private final Draws draws = new RandomKey(1, 0).draws("test", 0);

    private static Codebook codebook(String keys) {
        Scenario scenario = Scenario.read(BundledScenarios.load("nr-fdd")
                .with(List.of("ue.antennas=" + RX, "feedback.max_rank=8"))
                .with(List.of(keys.split(";")))
                .read());
        return (Codebook) scenario.schemes().get(0).context().precoders();
    }

    @ParameterizedTest
    @ValueSource(strings = {"bs.antennas=32", "bs.antennas=12", "bs.antennas=16;feedback.codebook_mode=2"})
    void summingByLagGivesEachPrecodersGramMatrix(String keys) {
        Codebook codebook = codebook(keys);
        ZMatrixRMaj h = draws.gaussianMatrix(RX, codebook.ports());
        ZMatrixRMaj r = Matrices.adjointTimes(h, h);
        for (int rank : codebook.ranks()) {
            List<ZMatrixRMaj> precoders = Stream.generate(
                            () -> codebook.precoder(rank, draws.below(codebook.size(rank))))
                    .limit(20)
                    .toList();
            LagTable table = LagTable.of(precoders);
            LagTable.Gram room = table.newGram();
            table.gram(FloatMatrix.of(draws.gaussianMatrix(r.numRows, r.numCols)), Kernels.fastest(), room);
            table.gram(FloatMatrix.of(r), Kernels.fastest(), room);
            FloatMatrix gram = room.values();
            for (int lane = 0; lane < precoders.size(); lane++) {
                ZMatrixRMaj expected =
                        Matrices.adjointTimes(precoders.get(lane), Matrices.times(r, precoders.get(lane)));
                for (int i = 0; i < rank; i++) {
                    for (int j = i; j < rank; j++) {
                        int at = gram.index(i * rank + j, lane);
                        assertThat((double) gram.re()[at]).isCloseTo(expected.getReal(i, j), within(1e-4));
                        assertThat(i == j ? 0.0 : gram.im()[at]).isCloseTo(expected.getImag(i, j), within(1e-4));
                    }
                }
            }
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "bs.antennas=32",
                "bs.antennas=12",
                "bs.antennas=16;feedback.codebook_mode=2",
                "bs.antennas=24;feedback.csi_rs_resources=2"
            })
    void blocksGiveTheSumRateOfTheBestW2s(String keys) {
        Codebook codebook = codebook(keys);
        List<ZMatrixRMaj> channel = Stream.generate(() -> draws.gaussianMatrix(RX, codebook.ports()))
                .limit(18)
                .toList();
        List<Band> bands = List.of(new Band(0, 5), new Band(5, 18));
        BlockScorer scorer = new BlockScorer(Kernels.fastest(), bands, 1, RX, codebook.ports());
        scorer.take(new Observation(0, Response.of(channel), 0.5f));
        for (int rank : codebook.ranks()) {
            int w2Values = IndexChoice.w2Values(codebook, rank);
            int first = draws.below(codebook.size(rank) / w2Values) * w2Values;
            List<ZMatrixRMaj> precoders = IntStream.range(first, first + w2Values)
                    .mapToObj(index -> codebook.precoder(rank, index))
                    .toList();
            int[] w2 = new int[bands.size()];
            double found = scorer.score(BlockFactors.of(precoders), rank, each -> true, 0, w2);
            double best = 0;
            double chosen = 0;
            for (int band = 0; band < w2.length; band++) {
                List<ZMatrixRMaj> inBand =
                        channel.subList(bands.get(band).first(), bands.get(band).end());
                best += precoders.stream()
                        .mapToDouble(w -> sumRate(inBand, w))
                        .max()
                        .orElseThrow();
                chosen += sumRate(inBand, precoders.get(w2[band]));
            }
            assertThat(found * channel.size()).isCloseTo(best, withinPercentage(0.001));
            assertThat(chosen).isCloseTo(best, withinPercentage(0.001));
        }
    }

    private static double sumRate(List<ZMatrixRMaj> channel, ZMatrixRMaj w) {
        return channel.stream()
                .flatMapToDouble(h -> Arrays.stream(new Lmmse().sinr(h, w, 0.5)))
                .map(sinr -> Logs.log2(1 + sinr))
                .sum();
    }
}
