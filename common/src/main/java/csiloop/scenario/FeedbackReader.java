package csiloop.scenario;

import csiloop.air.Impairments;
import csiloop.air.Stepwise;
import csiloop.prediction.Prediction;
import csiloop.report.FieldKind;
import csiloop.report.FillingCoding;
import csiloop.report.ModeKind;
import csiloop.report.ReportCoding;
import csiloop.report.ReportMode;
import csiloop.report.scheme.Scheme;
import csiloop.report.scheme.SchemePlan;
import csiloop.settings.Section;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/** Reads the {@code feedback} section, and the changes that the timeline makes to it, into a plan for each UE. */
final class FeedbackReader {
    private final Deployment deployment;
    private final boolean uplink;
    private final boolean multiUser;
    private final List<Scheme> schemes = new ArrayList<>();

    /** The one that each scheme was read from. */
    private final List<Section> sections = new ArrayList<>();

    FeedbackReader(Deployment deployment, boolean uplink, boolean multiUser) {
        this.multiUser = multiUser;
        this.deployment = deployment;
        this.uplink = uplink;
    }

    /** All the schemes read so far. */
    List<Scheme> schemes() {
        return Collections.unmodifiableList(schemes);
    }

    List<UeFeedback> read(UeGroup group, List<TimelineEntry> timeline) {
        Section settings = group.section("feedback");
        int antennas = deployment.ues().get(group.ids().get(0)).antennas();
        int firstScheme = schemes.size();
        Optional<SchemePlan.Auto> auto = settings.has("codebook") && settings.isDefaultWord("codebook", "auto")
                ? Optional.of(readAuto(settings, antennas))
                : Optional.empty();
        int initial = auto.isPresent() ? auto.get().uncorrelated() : readScheme(settings, antennas);
        Map<TimelineEntry, Integer> switches = new LinkedHashMap<>();
        for (TimelineEntry entry : timeline) {
            if (entry.settings().owns("codebook")
                    && group.ids().contains(entry.ues().get(0))) {
                checkSwitch(entry, group, auto.isPresent());
                switches.put(entry, readScheme(entry.settings().inheriting(settings, Map.of()), antennas));
            }
        }
        List<Scheme> used = schemes.subList(firstScheme, schemes.size());
        Set<FieldKind> fieldKinds = EnumSet.noneOf(FieldKind.class);
        used.forEach(scheme -> fieldKinds.addAll(scheme.mode().fieldKinds()));
        auto.ifPresent(unused -> fieldKinds.add(FieldKind.OTHER));
        if (uplink) {
            fieldKinds.add(FieldKind.CODEWORD);
        } else if (fieldKinds.isEmpty()) {
            throw settings.refuse(
                    "mode", "sends no reports, so nothing would run; choose another, or add an uplink section");
        }
        ModeKind.Delay delay =
                used.stream().map(Scheme::delay).reduce(ModeKind.Delay::and).orElseThrow();
        Impairments impairments = Impairments.read(settings, fieldKinds, delay);
        ReportCoding coding = readCoding(settings, used, auto.isPresent());

        for (int position = firstScheme; position < schemes.size(); position++) {
            Scheme scheme = schemes.get(position);
            double wait = meanWaitSubframes(scheme, group, impairments);
            schemes.set(
                    position,
                    scheme.predicting(
                            sections.get(position), deployment.bsAntennas().rows(), wait));
        }
        checkHorizon(settings, group, used, timeline);
        List<UeFeedback> plans = new ArrayList<>();
        for (int ue : group.ids()) {
            Map<Integer, Integer> scripted = new HashMap<>();
            switches.forEach((entry, scheme) -> {
                if (entry.ues().contains(ue) && scripted.put(entry.subframe(), scheme) != null) {
                    throw entry.settings()
                            .refuse("codebook", "UE " + ue + " already changes its codebook at this time");
                }
            });
            plans.add(new UeFeedback(
                    new SchemePlan(ue, antennas, schemes(), initial, scripted, auto, coding),
                    overTime(impairments, delay, ue, timeline)));
        }
        if (coding instanceof FillingCoding) {
            plans.get(0).plan().checkRoom(settings);
        }
        return plans;
    }

    /** A UE is told its horizon once, so the default one would aim at a wrong time after the delay has changed. */
    private static void checkHorizon(Section settings, UeGroup group, List<Scheme> used, List<TimelineEntry> timeline) {
        if (used.stream().allMatch(scheme -> scheme.prediction().holds()) || !Prediction.hasDefaultHorizon(settings)) {
            return;
        }
        for (TimelineEntry entry : timeline) {
            for (String key : List.of("delay", "jitter")) {
                if (entry.settings().owns(key) && !Collections.disjoint(entry.ues(), group.ids())) {
                    throw entry.settings()
                            .refuse(
                                    key,
                                    "can change under a predictor only with a fixed feedback.prediction_horizon, since that cannot follow it");
                }
            }
        }
    }

