package csiloop.ue.host;

import csiloop.v1.CsiReport;
import csiloop.v1.MeasurementTruth;
import csiloop.v1.Outcome;
import csiloop.v1.PrecoderTruth;
import csiloop.v1.ReportTiming;
import csiloop.v1.Uplink;
import csiloop.v1.UplinkTransmission;
import java.util.List;
import java.util.Optional;

/** One UE's part of an Uplink. */
record UeAnswer(
        int ue,
        Decoding decoding,
        List<UplinkTransmission> transmissions,
        Optional<TimedReport> csi,
        Optional<CsiReport> codewords) {
    /** What became of its downlink blocks. */
    record Decoding(List<Outcome> outcomes, List<PrecoderTruth> precoders) {
        static final Decoding NOTHING = new Decoding(List.of(), List.of());
    }

    /** A CSI report, the channel behind it if the host knows that, and in real time how long it took to make. */
    record TimedReport(CsiReport report, Optional<MeasurementTruth> truth, Optional<ReportTiming> timing) {}

    void addTo(Uplink.Builder uplink) {
        decoding.outcomes.forEach(uplink::addOutcomes);
        decoding.precoders.forEach(truth -> uplink.getTelemetryBuilder().addPrecoders(truth));
        transmissions.forEach(uplink::addTransmissions);
        csi.ifPresent(made -> {
            uplink.addReports(made.report);
            made.truth.ifPresent(truth -> uplink.getTelemetryBuilder().addMeasurements(truth));
            made.timing.ifPresent(timing -> uplink.getTimingBuilder().addReports(timing));
        });
        codewords.ifPresent(uplink::addCodewords);
    }
}
