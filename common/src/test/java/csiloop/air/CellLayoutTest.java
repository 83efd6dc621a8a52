package csiloop.air;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import csiloop.channel.ChannelModel;
import csiloop.link.Payloads;
import csiloop.math.Draws;
import csiloop.math.Kernels;
import csiloop.math.Matrices;
import csiloop.math.RandomKey;
import csiloop.radio.Band;
import csiloop.radio.Response;
import csiloop.scenario.Deployment;
import csiloop.settings.Settings;
import csiloop.v1.Allocation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.ZMatrixRMaj;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CellLayoutTest {
    private static final RandomKey KEY = new RandomKey(1, 0);

    private static Deployment deployment(String... keys) {
        return Deployment.read(
                Settings.empty().with("layout.cells=19").with(List.of(keys)).read());
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2})
    void withWrapAroundEveryCellHasTheSameNeighbours(int rings) {
        Hexagons hexagons = new Hexagons(rings);
        List<Long> expected = new ArrayList<>(List.of(0L));
        for (long squared : rings == 1 ? List.of(1L) : List.of(1L, 3L, 4L)) {
            expected.addAll(Collections.nCopies(6, squared));
        }
        for (Hexagons.Point site : hexagons.sites()) {
            assertThat(IntStream.range(0, hexagons.sites().size())
                            .mapToObj(cell -> Math.round(
                                    Math.pow(hexagons.stepFrom(cell, site).length(), 2))))
                    .containsExactlyInAnyOrderElementsOf(expected);
        }
    }

    /** The percentiles come from a separate NumPy evaluation of 100,000 UEs. */
    @Test
    void theLongTermSinrHasTheDistributionOfAnIndependentModel() {
        CellLayout layout = deployment().layout().orElseThrow();
        double[] sinrDb = new double[3000];
        Arrays.setAll(sinrDb, ue -> {
            List<CellLayout.Site> sites = layout.place(KEY, ue, ue % 19);
            double own = sites.get(ue % 19).snr();
            assertThat(sites.stream().mapToDouble(CellLayout.Site::snr).max()).hasValue(own);
            return 10
                    * Math.log10(own
                            / (1
                                    + sites.stream()
                                            .mapToDouble(CellLayout.Site::snr)
                                            .sum()
                                    - own));
        });
        Arrays.sort(sinrDb);
        assertThat(sinrDb[300]).isCloseTo(-4.09, within(0.4));
        assertThat(sinrDb[1500]).isCloseTo(2.60, within(0.5));
        assertThat(sinrDb[2700]).isCloseTo(15.98, within(1.0));
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 0.5})
    void interferenceIsWhatTheNeighboursReallySend(double faintShare) {
        // The static channel from 2 ports is [1 j; 1 -j]: the precoder [1; 0] gives each antenna the power 1.
        Deployment deployment = deployment("channel.model=static", "bs.antennas=2", "layout.faint_share=" + faintShare);
        CellLayout layout = deployment.layout().orElseThrow();
        UeRadio ue = deployment.ues().get(0);
        List<CellLayout.Site> sites = layout.place(KEY, 0, 0);
        Neighbours neighbours = new Neighbours(layout, ue, ue.channel(), KEY, Kernels.fastest());
        Beams beams = new Beams(19, 30);
        beams.add(Allocation.newBuilder()
                .setCell(5)
                .setUe(50)
                .setRank(1)
                .addSpans(Payloads.span(new Band(3, 6), new ZMatrixRMaj(2, 1, true, 1, 0, 0, 0)))
                .build());
        double own = sites.get(0).snr();
        double[] noise = neighbours.noise(0, List.of(new Band(2, 4)), beams, beams.scratch(2, 2));
        assertThat(noise[0]).isCloseTo(1 / own, withinPercentage(1e-4));
        assertThat(noise[1]).isCloseTo((1 + sites.get(5).snr()) / own, withinPercentage(1e-4));
        assertThat(neighbours.meanNoise())
                .isCloseTo(
                        (1 + sites.stream().mapToDouble(CellLayout.Site::snr).sum() - own) / own,
                        withinPercentage(1e-4));
    }

    /** Against the formula with every link fading exactly, for cells that each send two random layers. */
    @ParameterizedTest
    @CsvSource({"0, 0.009, 0.009", "0.05, 0.1, 0.05"})
    void faintLinksAndKnotsMoveTheInterferenceLittle(double faintShare, double mostRmsDb, double mostBiasDb) {
        Deployment deployment = deployment("layout.faint_share=" + faintShare);
        CellLayout layout = deployment.layout().orElseThrow();
        ChannelModel model =
                Deployment.read(Settings.empty().read()).ues().get(0).channel();
        Draws draws = KEY.draws("beams", 0);
        Response h = new Response(30, 2, 8);
        List<Double> errorsDb = new ArrayList<>();
        for (UeRadio ue : deployment.ues().subList(0, 60)) {
            List<CellLayout.Site> sites = layout.place(KEY, ue.id(), ue.cell());
            Beams beams = new Beams(19, 30);
            double exact = 1;
            for (int cell = 0; cell < 19; cell++) {
                ZMatrixRMaj w = Matrices.normalised(draws.gaussianMatrix(8, 2));
                beams.add(Allocation.newBuilder()
                        .setCell(cell)
                        .setRank(2)
                        .addSpans(Payloads.span(new Band(0, 30), w))
                        .build());
                layout.link(model, KEY, ue.id(), cell, sites, Kernels.fastest()).evaluate(ue.id(), h);
                double power = Matrices.power(Matrices.times(h.stacked(new Band(7, 8)), w)) / 2;
                exact += cell == ue.cell() ? 0 : sites.get(cell).snr() * power;
            }
            double rough = new Neighbours(layout, ue, model, KEY, Kernels.fastest())
                    .noise(ue.id(), List.of(new Band(1, 2), new Band(6, 9)), beams, h)[2];
            errorsDb.add(10 * Math.log10(rough * sites.get(ue.cell()).snr() / exact));
        }
        assertThat(Math.sqrt(errorsDb.stream().mapToDouble(db -> db * db).sum() / 60))
                .isLessThan(mostRmsDb);
        assertThat(errorsDb.stream().mapToDouble(db -> db).sum() / 60).isCloseTo(0, within(mostBiasDb));
    }
}
