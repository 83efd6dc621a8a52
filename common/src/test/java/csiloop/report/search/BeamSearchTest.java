package csiloop.report.search;

import static org.assertj.core.api.Assertions.assertThat;

import csiloop.codebook.Codebook;
import csiloop.link.Observation;
import csiloop.math.Kernels;
import csiloop.radio.Band;
import csiloop.radio.Response;
import csiloop.scenario.BundledScenarios;
import csiloop.scenario.Scenario;
import csiloop.settings.Settings;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BeamSearchTest {
    private static final int UES = 6;

    private record Cell(Scenario scenario, Codebook codebook, List<Integer> ranks, List<Band> bands) {
        static Cell of(String keys) {
            Scenario scenario = Scenario.read(BundledScenarios.load("nr-fdd")
                    .with("carrier.bandwidth=5MHz")
                    .with(List.of(keys.split(";")))
                    .read());
            var context = scenario.schemes().get(0).context();
            return new Cell(
                    scenario,
                    (Codebook) context.precoders(),
                    context.ranks(),
                    context.grid().subbands());
        }

        BandScorer search() {
            return BandScorer.read(Settings.empty().read(), codebook, ranks).scorer(Kernels.fastest());
        }

        /** The sum rate of the beam search's choices over the full search's, at each rank. */
        double[] keptShares(IntPredicate allowed) {
            BandScorer beams = search();
            BandScorer full = BandScorer.of(codebook, SelectionRule.SUM_RATE).scorer(Kernels.fastest());
            double[] found = new double[ranks.size()];
            double[] best = new double[ranks.size()];
            for (int ue = 0; ue < UES; ue++) {
                Observation observation =
                        scenario.deployment().air(ue, 0, Kernels.fastest()).observe(0);
                for (int i = 0; i < ranks.size(); i++) {
                    int w2Values = IndexChoice.w2Values(codebook, ranks.get(i));
                    IndexChoice choice = beams.best(observation, ranks.get(i), bands, w2Values, allowed);
                    Scores all = full.score(observation, ranks.get(i), bands);
                    assertThat(choice.w2())
                            .matches(w2 ->
                                    IntStream.of(w2).allMatch(each -> allowed.test(choice.w1() * w2Values + each)));
                    found[i] += rate(all, choice, w2Values);
                    best[i] += rate(all, all.best(w2Values, allowed), w2Values);
                }
            }
            return IntStream.range(0, found.length)
                    .mapToDouble(i -> found[i] / best[i])
                    .toArray();
        }

        private static double rate(Scores all, IndexChoice choice, int w2Values) {
            return IntStream.range(0, choice.w2().length)
                    .mapToDouble(band -> all.of(band, choice.w1() * w2Values + choice.w2()[band]))
                    .sum();
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "channel.model=cdl-c",
                "channel.model=cdl-d;ue.snr=20dB",
                "channel={model: rayleigh};bs={antennas: 16};feedback.n1=4",
                "bs.antennas=16;feedback.codebook_mode=2",
                "bs.antennas=24;feedback.csi_rs_resources=2",
                "bs.antennas=12;ue.antennas=8;feedback={ranks: [4, 5, 8]}"
            })
    void keepsNearlyAllOfTheFullSearchsRate(String keys) {
        for (double share : Cell.of(keys).keptShares(index -> true)) {
            assertThat(share).isBetween(0.97, 1.000001);
        }
    }

    @Test
    void choosesOnlyAllowedPrecoders() {
        for (double share : Cell.of("bs.antennas=16").keptShares(index -> index % 7 == 3)) {
            assertThat(share).isBetween(0.95, 1.000001);
        }
    }

    @Test
    void takesTheLowestIndexOnADeadChannel() {
        Cell cell = Cell.of("bs.antennas=16");
        Observation dead = new Observation(0, new Response(25, 4, 16), 1);
        for (int rank : cell.ranks) {
            int w2Values = IndexChoice.w2Values(cell.codebook, rank);
            assertThat(cell.search()
                            .best(dead, rank, cell.bands, w2Values, index -> true)
                            .w1())
                    .isZero();
        }
    }
}
