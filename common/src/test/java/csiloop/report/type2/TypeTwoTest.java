package csiloop.report.type2;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import csiloop.coding.Bits;
import csiloop.link.Observation;
import csiloop.math.Draws;
import csiloop.math.Kernels;
import csiloop.math.Matrices;
import csiloop.math.Subspaces;
import csiloop.radio.Band;
import csiloop.radio.Response;
import csiloop.report.Csi;
import csiloop.report.ModeKind;
import csiloop.report.PackedReport;
import csiloop.report.Report;
import csiloop.report.ReportingUe;
import csiloop.report.TestScheme;
import csiloop.report.nr.NrFormat;
import csiloop.report.scheme.ReportReceiver;
import csiloop.scenario.BundledScenarios;
import csiloop.scenario.Scenario;
import csiloop.settings.Settings;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.ejml.data.ZMatrixRMaj;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** On {@code nr-fdd}, which has the panel (8, 2) and 13 subbands. */
class TypeTwoTest {
    private static final ReportingUe UE = new ReportingUe(0, 4, 0);

    private static Scenario scenario(String keys) {
        return Scenario.read(BundledScenarios.load("nr-fdd")
                .with(Arrays.stream(keys.split(" ", -1))
                        .map(key -> key.contains(".") ? key : "feedback." + key)
                        .toList())
                .read());
    }

    private static TestScheme scheme(Scenario scenario) {
        return new TestScheme(scenario.schemes().get(0), UE);
    }

    private static Observation observe(Scenario scenario, int ue) {
        return scenario.deployment().air(ue, 0, Kernels.fastest()).observe(0);
    }

    private static void assertUsable(Csi csi) {
        assertThat(csi.precoders()).allSatisfy(w -> {
            for (int layer = 0; layer < csi.rank(); layer++) {
                assertThat(Matrices.power(Matrices.column(w, layer))).isCloseTo(1.0 / csi.rank(), within(1e-9));
            }
        });
    }

