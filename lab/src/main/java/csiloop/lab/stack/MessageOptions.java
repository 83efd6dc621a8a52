package csiloop.lab.stack;

import csiloop.bs.RunPlan;
import csiloop.lab.payload.Setup;
import csiloop.lab.payload.Setups;
import csiloop.lab.rrc.CellFacts;
import csiloop.lab.rrc.CsiConfig;
import csiloop.lab.rrc.RrcFile;
import csiloop.radio.NrGrid;
import csiloop.report.scheme.SchemeHistory;
import csiloop.scenario.BundledScenarios;
import csiloop.scenario.Scenario;
import csiloop.scenario.UeFeedback;
import csiloop.settings.InputException;
import csiloop.settings.Numerology;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that choose a report in an RRC message, and add what the message does not tell. */
final class MessageOptions {
    @Option(
            names = "--report",
            paramLabel = "ID",
            description = "Only this report: its reportConfigId in NR, and periodic or aperiodic in LTE.")
    @Nullable
    String report;

    @Option(
            names = "--config",
            paramLabel = "N",
            description = "Which of several CSI configurations in the file, from 1.")
    @Nullable
    Integer config;

    @Option(names = "--prbs", paramLabel = "N", description = "The cell's resource blocks, if the message lacks them.")
    @Nullable
    Integer prbs;

    @Option(names = "--scs", paramLabel = "KHZ", description = "NR's subcarrier spacing, likewise: 15, 30, 60 or 120.")
    @Nullable
    String spacing;

    @Option(names = "--ports", paramLabel = "N", description = "An LTE cell's antenna ports, likewise.")
    @Nullable
    Integer ports;

    @Option(names = "--layers", paramLabel = "N", description = "The most layers that an LTE UE can receive, likewise.")
    @Nullable
    Integer layers;

    static OptionalInt within(String option, @Nullable Integer value, int min, int max) {
        if (value != null && (value < min || value > max)) {
            throw new InputException(option + " must be from " + min + " to " + max);
        }
        return value == null ? OptionalInt.empty() : OptionalInt.of(value);
    }

    Optional<String> report() {
        return Optional.ofNullable(report);
    }

    CsiConfig read(Path file) {
        OptionalInt spacingKhz = Optional.ofNullable(spacing).map(text -> text.replaceFirst("(?i) *kHz$", "")).stream()
                .mapToInt(text -> Numerology.SPACINGS_KHZ.stream()
                        .filter(each -> each.toString().equals(text))
                        .findFirst()
                        .orElseThrow(
                                () -> new InputException("--scs must be one of " + Numerology.SPACINGS_KHZ + " kHz")))
                .findFirst();
        return RrcFile.read(
                file,
                within("--config", config, 1, 1_000_000),
                new CellFacts(
                        within("--prbs", prbs, 1, NrGrid.MAX_PRBS),
                        within("--ports", ports, 1, 8),
                        within("--layers", layers, 1, 8),
                        spacingKhz));
    }

    /** A YAML file or a bundled name is a scenario. */
    Setups setups(String source, List<String> assignments) {
        if (source.matches("(?i).*\\.ya?ml")
                || (BundledScenarios.names().contains(source) && !Files.isRegularFile(Path.of(source)))) {
            return ofScenario(source, assignments);
        } else if (!assignments.isEmpty()) {
            throw new InputException("--set changes a scenario, and " + source + " is read as an RRC message");
        }
        return read(Path.of(source)).setups();
    }

    /** Its schemes are numbered from 0. Each has the timing of the first UE that uses it. */
    Setups ofScenario(String name, List<String> assignments) {
        if (Stream.of(config, prbs, spacing, ports, layers).anyMatch(Objects::nonNull)) {
            throw new InputException(
                    "--config, --prbs, --scs, --ports and --layers are for an RRC message; change a scenario with --set");
        }
        Scenario scenario =
                RunPlan.of(BundledScenarios.load(name).with(assignments)).scenario();
        List<Setup> usable = new ArrayList<>();
        List<Setups.Refused> refused = new ArrayList<>();
        Set<Integer> seen = new HashSet<>();
        for (UeFeedback ue : scenario.feedback()) {
            for (int position : ue.plan().positions()) {
                if (!seen.add(position)) {
                    continue;
                }
                try {
                    if (ue.plan().auto().isPresent()) {
                        throw new InputException("codebook auto adds a field that is neither LTE's nor NR's");
                    }
                    SchemeHistory.Activation first = ue.plan().activation(position, 0);
                    usable.add(Setup.of(Integer.toString(position), first.scheme(), first.ue()));
                } catch (InputException e) {
                    refused.add(new Setups.Refused(
                            Integer.toString(position), String.valueOf(e.getMessage()), Optional.empty()));
                }
            }
        }
        return new Setups(usable, refused, OptionalInt.of(scenario.numerology().spacingKhz()));
    }
}
