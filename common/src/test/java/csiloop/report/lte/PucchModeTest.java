package csiloop.report.lte;

import static org.assertj.core.api.Assertions.assertThat;

import csiloop.codebook.CodebookKind;
import csiloop.link.CodewordLayers;
import csiloop.link.CqiTable;
import csiloop.link.Lmmse;
import csiloop.link.Observation;
import csiloop.radio.Grid;
import csiloop.radio.Response;
import csiloop.report.Csi;
import csiloop.report.Fields;
import csiloop.report.PackedReport;
import csiloop.report.Report;
import csiloop.report.ReportCoding;
import csiloop.report.ReportFormat;
import csiloop.report.ReportMode;
import csiloop.report.ReportingUe;
import csiloop.report.TestScheme;
import csiloop.report.UnpackedReport;
import csiloop.report.basic.CodewordCqi;
import csiloop.report.scheme.ReportReceiver;
import csiloop.report.scheme.Scheme;
import csiloop.report.scheme.SchemeMessages;
import csiloop.report.scheme.SchemePlan;
import csiloop.settings.Section;
import csiloop.settings.Settings;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.ejml.data.ZMatrixRMaj;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Both ends of LTE's periodic modes, on 50 resource blocks. */
class PucchModeTest {
    private static final Grid GRID = Grid.of(9e6, List.of(3, 3, 3, 3, 3, 3, 3, 3, 1));

    private static TestScheme scheme(int ports, String keys) {
        Section section = Settings.empty().with(List.of(keys.split(" ", -1))).read();
        Scheme scheme = Scheme.read(section, GRID, CqiTable.STANDARD, CodebookKind.Antennas.of(ports), 4);
        section.finish();
        return new TestScheme(scheme, new ReportingUe(0, 4, 0));
    }

    private static Optional<Csi> receive(ReportReceiver receiver, int subframe, String bits) {
        ReportReceiver.Reception reception = receiver.receive(subframe, TestScheme.bits(bits));
        assertThat(reception.report().rejection()).isEmpty();
        assertThat(reception.report().layout().stream().map(UnpackedReport.Field::bits))
                .containsExactlyElementsOf(
                        Stream.of(bits.split(" ", -1)).map(String::length).toList());
        return reception.csi();
    }

    /** 10240 is no multiple of 60, so the offset must count from where the frame number wraps. Index 549 is offset 7. */
    @ParameterizedTest
    @CsvSource({"period=60, 10243", "cqi_pmi_config_index=549, 10247"})
    void aUeThatStartsAfterTheWrapKeepsItsOffset(String key, int first) {
        List<Scheme> schemes = List.of(scheme(4, "mode=pucch-1-1 " + key).scheme());
        SchemePlan plan = new SchemePlan(2, 4, schemes, 0, Map.of(), Optional.empty(), ReportCoding.NONE);
        assertThat(plan.activation(0, 10_230).ue().firstSubframe()).isEqualTo(first);
    }

    /** Three bandwidth parts put the wideband report every 4 x 20ms, and ri-ConfigIndex 164 takes every second. */
    @Test
    void theIndicesReachAUeAsPeriodsAndOffsets() {
        Scheme indexed = scheme(4, "mode=pucch-2-1 cqi_pmi_config_index=23 ri_config_index=164")
                .scheme();
        Scheme timed =
                scheme(4, "mode=pucch-2-1 period=20 ri_period=160 ri_offset=-3").scheme();
        assertThat(SchemeMessages.toMessage(indexed)).isEqualTo(SchemeMessages.toMessage(timed));
    }

    @Test
    void submode1BuildsOnTheLastJointReport() {
        TestScheme test = scheme(8, "mode=pucch-1-1");
        ReportReceiver receiver = test.receiver();
        assertThat(receive(receiver, 0, "0111 0101").orElseThrow().precoders())
                .containsOnly(test.codebook().precoder(1, 5));
        // 11 stands for rank 2 and i1 = 6.
        assertThat(receive(receiver, 19, "01011")).isEmpty();
        Csi csi = receive(receiver, 20, "1001 110 0011").orElseThrow();
        assertThat(csi.precoders()).containsOnly(test.codebook().precoder(2, 6 * 16 + 3));
        assertThat(csi.cqiOf(0)).containsOnly(9);
        assertThat(csi.cqiOf(1)).containsOnly(11);
    }

    @Test
    void submode2NamesASubsampledPair() {
        TestScheme test = scheme(8, "mode=pucch-1-1 submode=2 max_rank=3");
        ReportReceiver receiver = test.receiver();
        receive(receiver, 19, "10");
        assertThat(receive(receiver, 20, "1001 000 1 101").orElseThrow().precoders())
                .containsOnly(test.codebook().precoder(3, 2 * 16 + 9));
    }

    @Test
    void thePtiDecidesWhatFollows() {
        TestScheme test = scheme(8, "mode=pucch-2-1");
        ReportReceiver receiver = test.receiver();
        receive(receiver, 19, "01 0");
        assertThat(receive(receiver, 20, "0111")).isEmpty();
        receive(receiver, 25, "0100 000 0001");
        receive(receiver, 30, "1000");
        receive(receiver, 39, "01 1");
        receive(receiver, 40, "0101 000 0001");
        // The second bandwidth part starts at subband 3, and position 3 of type 1a is i2 = 6.
        Csi csi = receive(receiver, 50, "1100 001 11 10").orElseThrow();
        assertThat(csi.cqiOf(0)).containsExactly(5, 5, 5, 5, 5, 12, 5, 5, 5);
        assertThat(csi.cqiOf(1)).containsExactly(5, 5, 5, 5, 5, 11, 5, 5, 5);
        assertThat(csi.precoders().subList(15, 18)).containsOnly(test.codebook().precoder(2, 8 * 16 + 6));
        assertThat(csi.precoders().subList(0, 15)).containsOnly(test.codebook().precoder(2, 8 * 16 + 1));
    }

