package csiloop.lab.schema;

import csiloop.bs.cell.CellSettings;
import csiloop.report.scheme.Scheme;
import csiloop.scenario.BundledScenarios;
import csiloop.scenario.Scenario;
import csiloop.settings.Form;
import csiloop.settings.InputException;
import csiloop.settings.Names;
import csiloop.settings.Section;
import csiloop.settings.Settings;
import csiloop.settings.Unit;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;

/**
 * Finds the keys of scenarios. A key is read only where it applies, so this reads scenarios and varies one key at a
 * time: each name, word and flag, and each number once up and once down, which shows the bounds and defaults that
 * depend on it. A variation that brings up a new key is varied in its turn.
 */
final class KeySearch {
    /** What no single change to a bundled scenario reaches: the items of lists, files, and keys that come in pairs. */
    private static final List<String> STARTS = List.of(
            "{}",
            "{layout.cells: 7}",
            "{traffic: {model: ftp3, utilisation: 50%}}",
            "{bs.antennas: 16, channel.model: cdl-a, bs.array: planar, feedback.codebook: nr-type1}",
            "{feedback.mode: external, feedback.pmi_bits: 8}",
            "{feedback.mode: pucch-2-1, feedback.codebook: lte-8tx}",
            "{feedback.mode: pucch-1-1, feedback.codebook: lte-8tx}",
            "{carrier.standard: nr, scheduler.mode: mu, feedback.link_symbols: 288}",
            "{scheduler.precoder: fixed}",
            "{scheduler.precoder: fixed, feedback.codebook: uca}",
            "{feedback.restriction: [{rank: 1}]}",
            "{feedback.codebook: FILE}",
            "{bs.antennas: 4, uplink.codebook: FILE}",
            "{bs.antennas: 4, ue.groups: [{}], uplink: {}}",
            "{bs.antennas: 1, ue.antennas: 1, feedback.codebook: ideal,"
                    + " channel: {model: trace, file: FILE, axes: [time], complex: none, at_end: loop}}",
            "{timeline: [{at: 1s, snr: 0, delay: 9, jitter: 1, loss: 0, bit_error_rate: 0, outage: 1, codebook: uca}]}");

    private final FoundKeys all = new FoundKeys();
    private final Queue<Settings> toVary = new ArrayDeque<>();

    /** A variation that one scenario refuses is tried on the next, until one takes it. */
    private final Set<String> taken = new HashSet<>();

    /** Each key that was given a trial value, with the keys that stood beside it. */
    private final Set<List<Object>> triedGiven = new HashSet<>();

    private record Reading(FoundKeys found, boolean accepted) {}

    private KeySearch() {}

    static FoundKeys run() throws IOException {
        // A trace's keys about time are read only once its file has shown several instants.
        Path file = Files.writeString(Files.createTempFile("csiloop-schema", ".csv"), "1\n2\n3\n");
        try {
            KeySearch search = new KeySearch();
            String quoted = "'" + file.toString().replace("'", "''") + "'";
            STARTS.forEach(yaml -> search.toVary.add(Settings.ofText(yaml.replace("FILE", quoted), "schema")));
            BundledScenarios.names()
                    .forEach(name -> search.toVary.add(Settings.ofText(BundledScenarios.text(name), name)));
            while (!search.toVary.isEmpty()) {
                search.vary(search.toVary.remove());
            }
            return search.all;
        } finally {
            Files.delete(file);
        }
    }

    /** The keys that apply when none is given. */
    static Set<String> basicKeys() {
        return Set.copyOf(read(Settings.empty()).found().keys());
    }

    private void vary(Settings settings) {
        FoundKeys here = read(settings).found();
        all.absorb(here);
        for (String key : here.keys()) {
            String section = FoundKeys.sectionOf(key);
            if (isVariedElsewhere(section)) {
                continue;
            }
            // Such a key shows its other forms only when it is given, and they may differ from one kind to the next.
            if (here.forms(key).stream().allMatch(form -> form == Form.Plain.PRESENCE || form instanceof Form.Word)
                    && triedGiven.add(List.of(key, here.keysOf(section)))) {
                accepts(settings.with(key + "=1"));
            }
            for (String value : variations(key, here)) {
                String assignment = key + "=" + value;
                if (!taken.contains(assignment) && accepts(settings.with(assignment))) {
                    taken.add(assignment);
                }
            }
        }
    }

    /** Whether it is in a list, which no assignment reaches, or has its keys from a section that is varied itself. */
    private boolean isVariedElsewhere(String section) {
        return !section.isEmpty()
                && (all.forms(section).contains(Form.Plain.SECTIONS)
                        || all.baseOf(section).isPresent()
                        || isVariedElsewhere(FoundKeys.sectionOf(section)));
    }

    private Set<String> variations(String key, FoundKeys here) {
        Set<String> values = new LinkedHashSet<>();
        for (Form form : all.forms(key)) {
            if (form instanceof Form.Choice choice) {
                Names.families(choice.names()).forEach(family -> values.add(family.get(0)));
            } else if (form instanceof Form.Word word) {
                values.add(word.word());
            } else if (form == Form.Plain.FLAG) {
                values.addAll(List.of("true", "false"));
            } else if (form instanceof Form.Whole) {
                values.addAll(neighbours(here.defaultsOf(key).stream().findFirst(), Unit.NONE));
            } else if (form instanceof Form.Amount amount) {
                values.addAll(neighbours(here.defaultsOf(key).stream().findFirst(), amount.unit()));
            }
        }
        return values;
    }

    private static List<String> neighbours(Optional<String> usual, Unit unit) {
        return usual.flatMap(unit::parse)
                .map(BigDecimal::doubleValue)
                .map(amount -> amount == 0
                        ? List.of(unit == Unit.FRACTION ? "0.01" : "1")
                        : List.of(unit.format(2 * amount), unit.format(amount / 2)))
                .orElse(List.of());
    }

    private boolean accepts(Settings settings) {
        Reading reading = read(settings);
        if (all.absorb(reading.found())) {
            toVary.add(settings);
        }
        return reading.accepted();
    }

    /** It does not refuse unread keys, since a variation may leave some that do not apply. */
    private static Reading read(Settings settings) {
        FoundKeys found = new FoundKeys();
        Section root = settings.read(found);
        try {
            List<Scheme> schemes = Scenario.read(root).schemes();
            CellSettings unused = new CellSettings(root, schemes);
            return new Reading(found, true);
        } catch (InputException refused) {
            return new Reading(found, false);
        }
    }
}
