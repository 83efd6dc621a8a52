package csiloop.scenario;

import csiloop.air.Impairments;
import csiloop.air.UeRadio;
import csiloop.link.CqiTable;
import csiloop.report.FieldKind;
import csiloop.report.Scheme;
import csiloop.report.SchemePlan;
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

/** Reads the {@code feedback} section, and the changes that the timeline makes to it, into a plan for each UE. */
final class FeedbackReading {
    private final Deployment deployment;
    private final List<Scheme> schemes = new ArrayList<>();

    FeedbackReading(Deployment deployment) {
        this.deployment = deployment;
    }

    /** All the schemes read so far. */
    List<Scheme> schemes() {
        return Collections.unmodifiableList(schemes);
    }

    /** The plans of some UEs that share their antennas and their feedback settings. */
    List<UeFeedback> read(Section settings, List<UeRadio> ues, List<TimelineEntry> timeline) {
        int antennas = ues.get(0).antennas();
        int firstScheme = schemes.size();
        Optional<SchemePlan.Auto> auto = settings.has("codebook") && settings.isDefaultWord("codebook", "auto")
                ? Optional.of(readAuto(settings, antennas))
                : Optional.empty();
        int initial = auto.isPresent() ? auto.get().uncorrelated() : readScheme(settings, antennas);
        Map<TimelineEntry, Integer> switches = new LinkedHashMap<>();
        for (TimelineEntry entry : timeline) {
            if (entry.settings().owns("codebook")) {
                checkSwitch(entry, auto.isPresent());
                switches.put(entry, readScheme(entry.settings().inheriting(settings, Map.of()), antennas));
            }
        }
        Set<FieldKind> fieldKinds = EnumSet.noneOf(FieldKind.class);
        schemes.subList(firstScheme, schemes.size())
                .forEach(scheme -> fieldKinds.addAll(scheme.mode().fieldKinds()));
        auto.ifPresent(unused -> fieldKinds.add(FieldKind.OTHER));
        Impairments impairments = Impairments.read(settings, fieldKinds);

        List<UeFeedback> plans = new ArrayList<>();
        for (UeRadio ue : ues) {
            Map<Integer, Integer> scripted = new HashMap<>();
            switches.forEach((entry, scheme) -> {
                if (entry.ues().contains(ue.id()) && scripted.put(entry.subframe(), scheme) != null) {
                    throw entry.settings()
                            .refuse("codebook", "UE " + ue.id() + " already changes its codebook at this time");
                }
            });
            plans.add(
                    new UeFeedback(new SchemePlan(ue.id(), antennas, schemes(), initial, scripted, auto), impairments));
        }
        return plans;
    }

    private static void checkSwitch(TimelineEntry entry, boolean auto) {
        if (auto) {
            throw entry.settings().refuse("codebook", "cannot be scripted while feedback.codebook is auto");
        }
        if (entry.subframe() < SchemePlan.NOTICE_SUBFRAMES) {
            throw entry.settings()
                    .refuse(
                            "at",
                            "must be at least " + SchemePlan.NOTICE_SUBFRAMES
                                    + "ms, the notice that a UE gets of a new codebook");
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
                settings.subframes("correlation_window", 500, 1, 1_000_000));
    }

    /** Returns its position. */
    private int readScheme(Section settings, int antennas) {
        schemes.add(Scheme.read(
                settings, deployment.carrier().grid(), CqiTable.STANDARD, deployment.bsAntennas(), antennas));
        return schemes.size() - 1;
    }
}
