package csiloop.bs.uplink;

import csiloop.bs.cell.FairShare;
import csiloop.bs.cell.LinkAdaptation;
import csiloop.link.BlockFormats;
import csiloop.link.CqiTable;
import csiloop.link.EffectiveSinr;
import csiloop.radio.Carrier;
import csiloop.uplink.UplinkCodebook;
import csiloop.uplink.UplinkSettings;
import csiloop.v1.Outcome;
import csiloop.v1.UplinkGrant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.ejml.data.ZMatrixRMaj;

/** A cell's uplink in one drop: it grants by the codewords that it received, and decodes with them. One thread owns it. */
public final class UplinkCell implements UplinkReceiver {
    private static final double TARGET_BLER = 0.1;

    private final UplinkSettings settings;
    private final Carrier carrier;
    private final CqiTable table;
    private final BlockFormats.Generic formats;
    private final UplinkGrouping grouping;
    private final List<UplinkUser> users = new ArrayList<>();

    /** {@code codebooks} are by UE id. */
    public UplinkCell(UplinkSettings settings, Carrier carrier, CqiTable table, List<UplinkCodebook> codebooks) {
        this.settings = settings;
        this.carrier = carrier;
        this.table = table;
        formats = new BlockFormats.Generic(carrier, table);
        grouping = new UplinkGrouping(settings);
        codebooks.forEach(codebook -> users.add(newUser(users.size(), codebook)));
    }

    /** Forgets all about a UE whose host has left or changed. */
    public void restart(int ue) {
        users.set(ue, newUser(ue, users.get(ue).codebook));
    }

    private UplinkUser newUser(int ue, UplinkCodebook codebook) {
        OptionalDouble target = settings.outerLoop() ? OptionalDouble.of(TARGET_BLER) : OptionalDouble.empty();
        LinkAdaptation adaptation = settings.modulation()
                .map(only -> new LinkAdaptation(
                        table, target, table.nearestLevelWith(only, 1), table.nearestLevelWith(only, CqiTable.LEVELS)))
                .orElseGet(() -> new LinkAdaptation(table, target));
        return new UplinkUser(ue, codebook, adaptation, new FairShare(carrier.numerology()));
    }

    /** Takes a UE's codewords as they were decoded. Returns whether newer ones had come first, so that these are not used. */
    public boolean receive(int ue, int measuredSubframe, int[] indices) {
        return users.get(ue).receive(measuredSubframe, indices);
    }

    /** Grants a subframe, given the outcomes of the blocks of a round trip ago. A UE with no codeword yet gets nothing. */
    public UplinkSchedule step(int subframe, List<Outcome> outcomes) {
        outcomes.forEach(outcome -> users.get(outcome.getUe()).learn(subframe, outcome.getDecoded()));
        List<UplinkUser> candidates =
                users.stream().filter(UplinkUser::hasReported).toList();
        List<List<UplinkUser>> groups = IntStream.range(
                        0, carrier.grid().subbands().size())
                .mapToObj(subband -> grouping.choose(candidates, subband))
                .toList();
        users.forEach(user -> user.share.forget());
        SortedMap<Integer, UplinkGrant> grants = grants(groups);
        grants.forEach((ue, grant) -> users.get(ue).granted(subframe, grant.getMcs()));
        List<List<UplinkMember>> members = new ArrayList<>();
        for (List<UplinkUser> group : groups) {
            int subband = members.size();
            members.add(group.stream()
                    .map(user -> new UplinkMember(
                            user.id,
                            user.codeword(subband),
                            user.codebook.loading(),
                            table.modulation(
                                    Objects.requireNonNull(grants.get(user.id)).getMcs())))
                    .toList());
        }
        return new UplinkSchedule(subframe, List.copyOf(grants.values()), members);
    }

    @Override
    public Estimate detect(List<UplinkMember> group, ZMatrixRMaj received, Optional<ZMatrixRMaj> pilots) {
        ZMatrixRMaj believed = pilots.orElseGet(() -> UplinkMember.codewords(group));
        // The errors of S pilot estimates, each of variance N0 / S, add up to N0.
        double loading = settings.receiver() == UplinkSettings.Receiver.PILOTS
                ? settings.noise()
                : settings.loading() ? UplinkMember.loading(group) : 0;
        return new Estimate(
                believed,
                Detection.of(
                        believed,
                        settings.noise() + loading,
                        received,
                        UplinkMember.modulations(group),
                        settings.cancellation()));
    }

    /** One UE's subbands, and the SINR predicted for each of its streams at each of their samples. */
    private record Share(List<Integer> subbands, List<Double> sinr) {}

    private SortedMap<Integer, UplinkGrant> grants(List<List<UplinkUser>> groups) {
        SortedMap<Integer, Share> shares = new TreeMap<>();
        for (int subband = 0; subband < groups.size(); subband++) {
            List<UplinkUser> group = groups.get(subband);
            double[] sinr = group.isEmpty() ? new double[0] : grouping.predictedSinr(group, subband);
            int samples = carrier.grid().subbands().get(subband).samples();
            int stream = 0;
            for (UplinkUser user : group) {
                Share share = shares.computeIfAbsent(user.id, id -> new Share(new ArrayList<>(), new ArrayList<>()));
                share.subbands.add(subband);
                for (int k = 0; k < user.codebook.streams(); k++) {
                    share.sinr.addAll(Collections.nCopies(samples, sinr[stream++]));
                }
            }
        }
        SortedMap<Integer, UplinkGrant> grants = new TreeMap<>();
        shares.forEach((id, share) -> grants.put(id, grant(users.get(id), share)));
        return grants;
    }

    private UplinkGrant grant(UplinkUser user, Share share) {
        EffectiveSinr predicted = new EffectiveSinr();
        share.sinr.forEach(sinr -> predicted.add(user.adaptation.corrected(sinr)));
        int mcs = user.adaptation.mcs(predicted);
        int streams = user.codebook.streams();
        int bits = formats.bits(mcs, share.sinr.size() / streams, streams);
        user.share.add(bits);
        return UplinkGrant.newBuilder()
                .setUe(user.id)
                .addAllSubbands(share.subbands)
                .setMcs(mcs)
                .setBits(bits)
                .build();
    }
}
