package csiloop.bs.cell;

import csiloop.v1.Allocation;
import csiloop.v1.Outcome;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.stream.Collectors;

final class Answers {
    private Answers() {}

    /** The outcomes of the blocks that a synchronous cell sent 8 subframes before this one. */
    static List<SentAllocation> dueIn(int subframe, List<Outcome> outcomes) {
        return outcomes.stream()
                .collect(Collectors.groupingBy(Outcome::getUe, LinkedHashMap::new, Collectors.toList()))
                .entrySet()
                .stream()
                .map(own -> new SentAllocation(
                        subframe - 8,
                        Allocation.newBuilder().setUe(own.getKey()).build(),
                        own.getValue()))
                .toList();
    }
}
