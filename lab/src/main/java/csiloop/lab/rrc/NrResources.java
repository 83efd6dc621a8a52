package csiloop.lab.rrc;

import java.util.List;

/**
 * The CSI-RS that one report measures.
 *
 * @param count those that the CRI chooses from
 * @param prbs the width of the first
 */
record NrResources(int count, int ports, int bwp, int prbs) {
    /** An aperiodic report may be triggered on any of several sets, which must then give it one layout. */
    static NrResources of(Node config, Node report) {
        Node setting = byId(
                config, "CSI-ResourceConfig", "csi-ResourceConfigId", report.get("resourcesForChannelMeasurement"));
        int bwp = setting.get("bwp-Id").integer(0, 4);
        List<Node> sets = setting.get("nzp-CSI-RS-ResourceSetList").items("NZP-CSI-RS-ResourceSetId");
        List<Node> triggered = config.all("CSI-AssociatedReportConfigInfo").stream()
                .filter(trigger -> trigger.get("reportConfigId")
                        .word()
                        .equals(report.get("reportConfigId").word()))
                .map(trigger -> sets.get(trigger.get("resourceSet").integer(1, sets.size()) - 1))
                .toList();
        List<NrResources> all = (triggered.isEmpty() ? sets : triggered)
                .stream().map(id -> ofSet(config, id, bwp)).toList();
        if (all.stream().anyMatch(each -> each.count != all.get(0).count || each.ports != all.get(0).ports)) {
            throw setting.refuse("has resource sets of different sizes or ports, so the layout depends on the trigger;"
                    + " keep only that trigger in aperiodicTriggerStateList");
        }
        return all.get(0);
    }

    private static NrResources ofSet(Node config, Node id, int bwp) {
        Node set = byId(config, "NZP-CSI-RS-ResourceSet", "nzp-CSI-ResourceSetId", id);
        set.find("repetition").filter(each -> each.word().equals("on")).ifPresent(on -> {
            throw on.refuse("is on, which is for beam management");
        });
        List<Node> resources = set.get("nzp-CSI-RS-Resources").items("NZP-CSI-RS-ResourceId").stream()
                .map(each -> byId(config, "NZP-CSI-RS-Resource", "nzp-CSI-RS-ResourceId", each))
                .toList();
        List<Integer> ports = resources.stream()
                .map(each -> each.get("nrofPorts").number("p", 1, 32))
                .distinct()
                .toList();
        if (ports.size() > 1 || resources.size() > 8) {
            throw set.refuse("must have up to 8 resources with equally many ports");
        }
        return new NrResources(
                resources.size(),
                ports.get(0),
                bwp,
                resources.get(0).get("nrofRBs").integer(1, 276));
    }

    private static Node byId(Node config, String type, String key, Node id) {
        List<Node> found = config.all(type).stream()
                .filter(each -> each.find(key)
                        .filter(own -> own.word().equals(id.word()))
                        .isPresent())
                .toList();
        if (found.size() != 1) {
            throw id.refuse("names " + type + " " + id.word() + ", which the text "
                    + (found.isEmpty()
                            ? "lacks. It decides the CRI and the ports, so give the whole csi-MeasConfig, from the message that set it up"
                            : "has more than once"));
        }
        return found.get(0);
    }
}
