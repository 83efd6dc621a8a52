package csiloop.scenario;

import csiloop.radio.Carrier;
import csiloop.report.ModeKind;
import csiloop.settings.Kinds;
import csiloop.settings.Numerology;
import csiloop.settings.Section;
import java.util.ArrayList;
import java.util.List;

/** Reads the carrier, whose grid depends on the report modes, though the resolved scenario has those further down. */
final class CarrierReader {
    private CarrierReader() {}

    /** Makes a scenario count its times in its carrier's subframes. Call it before any section is opened. */
    static void setNumerology(Section root) {
        Numerology numerology = Numerology.read(root.preview().section("carrier"));
        if (numerology.isNr()) {
            root.timedBy(numerology);
        }
    }

    /** All UEs share one grid, so one LTE mode anywhere in the scenario makes it LTE's. */
    static Carrier read(Section root) {
        Section carrier = root.section("carrier");
        if (Numerology.read(carrier).isNr()) {
            return Carrier.readNr(carrier);
        }
        Kinds<ModeKind> kinds = Kinds.of(ModeKind.class);
        return placesOfModes(root.preview()).stream()
                .map(place -> place.name("mode", ""))
                .filter(mode -> kinds.find(mode).filter(ModeKind::usesLteGrid).isPresent())
                .findFirst()
                .map(mode -> Carrier.readLte(carrier, mode))
                .orElseGet(() -> Carrier.read(carrier));
    }

    private static List<Section> placesOfModes(Section root) {
        List<Section> places = new ArrayList<>();
        for (UeGroup group : UeGroup.readAll(root)) {
            Section feedback = group.section("feedback");
            places.addAll(List.of(feedback, feedback.section("correlated"), feedback.section("uncorrelated")));
        }
        places.addAll(root.sections("timeline"));
        return places;
    }
}
