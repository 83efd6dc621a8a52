package csiloop.bs.record;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import csiloop.bs.LteReports;
import csiloop.bs.cell.SentAllocation;
import csiloop.bs.results.ResultFolder;
import csiloop.link.Observation;
import csiloop.link.Payloads;
import csiloop.math.Kernels;
import csiloop.math.Matrices;
import csiloop.node.Json;
import csiloop.node.RunFacts;
import csiloop.radio.Band;
import csiloop.radio.Response;
import csiloop.report.Csi;
import csiloop.report.scheme.ReportReceiver;
import csiloop.scenario.Deployment;
import csiloop.settings.Numerology;
import csiloop.settings.Settings;
import csiloop.v1.Allocation;
import csiloop.v1.MeasurementTruth;
import csiloop.v1.Outcome;
import csiloop.v1.PrecodedSpan;
import csiloop.v1.TransportBlock;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RecorderTest {
    private static final String SENT = "0 0000 0000 0011";

    @TempDir
    Path folder;

    private Recorder recorder;

    @BeforeEach
    void startWithTenSubframesOfWarmUp() throws IOException {
        start(Numerology.LTE);
    }

    private void start(Numerology numerology) throws IOException {
        Deployment deployment =
                Deployment.read(Settings.empty().with("ue.per_cell=2").read().timedBy(numerology));
        recorder = new Recorder(
                ResultFolder.claim(folder, "", false),
                new Counts(),
                deployment.carrier(),
                deployment.ues(),
                10,
                true,
                Kernels.fastest());
    }

    private JsonNode finish() throws IOException {
        recorder.endDrop();
        recorder.finish(
                new RunFacts(
                        RunFacts.Status.COMPLETE,
                        "",
                        new TreeMap<>(Map.of(0, "d0")),
                        "scalar",
                        1,
                        List.of(),
                        new int[2]),
                Optional.empty());
        return Json.read(folder.resolve("summary.json"));
    }

    private static void assertFigures(JsonNode json, Map<String, Number> expected) {
        expected.forEach((key, value) -> assertThat(json.at("/" + key).asDouble(Double.NaN))
                .as(key)
                .isCloseTo(value.doubleValue(), within(1e-6)));
    }

    private void block(int subframe, int ue, int bits, int retransmission, boolean decoded) throws IOException {
        Allocation allocation = Allocation.newBuilder()
                .setUe(ue)
                .setRank(1)
                .addSpans(PrecodedSpan.newBuilder().setSamples(6))
                .addBlocks(TransportBlock.newBuilder().setMcs(4).setBits(bits).setRetransmission(retransmission))
                .build();
        recorder.subframe(
                subframe,
                List.of(new SentAllocation(
                        subframe,
                        allocation,
                        List.of(Outcome.newBuilder()
                                .setUe(ue)
                                .setDecoded(decoded)
                                .build()))),
                List.of());
    }

    private ReportReceiver.Reception read(int subframe, String bits) {
        return LteReports.receiver(1).receive(subframe, LteReports.bits(bits));
    }

    private void report(int subframe, Optional<MeasurementTruth> truth, ReportRecord.Ending ending) throws IOException {
        recorder.report(new ReportRecord(
                0, subframe, LteReports.bits(SENT).bits(), read(subframe, SENT), truth, false, ending));
    }

    private ReportRecord.Arrived arrived(int subframe, String bits) {
        return new ReportRecord.Arrived(
                subframe + 6, LteReports.bits(bits).bits(), read(subframe, bits), OptionalInt.of(subframe + 7));
    }

    @Test
    void downlinkFiguresCoverTheMeasuredSpan() throws IOException {
        block(9, 0, 99_999, 0, true);
        block(10, 0, 1000, 0, true);
        block(11, 1, 3000, 0, false);
        block(12, 1, 3000, 1, false);
        block(13, 1, 3000, 2, true);
        // 4000 bits in 4 ms on 10 MHz. The UEs have 0.025 and 0.075 bit/s/Hz, and the edge is 5% of the way up.
        assertFigures(
                finish().get("downlink"),
                Map.of(
                        "throughput_bps",
                        1e6,
                        "cell_spectral_efficiency",
                        0.1,
                        "edge_spectral_efficiency",
                        0.0275,
                        "first_tx_bler",
                        0.5,
                        "retransmissions",
                        2,
                        "coscheduled_share/0",
                        1));
        assertThat(Files.readAllLines(folder.resolve("subframes.csv")))
                .hasSize(5)
                .contains("0,11,0,1,1,6,4,3000,0,0,0,,");
    }

    @Test
    void ratesAndAgesFollowTheLengthOfASubframe(@TempDir Path other) throws IOException {
        finish();
        folder = other;
        start(new Numerology(2));
        block(10, 0, 1000, 0, true);
        block(11, 1, 3000, 0, true);
        Csi held = read(5, SENT).csi().orElseThrow();
        IntStream.of(10, 12).forEach(subframe -> recorder.age(subframe, held));
        JsonNode summary = finish();
        // 4000 bits in 1 ms on 10 MHz. The UEs have 0.1 and 0.3 bit/s/Hz.
        assertFigures(
                summary,
                Map.of(
                        "step_s",
                        0.0005,
                        "emulated_s",
                        0.001,
                        "downlink/throughput_bps",
                        4e6,
                        "downlink/edge_spectral_efficiency",
                        0.11));
        assertThat(SummaryText.of(summary, folder)).contains("2.5 to 3.5 ms, mean 3.0");
    }

    @Test
    void eachReportHasOneFate() throws IOException {
        report(5, Optional.empty(), new ReportRecord.Lost());
        report(10, Optional.empty(), arrived(10, SENT));
        report(15, Optional.empty(), arrived(15, "1 0010 0001 0011"));
        report(20, Optional.empty(), new ReportRecord.Lost());
        report(25, Optional.empty(), new ReportRecord.InFlight());
        Csi held = read(5, SENT).csi().orElseThrow();
        IntStream.of(9, 11, 12, 16).forEach(subframe -> recorder.age(subframe, held));
        JsonNode feedback = finish().get("feedback");
        assertFigures(
                feedback,
                Map.of(
                        "sent",
                        4,
                        "delivered",
                        1,
                        "corrupted",
                        1,
                        "lost",
                        1,
                        "in_flight",
                        1,
                        "rejected",
                        0,
                        "bits_received",
                        26,
                        "bits_flipped",
                        3));
        assertFigures(
                feedback,
                Map.of(
                        "bits_per_report",
                        13,
                        "pmi_bits_per_report",
                        8,
                        "mean_rank",
                        1,
                        "median_cqi",
                        3,
                        "age_ms/min",
                        6,
                        "age_ms/mean",
                        8,
                        "age_ms/max",
                        11));
        assertThat(Files.readAllLines(folder.resolve("reports.csv")))
                .hasSize(5)
                .contains(
                        "0,0,0,15,21,22,corrupted,0,lte-8tx,13,3,1,0,0,3,2,2,1,3",
                        "0,0,0,20,,,lost,0,lte-8tx,13,,1,0,0,3,,,,");
    }

    @Test
    void precodersAreScoredAsSentAndAsDecoded() throws IOException {
        // H is all ones, so precoder 0 has the gain 16. Precoder 1 turns half the ports by 90 degrees, and has half.
        Response h = Response.of(List.of(Matrices.ofPhases(2, 8, 1, (r, t) -> 0)));
        MeasurementTruth truth = MeasurementTruth.newBuilder()
                .setSnr(100)
                .addProbes(Payloads.samples(0, new Observation(10, h, 8), new Band(0, 1)))
                .build();
        report(10, Optional.of(truth), arrived(10, "0 0000 0001 0011"));
        assertFigures(
                finish(),
                Map.of(
                        "feedback/sgcs/sent",
                        1,
                        "feedback/sgcs/decoded",
                        0.5,
                        "feedback/capacity_bits/sent",
                        1.5849625,
                        "feedback/capacity_bits/decoded",
                        1,
                        "ues/0/measured_snr_db",
                        20));
    }

    @Test
    void aFigureOfNothingIsNullAndNotZero() throws IOException {
        JsonNode summary = finish();
        assertThat(List.of(
                        "/downlink/throughput_bps",
                        "/downlink/first_tx_bler",
                        "/feedback/median_cqi",
                        "/feedback/age_ms/min"))
                .allMatch(key -> summary.at(key).isNull());
        assertThat(SummaryText.of(summary, folder)).contains("- Mbit/s", "median CQI -");
    }
}
