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
 * @param ue the group's keys of the {@code ue} section
 * @param sections gives its {@code channel}, {@code feedback} or {@code uplink} section
 */
record UeGroup(List<Integer> ids, Section ue, Function<String, Section> sections) {
    private static final int MAX_UES = 4096;

    static List<UeGroup> readAll(Section root) {
        Section ue = root.section("ue");
        if (!ue.has("groups")) {
            return List.of(new UeGroup(ids(0, ue.integer("per_cell", 10, 1, MAX_UES)), ue, root::section));
        }
        List<UeGroup> groups = new ArrayList<>();
        int total = 0;
        for (Section group : ue.sections("groups")) {
            int count = group.integer("count", 1, 1, MAX_UES);
            groups.add(new UeGroup(
                    ids(total, count),
                    group.inheriting(ue, Map.of()),
                    name -> group.section(name).inheriting(root.section(name), Map.of())));
            total += count;
            if (total > MAX_UES) {
                throw group.refuse("count", "brings the UEs to more than " + MAX_UES);
            }
        }
        if (total == 0) {
            throw ue.refuse("groups", "is empty; list a group, or remove the key");
        }
        if (ue.integer("per_cell", total, 1, MAX_UES) != total) {
            throw ue.refuse("per_cell", "must be the sum of the groups' counts, " + total + ", or be left out");
        }
        return groups;
    }

    Section section(String name) {
        return sections.apply(name);
    }

    private static List<Integer> ids(int first, int count) {
        return IntStream.range(first, first + count).boxed().toList();
    }
}