    /** From a measurement to the uplink subframe in which its report arrives, over the group's UEs and all values of the jitter. */
    private static double meanWaitSubframes(Scheme scheme, UeGroup group, Impairments link) {
        return group.ids().stream()
                .mapToInt(ue -> scheme.firstSubframe(ue, 0))
                .flatMap(first -> IntStream.rangeClosed(0, link.jitterSubframes())
                        .map(jitter -> scheme.numerology().nextUplink(first + link.delaySubframes() + jitter) - first))
                .average()
                .orElseThrow();
    }

    private ReportCoding readCoding(Section settings, List<Scheme> used, boolean auto) {
        boolean allPucch =
                used.stream().allMatch(scheme -> scheme.mode().uplinkChannel() == ReportMode.UplinkChannel.LTE_PUCCH);
        ReportCoding coding = ReportCoding.read(settings, uplink || !allPucch);
        if (coding.equals(ReportCoding.NONE)) {
            return coding;
        }
        if (!settings.isDefaultWord("error_fields", "all")) {
            throw settings.refuse(
                    "error_fields",
                    "needs coding: none and no link_symbols, since a coded bit belongs to no one field");
        }
        boolean nr = coding.name().equals("nr");
        boolean lte = coding.name().equals("lte");
        if (nr && uplink) {
            throw settings.refuse(
                    "coding", "must be none, crc or lte, since NR has no code for the uplink's codewords");
        }
        for (Scheme scheme : used) {
            ReportMode.UplinkChannel channel = scheme.mode().uplinkChannel();
            if (nr ? channel == ReportMode.UplinkChannel.LTE_PUCCH : lte && channel.isNr()) {
                throw settings.refuse(
                        "coding",
                        (nr ? "must be none or lte, since NR" : "must be none or nr, since LTE")
                                + " has no code for mode " + scheme.modeName());
            }
            if (lte && channel == ReportMode.UplinkChannel.LTE_PUCCH && auto) {
                throw settings.refuse(
                        "coding",
                        "must be none, since the code of mode " + scheme.modeName()
                                + " has no room for the correlation that codebook auto needs");
            }
        }
        return coding;
    }

    private Stepwise<Impairments> overTime(
            Impairments initial, ModeKind.Delay delay, int ue, List<TimelineEntry> timeline) {
        Stepwise<Impairments> impairments = Stepwise.constant(initial);
        for (TimelineEntry entry : timeline) {
            if (!entry.ues().contains(ue)) {
                continue;
            }
            Section keys = entry.settings();
            for (String key : List.of("delay", "period")) {
                if (uplink && keys.owns(key)) {
                    throw keys.refuse(
                            key, "cannot change in a scenario with an uplink, whose UEs are told the " + key + " once");
                }
            }
            impairments = impairments.changedFrom(entry.subframe(), old -> old.changedBy(keys, delay));
            if (keys.owns("outage")) {
                int end = entry.subframe() + keys.subframes("outage", 0, 1, Integer.MAX_VALUE / 2);
                impairments = impairments.changed(entry.subframe(), end, Impairments::inOutage);
            }
        }
        return impairments;
    }

    private static void checkSwitch(TimelineEntry entry, UeGroup group, boolean auto) {
        if (!group.ids().containsAll(entry.ues())) {
            throw entry.settings()
                    .refuse("ues", "must lie within one group to change their codebook; give an entry for each");
        }
        if (auto) {
            throw entry.settings().refuse("codebook", "cannot be scripted while feedback.codebook is auto");
        }
        if (entry.subframe() < SchemePlan.NOTICE_SUBFRAMES) {
            throw entry.settings()
                    .refuse(
                            "at",
                            "must be at least " + entry.settings().numerology().format(SchemePlan.NOTICE_SUBFRAMES)
                                    + ", the notice that a UE gets of a new codebook");
        }
    }

    private SchemePlan.Auto readAuto(Section settings, int antennas) {
        return new SchemePlan.Auto(
                readScheme(
                        settings.section("correlated").inheriting(settings, Map.of("codebook", "dft-4tx-5bit")),
                        antennas),
                readScheme(
                        settings.section("uncorrelated").inheriting(settings, Map.of("codebook", "chordal-4tx-6bit")),
                        antennas),
                settings.fraction("correlation_threshold", 0.7),
                settings.subframes("correlation_window", settings.numerology().subframesOfMs(500), 1, 1_000_000));
    }

    /** Reads a scheme, and returns its position in {@link #schemes}. */
    private int readScheme(Section settings, int antennas) {
        Scheme scheme = Scheme.read(
                settings, deployment.carrier().grid(), deployment.cqiTable(), deployment.bsAntennas(), antennas);
        Optional<Scheme> usable =
                multiUser && scheme.mode().nrReport().isEmpty() ? scheme.forMultiUser() : Optional.of(scheme);
        schemes.add(usable.orElseThrow(() -> settings.refuse(
                "mode",
                "must be nr, or else subband or wideband with rank 1 among the ranks, for scheduler.mode: mu")));
        sections.add(settings);
        return schemes.size() - 1;
    }
}
