package csiloop.ue.host;

import csiloop.air.Beams;
import csiloop.air.Probes;
import csiloop.air.UeAir;
import csiloop.link.Observation;
import csiloop.link.Payloads;
import csiloop.prediction.Prediction;
import csiloop.radio.Band;
import csiloop.v1.Allocation;
import csiloop.v1.ChannelSamples;
import csiloop.v1.Goodbye;
import csiloop.v1.MeasurementTruth;
import csiloop.v1.Outcome;
import csiloop.v1.PrecoderTruth;
import csiloop.wire.SessionEnd;
import java.util.List;
import java.util.Optional;

/** Where one UE's observations and decoding outcomes come from in one drop. Its device cannot tell which it is. */
sealed interface AirSource {
    /** What became of a UE's downlink blocks. */
    record Decoding(List<Outcome> outcomes, List<PrecoderTruth> precoders) {}

    /** Adds an outcome for each of the UE's blocks. {@code beams} are all that is on the air, if the host evaluates channels. */
    void decode(int subframe, UeDownlink downlink, Beams beams, Decoding into) throws SessionEnd;

    Observation observe(int subframe, UeDownlink downlink) throws SessionEnd;

    /** The true channel for each interval of the report on a subframe. */
    List<Observation> future(int subframe, Prediction prediction, UeDownlink downlink) throws SessionEnd;

    /** What the statistics need of a report that was chosen for this channel, as far as this host knows it. */
    Optional<MeasurementTruth> truth(Observation selectedOn, Prediction prediction, UeDownlink downlink);

    /** This process evaluates the channel. */
    record Local(UeAir air, int subframesPerDrop) implements AirSource {
        @Override
        public void decode(int subframe, UeDownlink downlink, Beams beams, Decoding into) throws SessionEnd {
            air.hear(beams);
            for (Allocation allocation : downlink.allocations) {
                SessionEnd.require(
                        air.fits(subframe, allocation),
                        () -> "a block for UE " + allocation.getUe() + " is out of range");
                into.outcomes.addAll(air.decode(subframe, allocation, beams));
                air.probes().ofPrecoders(subframe, allocation).ifPresent(into.precoders::add);
            }
        }

        @Override
        public Observation observe(int subframe, UeDownlink downlink) {
            return air.observe(subframe);
        }

        @Override
        public List<Observation> future(int subframe, Prediction prediction, UeDownlink downlink) {
            return air.future(subframe, prediction, subframesPerDrop);
        }

        @Override
        public Optional<MeasurementTruth> truth(Observation selectedOn, Prediction prediction, UeDownlink downlink) {
            return Optional.of(Probes.scored(
                    air.probes().ofReport(selectedOn.subframe(), prediction, subframesPerDrop), selectedOn));
        }
    }

    /** The BS process does, and sends the results in each Downlink. */
    record Streamed(int ue, int samples, int antennas, int ports) implements AirSource {
        @Override
        public void decode(int subframe, UeDownlink downlink, Beams beams, Decoding into) {
            into.outcomes.addAll(downlink.verdicts);
        }

        @Override
        public Observation observe(int subframe, UeDownlink downlink) throws SessionEnd {
            for (ChannelSamples message : downlink.observations) {
                if (message.getSubframe() == subframe && isWhole(message)) {
                    return Payloads.observation(message, antennas, ports);
                }
            }
            throw new SessionEnd(
                    Goodbye.Reason.REASON_PROTOCOL_ERROR,
                    "no usable observation of subframe " + subframe + " for UE " + ue);
        }

        @Override
        public List<Observation> future(int subframe, Prediction prediction, UeDownlink downlink) throws SessionEnd {
            SessionEnd.require(
                    downlink.futures.size() == prediction.intervals()
                            && downlink.futures.stream().allMatch(this::isWhole),
                    () -> "no usable futures for the report on subframe " + subframe + " of UE " + ue);
            return downlink.futures.stream()
                    .map(message -> Payloads.observation(message, antennas, ports))
                    .toList();
        }

        private boolean isWhole(ChannelSamples message) {
            return message.getHCount() == 2 * samples * antennas * ports
                    && Payloads.wellFormed(message, antennas, ports);
        }

        @Override
        public Optional<MeasurementTruth> truth(Observation selectedOn, Prediction prediction, UeDownlink downlink) {
            return downlink.scoredSample
                    .filter(sample -> sample >= 0 && sample < samples)
                    .map(sample -> MeasurementTruth.newBuilder()
                            .setUe(ue)
                            .setSelectedOn(Payloads.samples(ue, selectedOn, new Band(sample, sample + 1)))
                            .build());
        }
    }
}
