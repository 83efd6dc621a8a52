package csiloop.air;

import static org.assertj.core.api.Assertions.assertThat;

import csiloop.link.Observation;
import csiloop.link.Payloads;
import csiloop.math.Draws;
import csiloop.math.Garbage;
import csiloop.math.Kernels;
import csiloop.math.Matrices;
import csiloop.math.RandomKey;
import csiloop.radio.Band;
import csiloop.report.Fields;
import csiloop.report.ReportMode;
import csiloop.report.ReportingUe;
import csiloop.scenario.BundledScenarios;
import csiloop.scenario.Deployment;
import csiloop.scenario.Scenario;
import csiloop.v1.Allocation;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A UE's work in a subframe reuses its scratch space, and nothing that is left there shows in a result. */
class ScratchTest {
    private static final List<Band> BANDS = List.of(new Band(0, 3), new Band(6, 9));

    private final Draws draws = new RandomKey(1, 0).draws("test", 0);

    private static Scenario scenario(String nameAndKeys) {
        List<String> words = List.of(nameAndKeys.split(" ", -1));
        return Scenario.read(BundledScenarios.load(words.get(0))
                .with(words.subList(1, words.size()))
                .read());
    }

    @ParameterizedTest
    @ValueSource(strings = {"quickstart", "uca-system layout.cells=7", "dense-urban ue.per_cell=1 bs.antennas=8"})
    void receivingAllocatesNothingAndForgetsTheSubframeBefore(String keys) {
        Deployment deployment = scenario(keys).deployment();
        UeRadio ue = deployment.ues().get(0);
        int samples = deployment.carrier().grid().samples();
        int ports = deployment.bsAntennas().ports();
        List<List<Allocation>> sent = List.of(fromEachCell(deployment, 2), fromEachCell(deployment, 1));
        UeAir air = deployment.air(0, 0, Kernels.scalar());
        Beams beams = new Beams(deployment.cells(), samples);
        Reception on = new Reception(samples, ue.antennas(), ports);

        assertThat(Garbage.bytesPerTurn(40, subframe -> {
                    List<Allocation> all = sent.get(subframe % 2);
                    beams.clear();
                    for (int i = 0; i < all.size(); i++) {
                        beams.add(all.get(i));
                    }
                    air.sinr(subframe, all.get(0).getRank(), beams, on.on(BANDS));
                }))
                .isLessThan(Garbage.NONE);

        Beams fresh = new Beams(deployment.cells(), samples);
        sent.get(1).forEach(fresh::add);
        double[] expected = deployment
                .air(0, 0, Kernels.scalar())
                .sinr(39, 1, fresh, new Reception(samples, ue.antennas(), ports).on(BANDS));
        assertThat(Arrays.copyOf(air.sinr(39, 1, beams, on), 6))
                .containsExactly(Arrays.copyOf(expected, 6))
                .doesNotContain(0);
    }

    private List<Allocation> fromEachCell(Deployment deployment, int rank) {
        return IntStream.range(0, deployment.cells())
                .mapToObj(cell -> Allocation.newBuilder()
                        .setCell(cell)
                        .setRank(rank)
                        .addAllSpans(BANDS.stream()
                                .map(band -> Payloads.span(
                                        band,
                                        Matrices.normalised(draws.gaussianMatrix(
                                                deployment.bsAntennas().ports(), rank))))
                                .toList())
                        .build())
                .toList();
    }

    /** The bound leaves room for the indices and the fields of each rank. The precoders of nr-fdd's four ranks alone have 66 kB. */
    @ParameterizedTest
    @CsvSource({"quickstart, 3000", "nr-fdd, 8000", "nr-fdd feedback.codebook=nr-etype2, 30000"})
    void aReportAllocatesLittleMoreThanItsFieldsAndForgetsTheOneBefore(String keys, int mostBytes) {
        Scenario scenario = scenario(keys);
        List<Observation> observations = IntStream.range(0, 4)
                .mapToObj(
                        ue -> scenario.deployment().air(ue, 0, Kernels.scalar()).observe(0))
                .toList();
        ReportMode.Reporter reporter = reporter(scenario);

        assertThat(Garbage.bytesPerTurn(4, ue -> reporter.report(observations.get(ue))))
                .isLessThan(mostBytes);

        Fields expected = reporter(scenario(keys)).report(observations.get(2)).fields();
        assertThat(reporter.report(observations.get(2)).fields()).isEqualTo(expected);
        assertThat(reporter.report(observations.get(1)).fields()).isNotEqualTo(expected);
    }

    private static ReportMode.Reporter reporter(Scenario scenario) {
        return scenario.schemes()
                .get(0)
                .mode()
                .reporter(new ReportingUe(0, scenario.deployment().ues().get(0).antennas(), 0), Kernels.scalar());
    }
}
