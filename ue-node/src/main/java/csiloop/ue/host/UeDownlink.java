package csiloop.ue.host;

import csiloop.v1.Allocation;
import csiloop.v1.ChannelSamples;
import csiloop.v1.Downlink;
import csiloop.v1.Outcome;
import csiloop.v1.UplinkGrant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;

/** What one Downlink holds for one UE. */
final class UeDownlink {
    static final UeDownlink NOTHING = new UeDownlink();

    final List<Allocation> allocations = new ArrayList<>();
    final List<UplinkGrant> grants = new ArrayList<>();
    final List<Outcome> verdicts = new ArrayList<>();
    final List<ChannelSamples> observations = new ArrayList<>();
    final List<ChannelSamples> futures = new ArrayList<>();
    Optional<Integer> scoredSample = Optional.empty();
    boolean csiRequested;

    /** By UE, for those that the Downlink names. */
    static Map<Integer, UeDownlink> split(Downlink downlink) {
        Map<Integer, UeDownlink> byUe = new HashMap<>();
        IntFunction<UeDownlink> of = ue -> byUe.computeIfAbsent(ue, unused -> new UeDownlink());
        downlink.getAllocationsList()
                .forEach(each -> of.apply(each.getUe()).allocations.add(each));
        downlink.getGrantsList().forEach(each -> of.apply(each.getUe()).grants.add(each));
        downlink.getVerdictsList()
                .forEach(each -> of.apply(each.getUe()).verdicts.add(each));
        downlink.getObservationsList()
                .forEach(each -> of.apply(each.getUe()).observations.add(each));
        downlink.getFuturesList().forEach(each -> of.apply(each.getUe()).futures.add(each));
        downlink.getScoredSamplesMap().forEach((ue, sample) -> of.apply(ue).scoredSample = Optional.of(sample));
        downlink.getCsiRequestsList().forEach(ue -> of.apply(ue).csiRequested = true);
        return byUe;
    }
}
