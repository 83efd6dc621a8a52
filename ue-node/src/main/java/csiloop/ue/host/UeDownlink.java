package csiloop.ue.host;

import csiloop.v1.Allocation;
import csiloop.v1.ChannelSamples;
import csiloop.v1.Downlink;
import csiloop.v1.Outcome;
import csiloop.v1.UplinkGrant;
import csiloop.wire.SessionEnd;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** What the latest Downlink holds for one UE. */
final class UeDownlink {

    final List<Allocation> allocations = new ArrayList<>();
    final List<UplinkGrant> grants = new ArrayList<>();
    final List<Outcome> verdicts = new ArrayList<>();
    final List<ChannelSamples> observations = new ArrayList<>();
    final List<ChannelSamples> futures = new ArrayList<>();
    Optional<Integer> scoredSample = Optional.empty();
    boolean csiRequested;

    /** Whether the Downlink names the UE at all. */
    boolean named;

    /** Finds a UE's own, or ends the session if the host has no such UE. */
    interface Finder {
        UeDownlink of(int ue) throws SessionEnd;
    }

    /** Makes it ready for another subframe. */
    void clear() {
        if (named) {
            allocations.clear();
            grants.clear();
            verdicts.clear();
            observations.clear();
            futures.clear();
            scoredSample = Optional.empty();
            csiRequested = false;
            named = false;
        }
    }

    /** Gives each UE its part. */
    static void split(Downlink downlink, Finder finder) throws SessionEnd {
        for (Allocation each : downlink.getAllocationsList()) {
            name(each.getUe(), finder).allocations.add(each);
        }
        for (UplinkGrant each : downlink.getGrantsList()) {
            name(each.getUe(), finder).grants.add(each);
        }
        for (Outcome each : downlink.getVerdictsList()) {
            name(each.getUe(), finder).verdicts.add(each);
        }
        for (ChannelSamples each : downlink.getObservationsList()) {
            name(each.getUe(), finder).observations.add(each);
        }
        for (ChannelSamples each : downlink.getFuturesList()) {
            name(each.getUe(), finder).futures.add(each);
        }
        for (Map.Entry<Integer, Integer> each : downlink.getScoredSamplesMap().entrySet()) {
            name(each.getKey(), finder).scoredSample = Optional.of(each.getValue());
        }
        for (int ue : downlink.getCsiRequestsList()) {
            name(ue, finder).csiRequested = true;
        }
    }

    private static UeDownlink name(int ue, Finder finder) throws SessionEnd {
        UeDownlink own = finder.of(ue);
        own.named = true;
        return own;
    }
}
