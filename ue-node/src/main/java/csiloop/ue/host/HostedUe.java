package csiloop.ue.host;

import csiloop.link.Observation;
import csiloop.report.Report;
import csiloop.ue.device.Device;
import csiloop.ue.device.UplinkTransmitter;
import csiloop.v1.Downlink;
import csiloop.v1.ReportTiming;
import csiloop.v1.Uplink;
import csiloop.v1.UplinkGrant;
import csiloop.wire.SessionEnd;
import java.util.Optional;

/** One UE's device and uplink transmitter in one drop, joined to the air. */
record HostedUe(
        Device device, Optional<UplinkTransmitter> transmitter, boolean measuresAhead, int subframes, boolean timed) {
    void transmit(UplinkGrant grant, AirSource air, Downlink downlink, Uplink.Builder uplink) throws SessionEnd {
        int subframe = downlink.getSubframe();
        SessionEnd.require(
                transmitter.isPresent() && transmitter.get().canSend(subframe, grant),
                () -> "UE " + grant.getUe()
                        + " has a grant before its first codeword is due, or for a subband that does not exist");
        uplink.addTransmissions(
                transmitter.orElseThrow().transmit(grant, air.observe(device.ue(), subframe, downlink)));
    }

    /** Adds the reports that are due. */
    void report(AirSource air, Downlink downlink, Uplink.Builder uplink) throws SessionEnd {
        int measured = downlink.getSubframe() + (measuresAhead ? 1 : 0);
        if (measured >= subframes) {
            return;
        }
        if (device.due(
                measured, downlink.getCsiRequestsList().contains(device.ue().id()))) {
            long startNs = System.nanoTime();
            Observation observation = air.observe(device.ue(), measured, downlink, uplink);
            long measuredNs = System.nanoTime();
            Report report = device.select(observation);
            long selectedNs = System.nanoTime();
            uplink.addReports(device.encode(report, measured));
            if (timed) {
                uplink.getTimingBuilder()
                        .addReports(ReportTiming.newBuilder()
                                .setEncodeNs(System.nanoTime() - selectedNs)
                                .setSelectNs(selectedNs - measuredNs)
                                .setMeasureNs(measuredNs - startNs)
                                .setUe(device.ue().id()));
            }
        }
        if (transmitter.isPresent() && transmitter.get().due(measured)) {
            uplink.addCodewords(transmitter.get().report(air.observe(device.ue(), measured, downlink)));
        }
    }
}
