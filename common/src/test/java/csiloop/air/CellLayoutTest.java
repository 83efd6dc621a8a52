package csiloop.air;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import csiloop.link.Lmmse;
import csiloop.link.Payloads;
import csiloop.math.Draws;
import csiloop.math.FloatMatrix;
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

    private static final Neighbours.Receiver WHITE = new Neighbours.Receiver(false, false);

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
        Deployment deployment = deployment("ue.per_cell=200");
        double[] sinrDb = new double[3000];
        Arrays.setAll(sinrDb, ue -> {
            List<Placement.Heard> sites = deployment
                    .placement(ue % 19 * 200 + ue / 19, 0)
                    .orElseThrow()
                    .heard();
            double own = sites.get(ue % 19).snr();
            assertThat(sites.stream().mapToDouble(Placement.Heard::snr).max()).hasValue(own);
            return 10
                    * Math.log10(own
                            / (1
                                    + sites.stream()
                                            .mapToDouble(Placement.Heard::snr)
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
        Placement placement = deployment.placement(0, 0).orElseThrow();
        List<Placement.Heard> sites = placement.heard();
        Neighbours neighbours = new Neighbours(placement, faintShare, WHITE, Kernels.fastest());
        Beams beams = new Beams(19, 30);
        beams.add(Allocation.newBuilder()
                .setCell(5)
                .setUe(50)
                .setRank(1)
                .addSpans(Payloads.span(new Band(3, 6), new ZMatrixRMaj(2, 1, true, 1, 0, 0, 0)))
                .build());
        double own = sites.get(0).snr();
        Reception on = new Reception(30, 2, 2).on(List.of(new Band(2, 4)));
        neighbours.findNoise(0, beams, on);
        double[] noise = on.noise;
        assertThat(noise[0]).isCloseTo(1 / own, withinPercentage(1e-4));
        assertThat(noise[1]).isCloseTo((1 + sites.get(5).snr()) / own, withinPercentage(1e-4));
        assertThat(neighbours.meanNoise())
                .isCloseTo(
                        (1 + sites.stream().mapToDouble(Placement.Heard::snr).sum() - own) / own,
                        withinPercentage(1e-4));
    }

    /** Against the formula with every link fading exactly, for cells that each send two random layers. */
    @ParameterizedTest
    @CsvSource({"0, 0.009, 0.009", "0.05, 0.1, 0.05"})
    void faintLinksAndKnotsMoveTheInterferenceLittle(double faintShare, double mostRmsDb, double mostBiasDb) {
        Deployment deployment = deployment("layout.faint_share=" + faintShare);
        Draws draws = KEY.draws("beams", 0);
        Response h = new Response(30, 2, 8);
        List<Double> errorsDb = new ArrayList<>();
        for (UeRadio ue : deployment.ues().subList(0, 60)) {
            Placement placement = deployment.placement(ue.id(), 0).orElseThrow();
            List<Placement.Heard> sites = placement.heard();
            Beams beams = new Beams(19, 30);
            double exact = 1;
            for (int cell = 0; cell < 19; cell++) {
                ZMatrixRMaj w = Matrices.normalised(draws.gaussianMatrix(8, 2));
                beams.add(Allocation.newBuilder()
                        .setCell(cell)
                        .setRank(2)
                        .addSpans(Payloads.span(new Band(0, 30), w))
                        .build());
                sites.get(cell).link().fading(Kernels.fastest()).evaluate(ue.id(), h);
                double power = Matrices.power(Matrices.times(h.stacked(new Band(7, 8)), w)) / 2;
                exact += cell == ue.cell() ? 0 : sites.get(cell).snr() * power;
            }
            Reception on = new Reception(30, 2, 8).on(List.of(new Band(1, 2), new Band(6, 9)));
            new Neighbours(placement, faintShare, WHITE, Kernels.fastest()).findNoise(ue.id(), beams, on);
            double rough = on.noise[2];

            errorsDb.add(10 * Math.log10(rough * sites.get(ue.cell()).snr() / exact));
        }
        assertThat(Math.sqrt(errorsDb.stream().mapToDouble(db -> db * db).sum() / 60))
                .isLessThan(mostRmsDb);
        assertThat(errorsDb.stream().mapToDouble(db -> db).sum() / 60).isCloseTo(0, within(mostBiasDb));
    }

    /** With one strong interferer of one layer, R = N I + g v v^H has the eigenvalues N and N + g |v|^2. */
    @Test
    void rejectionWhitensTheInterferenceAndAnIdleCellCausesNone() {
        Placement placement = deployment("channel.model=static", "bs.antennas=2")
                .placement(0, 0)
                .orElseThrow();
        Neighbours neighbours = new Neighbours(placement, 0, new Neighbours.Receiver(true, true), Kernels.fastest());
        double noise = 1 / placement.own().snr();
        double gain = placement.heard().get(5).snr() * noise;
        Reception on = new Reception(30, 2, 2).on(List.of(new Band(3, 4)));
        Beams beams = new Beams(19, 30);
        assertThat(neighbours.measure(0, beams, on)).isCloseTo(noise, withinPercentage(1e-6));
        // The static channel is [1 j; 1 -j], so this precoder arrives as v = [j; -j].
        beams.add(Allocation.newBuilder()
                .setCell(5)
                .setRank(1)
                .addSpans(Payloads.span(new Band(3, 6), new ZMatrixRMaj(2, 1, true, 0, 0, 1, 0)))
                .build());
        assertThat(neighbours.measure(0, beams, on))
                .isCloseTo(Math.sqrt(noise * (noise + 2 * gain)), withinPercentage(1e-4));
        FloatMatrix wanted = FloatMatrix.of(new ZMatrixRMaj(2, 2, true, 1, 0, 0, 1, 1, 0, 0, -1));
        neighbours.findCovariances(0, beams, on);
        on.covariances[0].whiten(wanted, 2);
        double[] sinr = new double[2];
        for (int layer = 0; layer < 2; layer++) {
            new Lmmse().sinr(wanted.view(0, layer, 2, 1, wanted.stride()), 1, 1, 0, 1, sinr, layer);
        }
        assertThat(sinr[0]).isCloseTo(2 / noise, withinPercentage(1e-3));
        assertThat(sinr[1]).isCloseTo(2 / (noise + 2 * gain), withinPercentage(1e-3));
    }

    @ParameterizedTest
    @ValueSource(strings = {"uma", "scm-uma"})
    void eachUeIsServedByItsStrongestSectorWhoeverAsksFirst(String model) {
        String[] keys = {"layout.cells=3", "channel.model=" + model, "ue.per_cell=20"};
        Deployment rising = deployment(keys);
        Deployment falling = deployment(keys);
        List<Double> backwards = IntStream.range(0, 60)
                .mapToObj(ue -> falling.placement(59 - ue, 0).orElseThrow().xM())
                .toList();
        double ahead = 0;
        for (int ue = 0; ue < 60; ue++) {
            Placement placement = rising.placement(ue, 0).orElseThrow();
            assertThat(placement.xM()).isEqualTo(backwards.get(59 - ue));
            assertThat(placement.heard().stream()
                            .mapToDouble(Placement.Heard::snr)
                            .max())
                    .hasValue(placement.heard().get(ue / 20).snr());
            ahead += Math.cos(Math.atan2(placement.yM(), placement.xM()) - Math.toRadians(30 + 120 * placement.cell()))
                    / 60;
        }
        // Uniform over 120 degrees gives 0.83.
        assertThat(ahead).isBetween(0.7, 0.9);
    }
}