    /** Each CQI that the BS takes from a report must be what the BS's own precoders give on the measured channel. */
    @ParameterizedTest
    @CsvSource({
        "2, mode=pucch-1-0",
        "4, mode=pucch-2-0 max_rank=4",
        "2, mode=pucch-1-1 ri_offset=0",
        "4, mode=pucch-2-1 max_rank=4 subband_cycles=2",
        "8, mode=pucch-1-1 max_rank=4",
        "8, mode=pucch-1-1 max_rank=4 submode=2",
        "8, mode=pucch-2-1 max_rank=4 i1_instants=4 period=2",
        "8, mode=pucch-2-1 ranks=3 ri_offset=0 ri_period=40"
    })
    void bothEndsAssumeTheSamePrecoderAcrossTheWrap(int ports, String keys) {
        TestScheme test = scheme(ports, keys);
        ReportMode.Reporter reporter = test.reporter();
        ReportReceiver receiver = test.receiver();
        int subbandReports = 0;
        for (int subframe = 10_000; subframe < 10_500; subframe++) {
            if (!test.scheme().mode().due(test.ue(), subframe)) {
                continue;
            }
            Observation drawn = test.observation(subframe / 60);
            Observation observation = new Observation(subframe, drawn.h(), drawn.noise());
            Report report = reporter.report(observation);
            ReportReceiver.Reception reception = receiver.receive(subframe, report.pack());
            assertThat(reception.report().fields()).isEqualTo(report.fields());
            if (reception.csi().isPresent()) {
                Csi csi = reception.csi().get();
                CodewordCqi expected = new CodewordCqi(observation, csi.precoders(), CqiTable.STANDARD, new Lmmse());
                CodewordLayers first = csi.codewords().get(0);
                int[] label = report.fields().all(PucchFormats.LABEL);
                if (label.length == 0) {
                    assertThat(csi.cqi()).containsOnly(expected.wideband(first));
                } else {
                    int subband =
                            3 * ((PucchMode) test.scheme().mode()).timing().part(subframe) + label[0];
                    assertThat(csi.cqi()[subband])
                            .isEqualTo(expected.level(first, GRID.subbands().get(subband)));
                    subbandReports++;
                }
            }
        }
        assertThat(subbandReports > 0).isEqualTo(keys.contains("pucch-2"));
    }

    @Test
    void theUeNamesTheStrongSubbandAndThePrecoderThatMatchesIt() {
        TestScheme test = scheme(4, "mode=pucch-2-1 ranks=1");
        ZMatrixRMaj w = test.codebook().precoder(1, 6);
        List<ZMatrixRMaj> h = new ArrayList<>();
        for (int sample = 0; sample < GRID.samples(); sample++) {
            ZMatrixRMaj matched = new ZMatrixRMaj(4, 4);
            double gain = sample / 3 == 4 ? 100 : 1;
            for (int port = 0; port < 4; port++) {
                matched.set(0, port, gain * w.getReal(port, 0), -gain * w.getImag(port, 0));
            }
            h.add(matched);
        }
        ReportMode.Reporter reporter = test.reporter();
        assertThat(reporter.report(new Observation(0, Response.of(h), 1))
                        .fields()
                        .get("pmi"))
                .isEqualTo(6);
        assertThat(reporter.report(new Observation(10, Response.of(h), 1))
                        .pack()
                        .bits())
                .hasToString("111101");
    }

    @Test
    void theWholeReportTakesThe20BitCode() {
        TestScheme test = scheme(2, "mode=pucch-1-0");
        ReportCoding coding =
                ReportCoding.forMode(ReportCoding.ofRate(0.5), test.scheme().mode());
        ReportFormat format = test.scheme().mode().reader(test.ue()).format(0);
        Fields fields = new Fields();
        fields.add("cqi", 0b1011);
        assertThat(coding.encode(new Report(format, fields)).bits()).hasToString("10011100010000110001");
        PackedReport twoFlips = TestScheme.bits("00011100010000110011");
        assertThat(coding.decode(twoFlips, format, TestScheme.KEY.draws("padding", 0))
                        .fields())
                .isEqualTo(fields);
    }

    @Test
    void anIntactReportIsDecodedAgainOnlyByAReceiverThatExpectsAnotherLayout() {
        TestScheme test = TestScheme.of(9, 4, 2, "mode=pucch-1-1");
        ReportReceiver asSent = test.receiver();
        ReportReceiver inStep = test.receiver();
        asSent.receive(19, TestScheme.bits("1"));
        inStep.receive(19, TestScheme.bits("1"));
        PackedReport rankTwo = TestScheme.bits("1001 110 0011");
        Optional<ReportReceiver.Reception> decoded = Optional.of(asSent.receive(20, rankTwo));
        assertThat(inStep.receive(20, rankTwo, decoded).report())
                .isSameAs(decoded.get().report());
        // Without the RI, the spatial field and the PMI's first bit are taken for a PMI of rank 1.
        assertThat(test.receiver()
                        .receive(20, rankTwo, decoded)
                        .report()
                        .fields()
                        .get("pmi"))
                .isEqualTo(0b1100);
    }
}
