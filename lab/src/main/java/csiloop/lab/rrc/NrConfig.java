package csiloop.lab.rrc;

import csiloop.lab.payload.Schedule;
import csiloop.lab.payload.Setup;
import csiloop.lab.payload.Setups;
import csiloop.settings.InputException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;

/** NR's csi-MeasConfig. */
final class NrConfig implements CsiConfig {
    private final Map<String, NrReportConfig> reports = new HashMap<>();
    private final Setups setups;

    NrConfig(Node config, CellFacts facts) {
        if (facts.ports().isPresent() || facts.layers().isPresent()) {
            throw new InputException("--ports and --layers are for LTE, and this is NR");
        }
        NrCarrier carrier = new NrCarrier(NrCarrier.cellOf(config), facts);
        List<Node> nodes = config.all("CSI-ReportConfig");
        if (nodes.isEmpty()) {
            throw config.refuse(
                    "has no CSI-ReportConfig; the text may be cut short or have lost its indentation, or the message changes only resources");
        }
        List<Setup> usable = new ArrayList<>();
        List<Setups.Refused> refused = new ArrayList<>();
        Set<String> ids = new HashSet<>();
        for (Node node : nodes) {
            String id = node.find("reportConfigId").map(Node::word).orElse("?");
            if (!ids.add(id)) {
                throw node.refuse(
                        "repeats reportConfigId " + id + ", so the text has several CSI configurations; give one");
            }
            Optional<Schedule> schedule = Optional.empty();
            try {
                schedule = NrReportConfig.schedule(node);
                NrReportConfig report = NrReportConfig.of(config, node, carrier);
                usable.add(report.setup());
                reports.put(id, report);
            } catch (InputException e) {
                refused.add(new Setups.Refused(id, String.valueOf(e.getMessage()), schedule));
            }
        }
        for (Setup setup : List.copyOf(usable)) {
            NrReportConfig report = report(setup.id());
            if (facts.prbs().isPresent()
                    && carrier.messageAlone().part(report.resources().bwp()).isEmpty()) {
                int prbs = facts.prbs().getAsInt();
                width(report).objection(prbs).ifPresent(why -> {
                    usable.remove(setup);
                    refused.add(new Setups.Refused(setup.id(), "--prbs is " + prbs + ", but " + why, setup.schedule()));
                });
            }
        }
        int listed = config.find("csi-ReportConfigToAddModList")
                .map(list -> list.integer(1, 48))
                .orElse(0);
        if (listed > nodes.size()) {
            refused.add(new Setups.Refused(
                    "?", "the text ends after " + nodes.size() + " of " + listed + " reports", Optional.empty()));
        }
        int bwp = usable.stream()
                .findFirst()
                .map(first -> report(first.id()).resources().bwp())
                .orElse(0);
        setups = new Setups(usable, refused, carrier.spacingKhz(bwp));
    }

    private NrReportConfig report(String id) {
        return Objects.requireNonNull(reports.get(id));
    }

    private NrWidth width(NrReportConfig report) {
        return new NrWidth(reports.values().stream()
                .filter(other -> other.resources().bwp() == report.resources().bwp())
                .toList());
    }

    @Override
    public Setups setups() {
        return setups;
    }

    @Override
    public String scenario(String id) {
        return new NrScenario(report(id), width(report(id)), new ScenarioText(setups, id)).write();
    }
}