    /** A valid report with a few flipped bits gets further than random bits do, so both are tried. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "codebook=nr-type2",
                "codebook=nr-type2 beams=3 subband_amplitude=false layer_indicator=true pmi_format=wideband",
                "codebook=nr-type2 max_part2_bits=70",
                "codebook=nr-type2 max_part2_bits=400",
                "codebook=nr-etype2",
                "codebook=nr-etype2 param_combination=8",
                "codebook=nr-etype2 pmi_per_subband=2 param_combination=4",
                "codebook=nr-etype2-doppler second_cqi=true",
                "codebook=nr-etype2-doppler intervals=8 param_combination=1 max_rank=1",
                "codebook=nr-etype2-doppler intervals=2 second_cqi=true max_part2_bits=40",
                "codebook=nr-etype2-doppler second_cqi=true max_rank=1 max_part2_bits=400",
                "codebook=nr-etype2 max_part2_bits=30",
                "codebook=nr-etype2 max_part2_bits=350",
                "codebook=nr-etype2 param_combination=2 carrier.bandwidth=5MHz carrier.subband_size=8 max_rank=1 max_part2_bits=21"
            })
    void anyBitsGiveUnitPrecodersOrANamedRejection(String keys) {
        Scenario scenario = scenario(keys);
        TestScheme scheme = scheme(scenario);
        Bits valid = scheme.reporter().report(observe(scenario, 0)).pack().bits();
        assertUsable(scheme.receiver()
                .receive(0, new PackedReport(valid, new float[0]))
                .csi()
                .orElseThrow());
        Draws draws = TestScheme.KEY.draws("bits", 0);
        int accepted = 0;
        int trials = 300;
        for (int trial = 0; trial < trials; trial++) {
            Bits bits = trial % 2 == 0
                    ? Bits.of(draws.below(900), i -> draws.chance(0.5))
                    : Bits.of(valid.length(), i -> valid.get(i) ^ draws.chance(2.0 / valid.length()));
            ReportReceiver.Reception reception = scheme.receiver().receive(0, new PackedReport(bits, new float[0]));
            assertThat(reception.csi().isPresent())
                    .isNotEqualTo(reception.report().rejection().isPresent());
            reception.csi().ifPresent(TypeTwoTest::assertUsable);
            reception.csi().ifPresent(csi -> csi.later().forEach(TypeTwoTest::assertUsable));
            accepted += reception.csi().isPresent() ? 1 : 0;
        }
        assertThat(accepted).isStrictlyBetween(10, trials);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "codebook=nr-type2 ranks=[2]",
                "codebook=nr-etype2 ranks=[1]",
                "codebook=nr-etype2 ranks=[3] pmi_per_subband=2"
            })
    void theBsRebuildsThePrecodersThatTheUeChose(String keys) {
        Scenario scenario = scenario(keys);
        TestScheme scheme = scheme(scenario);
        ModeKind.Context context = scheme.scheme().context();
        NrFormat format = ((NrFormat.Source) context.precoders())
                .format(
                        Settings.empty().read(),
                        context,
                        scheme.scheme().mode().nrReport().orElseThrow());
        for (int ue = 0; ue < 5; ue++) {
            Observation observation = observe(scenario, ue);
            List<ZMatrixRMaj> chosen = format.selector(UE, Kernels.scalar())
                    .select(observation, context.ranks().get(0), OptionalInt.empty())
                    .precoders();
            List<ZMatrixRMaj> read = scheme.receiver()
                    .receive(0, scheme.reporter().report(observation).pack())
                    .csi()
                    .orElseThrow()
                    .precoders();
            for (int prb = 0; prb < read.size(); prb++) {
                assertThat(read.get(prb).data).isEqualTo(chosen.get(prb).data);
            }
        }
    }

    /** One beam of the grid on both polarisations is a precoder of the codebook, so nothing should be lost. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "codebook=nr-type2 max_rank=1",
                "codebook=nr-etype2 max_rank=1",
                "codebook=nr-etype2 param_combination=8 max_rank=1"
            })
    void aLineOfSightIsReportedExactly(String keys) {
        ZMatrixRMaj v = Matrices.ofPhases(
                32,
                1,
                1,
                (port, unused) -> 5.0 * ((port % 16) >> 1) / 32 + 3.0 * (port % 2) / 8 + (port < 16 ? 0 : 0.25));
        ZMatrixRMaj h = Matrices.adjoint(Matrices.sideBySide(Collections.nCopies(4, v)));
        TestScheme scheme = scheme(scenario(keys));
        Report report = scheme.reporter().report(new Observation(0, Response.of(Collections.nCopies(52, h)), 1));
        assertThat(scheme.receiver()
                        .receive(0, report.pack())
                        .csi()
                        .orElseThrow()
                        .precoders())
                .allSatisfy(w -> assertThat(Subspaces.squaredCosine(v, w)).isCloseTo(1, within(1e-9)));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"codebook=nr-etype2 ranks=[4] max_part2_bits=30", "codebook=nr-type2 ranks=[2] max_part2_bits=63"
            })
    void levelZeroAloneGivesEachLayerItsOwnBeam(String keys) {
        Scenario scenario = scenario(keys);
        TestScheme scheme = scheme(scenario);
        for (int ue = 0; ue < 5; ue++) {
            ZMatrixRMaj w = scheme.receiver()
                    .receive(0, scheme.reporter().report(observe(scenario, ue)).pack())
                    .csi()
                    .orElseThrow()
                    .precoders()
                    .get(0);
            // Orthogonal columns, each of power 1 / rank.
            assertThat(Matrices.power(Matrices.adjointTimes(w, w))).isCloseTo(1.0 / w.numCols, within(1e-9));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"codebook=nr-type2", "codebook=nr-etype2"})
    void aDeadChannelGivesAValidReport(String keys) {
        TestScheme scheme = scheme(scenario(keys));
        Report report = scheme.reporter().report(new Observation(0, new Response(52, 4, 32), 1));
        Csi csi = scheme.receiver().receive(0, report.pack()).csi().orElseThrow();
        assertUsable(csi);
        assertThat(csi.cqi()).containsOnly(0);
    }

    /** With 32 ports a subband's matrix is wide, and with 8 it is tall. */
    @ParameterizedTest
    @ValueSource(ints = {8, 32})
    void theKernelsFindTheTargetsOfTheReference(int ports) {
        Scenario scenario = scenario("codebook=nr-etype2 bs.antennas=" + ports);
        ModeKind.Context context = scenario.schemes().get(0).context();
        BeamSet beams = ((TypeTwoKind.Enhanced) context.precoders()).beams();
        List<Band> bands = context.grid().subbands();
        Response h = observe(scenario, 1).h();
        Targets exact = Targets.reference(beams, bands, 4).find(h);
        Targets found = new TargetKernels(Kernels.fastest(), beams, bands, 4).find(h);
        for (int layer = 0; layer < 4; layer++) {
            ZMatrixRMaj one = Matrices.adjoint(exact.layers().get(layer));
            ZMatrixRMaj other = Matrices.adjoint(found.layers().get(layer));
            for (int band = 0; band < bands.size(); band++) {
                assertThat(Subspaces.squaredCosine(Matrices.column(one, band), Matrices.column(other, band)))
                        .isGreaterThan(0.999);
            }
            assertThat(found.beamPowers().get(layer))
                    .containsExactly(exact.beamPowers().get(layer), within(0.3));
        }
    }

