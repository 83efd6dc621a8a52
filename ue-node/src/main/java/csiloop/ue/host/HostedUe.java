package csiloop.ue.host;

import csiloop.ue.device.Device;
import csiloop.ue.device.UplinkTransmitter;
import java.util.Optional;

/** One UE's device and uplink transmitter in one drop, joined to the air. */
record HostedUe(
        Device device,
        Optional<UplinkTransmitter> transmitter,
        AirSource air,
        UeDownlink downlink,
        boolean measuresAhead,
        int subframes,
        boolean timed) {
    /** Whether it has anything to do in a subframe whose Downlink does not name this UE. */
    boolean reportsIn(int subframe) {
        int measured = measuredIn(subframe);
        return device.due(measured, false) || codewordsDue(measured) || device.measures(measured);
    }

    int measuredIn(int subframe) {
        return measuresAhead ? subframe + 1 : subframe;
    }

    boolean codewordsDue(int measured) {
        return transmitter.isPresent() && transmitter.get().due(measured);
    }
}
