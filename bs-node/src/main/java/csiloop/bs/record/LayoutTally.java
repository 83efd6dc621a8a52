package csiloop.bs.record;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import csiloop.air.Placement;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;

/** Where the UEs of a layout stood in each drop, and how well they heard their cells. */
final class LayoutTally {
    private static final List<String> FIELDS = List.of("coupling_loss_db", "geometry_db", "x_m", "y_m");

    /** Of those, the first so many are given for every drop. */
    private static final int FIGURES = 2;

    /** By drop, then UE, in the order of the fields. */
    private final SortedMap<Integer, SortedMap<Integer, double[]>> drops = new TreeMap<>();

    void add(int drop, int ue, Placement placement) {
        put(drop, ue, new double[] {placement.couplingLossDb(), placement.geometryDb(), placement.xM(), placement.yM()
        });
    }

    private void put(int drop, int ue, double[] values) {
        drops.computeIfAbsent(drop, unused -> new TreeMap<>()).put(ue, values);
    }

    void writeState(ArrayNode state) {
        drops.forEach((drop, ues) -> ues.forEach((ue, values) ->
                Arrays.stream(values).forEach(state.addArray().add(drop).add(ue).addArray()::add)));
    }

    void absorb(JsonNode state) {
        state.forEach(row -> put(
                row.path(0).asInt(),
                row.path(1).asInt(),
                row.path(2).valueStream().mapToDouble(JsonNode::asDouble).toArray()));
    }

    /** Adds to a summary that has its UEs and drops. */
    void write(ObjectNode summary) {
        if (drops.isEmpty()) {
            return;
        }
        ObjectNode layout = summary.putObject("layout");
        for (int field = 0; field < FIELDS.size(); field++) {
            String name = FIELDS.get(field);
            int at = field;
            for (JsonNode ue : summary.path("ues")) {
                Optional.ofNullable(drops.get(0))
                        .map(first -> first.get(ue.path("id").asInt()))
                        .ifPresent(values -> ((ObjectNode) ue).put(name, values[at]));
            }
            if (field < FIGURES) {
                drops.forEach((drop, ues) -> {
                    if (summary.path("drops").path(drop) instanceof ObjectNode entry) {
                        ues.values().stream().mapToDouble(values -> values[at]).forEach(entry.putArray(name)::add);
                    }
                });
                Percentiles.write(
                        drops.values().stream()
                                .flatMap(ues -> ues.values().stream())
                                .mapToDouble(values -> values[at])
                                .toArray(),
                        layout.putObject(name));
            }
        }
    }
}