    @ParameterizedTest
    @CsvSource({
        "codebook=nr-etype2 mode=subband, must be nr",
        "codebook=nr-etype2 reporting=periodic, need the PUSCH",
        "codebook=nr-etype2 layer_indicator=true, has no LI",
        "codebook=nr-etype2 param_combination=7 bs.antennas=16, need 32 ports",
        "codebook=nr-etype2 param_combination=7 max_rank=3, has ranks",
        "codebook=nr-type2 carrier.subcarrier_spacing=60kHz, needs subbands"
    })
    void whatTheStandardForbidsIsRefused(String keys, String message) {
        assertThatThrownBy(() -> scenario(keys)).hasMessageContaining(message);
    }

    /** Part 1 has 37 bits and a CRC of 11. Level 0 has 21, and 15 symbols leave it 20 bits, and 16 leave it 22. */
    @ParameterizedTest
    @CsvSource({
        "link_symbols=400 part1_share=2% coding=crc, cannot carry a report's part of 37 bits in 16",
        "link_symbols=15, feedback.link_symbols: must be at least 16"
    })
    void tooFewSymbolsAreRefusedBeforeTheRun(String keys, String message) {
        assertThatThrownBy(() -> scenario("codebook=nr-etype2 max_rank=2 " + keys))
                .hasMessageContaining(message);
    }

    /** The second polarisation turns against the first by 3/8 of a turn in each interval, which is a shift of the codebook. */
    @Test
    void aDopplerReportFollowsATurningBeamWithItsSecondCqi() {
        TestScheme scheme = scheme(scenario("codebook=nr-etype2-doppler intervals=8 second_cqi=true max_rank=1"));
        List<ZMatrixRMaj> beams = IntStream.range(0, 8)
                .mapToObj(u -> Matrices.ofPhases(
                        32, 1, 1, (port, unused) -> 5.0 * ((port % 16) >> 1) / 32 + (port < 16 ? 0 : 3.0 * u / 8)))
                .toList();
        // From the fifth interval on, the SNR falls from 21 dB to -9 dB.
        List<Observation> channels = IntStream.range(0, 8)
                .mapToObj(u -> new Observation(
                        0,
                        Response.of(Collections.nCopies(
                                52, Matrices.adjoint(Matrices.sideBySide(Collections.nCopies(4, beams.get(u)))))),
                        u < 4 ? 1 : 1000))
                .toList();
        Csi csi = scheme.receiver()
                .receive(0, scheme.reporter().report(channels).pack())
                .csi()
                .orElseThrow();
        for (int u = 0; u < 8; u++) {
            assertThat(Subspaces.squaredCosine(
                            beams.get(u), csi.interval(u).precoders().get(51)))
                    .isCloseTo(1, within(1e-9));
            assertThat(csi.interval(u).cqi()[0]).isBetween(u < 4 ? 15 : 0, u < 4 ? 15 : 1);
        }
    }
}
