package csiloop.lab.conform.ue;

import com.google.protobuf.ByteString;
import csiloop.coding.Bits;
import csiloop.lab.conform.rig.CaseFailure;
import csiloop.lab.conform.rig.Trial;
import csiloop.link.Payloads;
import csiloop.math.RandomKey;
import csiloop.report.PackedReport;
import csiloop.report.Report;
import csiloop.report.ReportCoding;
import csiloop.report.ReportFormat;
import csiloop.report.UnpackedReport;
import csiloop.report.scheme.ReportReceiver;
import csiloop.report.scheme.SchemeHistory;
import csiloop.v1.ChannelSamples;
import csiloop.v1.CsiReport;
import csiloop.v1.Downlink;
import csiloop.v1.UeConfiguration;
import csiloop.v1.Uplink;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/** Reads a UE's reports as a BS does, and fails on one that is missing, not due or not well formed. */
final class ReportCollector {
    private static final RandomKey PADDING = new RandomKey(0, 0);

    private final Trial trial;
    private final List<DecodedReport> decoded = new ArrayList<>();
    private final List<ReportReceiver> receivers = new ArrayList<>();

    ReportCollector(Trial trial) {
        this.trial = trial;
    }

    List<DecodedReport> decoded() {
        return decoded;
    }

    void collect(Downlink downlink, Uplink uplink) {
        int subframe = downlink.getSubframe();
        List<UeConfiguration> ues = trial.configuration().getUesList();
        if (subframe == 0) {
            receivers.clear();
            ues.forEach(ue -> receivers.add(new ReportReceiver(Downlinks.history(trial.schemes(ue.getUe())), PADDING)));
        }
        List<String> due = new ArrayList<>();
        for (UeConfiguration ue : ues) {
            SchemeHistory history = receivers.get(ue.getUe()).history();
            int measured = Downlinks.measuredIn(ue, subframe);
            if (history.onRequest(measured)
                    ? downlink.getCsiRequestsList().contains(ue.getUe())
                    : history.due(measured)) {
                due.add(name(ue.getUe(), measured));
            }
        }
        requireDue(subframe, "reports", due, uplink.getReportsList());
        uplink.getReportsList().forEach(report -> decoded.add(read(report, downlink)));
    }

    static String name(int ue, int measuredSubframe) {
        return "UE " + ue + " on subframe " + measuredSubframe;
    }

    static void requireDue(int subframe, String field, List<String> due, List<CsiReport> reports) {
        CaseFailure.requireEqual(
                CaseFailure.place(subframe, field),
                due.stream().sorted().toList(),
                reports.stream()
                        .map(report -> name(report.getUe(), report.getMeasuredSubframe()))
                        .sorted()
                        .toList());
    }

    /** Its bytes must match its bit count. */
    static PackedReport packed(CsiReport report) {
        int subframe = report.getMeasuredSubframe();
        long bits = Integer.toUnsignedLong(report.getBitCount());
        ByteString bytes = report.getBits();
        CaseFailure.require(
                bytes.size() == (bits + 7) / 8,
                CaseFailure.place(subframe, "bits"),
                (bits + 7) / 8 + " bytes for " + bits + " bits",
                bytes.size());
        if (bits % 8 != 0) {
            CaseFailure.requireEqual(
                    CaseFailure.place(subframe, "bits (the spare ones of the last byte)"),
                    0,
                    bytes.byteAt(bytes.size() - 1) & (0xFF >> (bits % 8)));
        }
        return PackedReport.of(report);
    }

    /** The report must be valid, and be just the bits that its fields give. */
    static void requireWellFormed(
            int subframe, PackedReport packed, ReportFormat format, UnpackedReport read, ReportCoding coding) {
        String fields = read.layout().stream()
                .filter(field -> field.bits() > 0)
                .map(field -> field.name() + "=" + field.value() + " (" + field.bits() + ")")
                .collect(Collectors.joining(" "));
        int length = packed.bits().length();
        String bitCount = CaseFailure.place(subframe, "bit_count");
        if (coding.equals(ReportCoding.NONE)) {
            CaseFailure.require(length == read.bits(), bitCount, read.bits() + ", for the fields " + fields, length);
        }
        if (read.rejection().isPresent()) {
            throw CaseFailure.of(
                    CaseFailure.place(subframe, "bits"),
                    "a valid report",
                    ("'" + read.rejection().get() + "' " + fields).strip());
        }
        Bits expected = coding.encode(new Report(format, read.fields())).bits();
        CaseFailure.requireEqual(bitCount, expected.length(), length);
        for (int bit = 0; bit < length; bit++) {
            if (expected.get(bit) != packed.bits().get(bit)) {
                throw CaseFailure.of(
                        CaseFailure.place(subframe, "bits (coded bit " + bit + ")"),
                        (expected.get(bit) ? 1 : 0) + ", for the fields " + fields,
                        expected.get(bit) ? 0 : 1);
            }
        }
    }

    private DecodedReport read(CsiReport report, Downlink downlink) {
        int ue = report.getUe();
        int subframe = report.getMeasuredSubframe();
        ReportReceiver receiver = receivers.get(ue);
        SchemeHistory.Activation activation = receiver.history().at(subframe);
        PackedReport packed = packed(report);
        ReportFormat format = receiver.format(subframe);
        ReportReceiver.Reception reception = receiver.receive(subframe, packed);
        requireWellFormed(
                subframe, packed, format, reception.report(), receiver.history().coding(subframe));
        ChannelSamples shown = downlink.getObservationsList().stream()
                .filter(samples -> samples.getUe() == ue)
                .findFirst()
                .orElseThrow();
        return new DecodedReport(
                activation.ue(),
                Payloads.observation(
                        shown, activation.ue().antennas(), trial.configuration().getPorts()),
                activation.scheme(),
                trial.configuration().getSchemes(activation.position()),
                reception.report(),
                reception.csi());
    }
}
