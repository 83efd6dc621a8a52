package csiloop.scenario;

import csiloop.settings.Section;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * UEs that share their settings, and the sections that hold those. Without {@code ue.groups} there is one group, whose
 * sections are the scenario's own; with it, each group's sections inherit from those.
 *
 * @param ids in all cells, rising. Each cell has {@code perCell} UEs in a row, and each group a part of that row
 * @param ue the group's keys of the {@code ue} section
 * @param sections gives its {@code channel}, {@code feedback} or {@code uplink} section
 */
record UeGroup(List<Integer> ids, int perCell, Section ue, Function<String, Section> sections) {
    private static final int MAX_UES = 4096;

    static List<UeGroup> readAll(Section root) {
        Section ue = root.section("ue");
        int cells = Deployment.readCells(root);
        int most = MAX_UES / cells;
        if (!ue.has("groups")) {
            int perCell = ue.integer("per_cell", 10, 1, most);
            return List.of(new UeGroup(ids(cells, perCell, 0, perCell), perCell, ue, root::section));
        }
        int perCell = ue.sections("groups").stream()
                .mapToInt(group -> group.integer("count", 1, 1, most))
                .sum();
        if (perCell == 0 || perCell > most) {
            throw ue.refuse(
                    "groups",
                    perCell == 0
                            ? "is empty; list a group, or remove the key"
                            : "have more than " + most + " UEs in a cell");
        }
        if (ue.integer("per_cell", perCell, 1, most) != perCell) {
            throw ue.refuse("per_cell", "must be the sum of the groups' counts, " + perCell + ", or be left out");
        }
        List<UeGroup> groups = new ArrayList<>();
        int first = 0;
        for (Section group : ue.sections("groups")) {
            int count = group.integer("count", 1, 1, most);
            groups.add(new UeGroup(
                    ids(cells, perCell, first, count),
                    perCell,
                    group.inheriting(ue, Map.of("count", "1")),
                    name -> group.section(name).inheriting(root.section(name), Map.of())));
            first += count;
        }
        return groups;
    }

    Section section(String name) {
        return sections.apply(name);
    }

    int cellOf(int id) {
        return id / perCell;
    }

    private static List<Integer> ids(int cells, int perCell, int first, int count) {
        return IntStream.range(0, cells * count)
                .mapToObj(i -> i / count * perCell + first + i % count)
                .toList();
    }
}
