package csiloop.ue.host;

import csiloop.air.Beams;
import csiloop.link.Observation;
import csiloop.prediction.Prediction;
import csiloop.report.Report;
import csiloop.ue.device.Device;
import csiloop.ue.device.UplinkTransmitter;
import csiloop.v1.CsiReport;
import csiloop.v1.MeasurementTruth;
import csiloop.v1.ReportTiming;
import csiloop.v1.UplinkGrant;
import csiloop.v1.UplinkTransmission;
import csiloop.wire.SessionEnd;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** One UE's device and uplink transmitter in one drop, joined to the air. */
record HostedUe(
        Device device,
        Optional<UplinkTransmitter> transmitter,
        AirSource air,
        boolean measuresAhead,
        int subframes,
        boolean timed) {
    /** Whether {@link #step} has anything to do in a subframe whose Downlink does not name this UE. */
    boolean reportsIn(int subframe) {
        int measured = measuredIn(subframe);
        return device.due(measured, false) || codewordsDue(measured) || device.measures(measured);
    }

    UeAnswer step(int subframe, UeDownlink downlink, Beams beams) throws SessionEnd {
        UeAnswer.Decoding decoding = air.decode(subframe, downlink, beams);
        List<UplinkTransmission> transmissions = new ArrayList<>();
        for (UplinkGrant grant : downlink.grants) {
            SessionEnd.require(
                    transmitter.isPresent() && transmitter.get().canSend(subframe, grant),
                    () -> "UE " + grant.getUe()
                            + " has a grant before its first codeword is due, or for a subband that does not exist");
            transmissions.add(transmitter.orElseThrow().transmit(grant, air.observe(subframe, downlink)));
        }
        int measured = measuredIn(subframe);
        boolean reports = measured < subframes && device.due(measured, downlink.csiRequested);
        boolean sendsCodewords = measured < subframes && codewordsDue(measured);
        boolean measures = measured < subframes && device.measures(measured);
        if (!reports && !sendsCodewords && !measures) {
            return new UeAnswer(decoding, transmissions, Optional.empty(), Optional.empty());
        }
        long startNs = System.nanoTime();
        Observation observation = air.observe(measured, downlink);
        if (measures) {
            device.observe(observation);
        }
        List<Observation> expected = reports || sendsCodewords ? expect(observation, downlink) : List.of();
        return new UeAnswer(
                decoding,
                transmissions,
                reports ? Optional.of(report(observation, expected, downlink, startNs)) : Optional.empty(),
                sendsCodewords ? Optional.of(transmitter.orElseThrow().report(expected.get(0))) : Optional.empty());
    }

    /** Each has the observation's subframe, by which a mode knows what to report. */
    private List<Observation> expect(Observation now, UeDownlink downlink) throws SessionEnd {
        Prediction prediction = device.prediction(now.subframe());
        List<Observation> expected =
                prediction.seesFuture() ? air.future(now.subframe(), prediction, downlink) : device.expect(now);
        return expected.stream()
                .map(each -> new Observation(now.subframe(), each.h(), each.noise()))
                .toList();
    }

    private int measuredIn(int subframe) {
        return measuresAhead ? subframe + 1 : subframe;
    }

    private boolean codewordsDue(int measured) {
        return transmitter.isPresent() && transmitter.get().due(measured);
    }

    @SuppressWarnings("ReferenceEquality")
    private UeAnswer.TimedReport report(
            Observation observation, List<Observation> expected, UeDownlink downlink, long startNs) {
        int measured = observation.subframe();
        Optional<MeasurementTruth> truth = air.truth(expected.get(0), device.prediction(measured), downlink);
        long measuredNs = System.nanoTime();
        Report report = device.select(observation, expected);
        long selectedNs = System.nanoTime();
        CsiReport encoded = device.encode(report, measured);
        if (!device.prediction(measured).holds() && expected.get(0).h() == observation.h()) {
            encoded = encoded.toBuilder().setUnpredicted(true).build();
        }
        return new UeAnswer.TimedReport(
                encoded,
                truth,
                timed
                        ? Optional.of(ReportTiming.newBuilder()
                                .setEncodeNs(System.nanoTime() - selectedNs)
                                .setSelectNs(selectedNs - measuredNs)
                                .setMeasureNs(measuredNs - startNs)
                                .setUe(device.ue().id())
                                .build())
                        : Optional.empty());
    }
}
