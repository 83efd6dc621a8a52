package csiloop.ue.host;

import csiloop.air.Beams;
import csiloop.air.UeAir;
import csiloop.link.Observation;
import csiloop.link.Payloads;
import csiloop.report.ReportingUe;
import csiloop.v1.Allocation;
import csiloop.v1.ChannelSamples;
import csiloop.v1.Downlink;
import csiloop.v1.Goodbye;
import csiloop.v1.Uplink;
import csiloop.wire.SessionEnd;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Where one drop's observations and decoding outcomes come from. The devices cannot tell which it is. */
sealed interface AirSource {
    /** Adds an outcome for each block of the Downlink. */
    void decode(Downlink downlink, Uplink.Builder uplink) throws SessionEnd;

    Observation observe(ReportingUe ue, int subframe, Downlink downlink, Uplink.Builder uplink) throws SessionEnd;

    /** The same, where no CSI report comes of it and so no telemetry. */
    Observation observe(ReportingUe ue, int subframe, Downlink downlink) throws SessionEnd;

    /** This process evaluates the channels. */
    record Local(Map<Integer, UeAir> airs, int cells, int samples, int ports) implements AirSource {
        @Override
        public void decode(Downlink downlink, Uplink.Builder uplink) throws SessionEnd {
            Beams beams = new Beams(cells, samples);
            for (List<Allocation> allocations :
                    List.of(downlink.getAllocationsList(), downlink.getOtherAllocationsList())) {
                for (Allocation allocation : allocations) {
                    SessionEnd.require(
                            beams.fits(allocation, ports),
                            () -> "the allocation for UE " + allocation.getUe() + " is out of range");
                    beams.add(allocation);
                }
            }
            for (Allocation allocation : downlink.getAllocationsList()) {
                SessionEnd.require(
                        air(allocation.getUe()).fits(downlink.getSubframe(), allocation),
                        () -> "a block for UE " + allocation.getUe() + " is out of range");
                uplink.addAllOutcomes(air(allocation.getUe())
                        .decode(downlink.getSubframe(), allocation, beams, uplink.getTelemetryBuilder()));
            }
        }

        @Override
        public Observation observe(ReportingUe ue, int subframe, Downlink downlink, Uplink.Builder uplink)
                throws SessionEnd {
            return air(ue.id()).observe(subframe, uplink.getTelemetryBuilder());
        }

        @Override
        public Observation observe(ReportingUe ue, int subframe, Downlink downlink) throws SessionEnd {
            return air(ue.id()).observe(subframe);
        }

        private UeAir air(int ue) throws SessionEnd {
            SessionEnd.require(
                    airs.containsKey(ue), () -> "an allocation for UE " + ue + ", which this host does not have");
            return Objects.requireNonNull(airs.get(ue));
        }
    }

    /** The BS process does, and sends the results in each Downlink. */
    record Streamed(int samples, int ports) implements AirSource {
        @Override
        public void decode(Downlink downlink, Uplink.Builder uplink) {
            uplink.addAllOutcomes(downlink.getVerdictsList());
        }

        @Override
        public Observation observe(ReportingUe ue, int subframe, Downlink downlink, Uplink.Builder uplink)
                throws SessionEnd {
            return observe(ue, subframe, downlink);
        }

        @Override
        public Observation observe(ReportingUe ue, int subframe, Downlink downlink) throws SessionEnd {
            for (ChannelSamples message : downlink.getObservationsList()) {
                if (message.getUe() == ue.id()
                        && message.getSubframe() == subframe
                        && message.getHCount() == 2 * samples * ue.antennas() * ports
                        && Payloads.wellFormed(message, ue.antennas(), ports)) {
                    return Payloads.observation(message, ue.antennas(), ports);
                }
            }
            throw new SessionEnd(
                    Goodbye.Reason.REASON_PROTOCOL_ERROR,
                    "no usable observation of subframe " + subframe + " for UE " + ue.id());
        }
    }
}
