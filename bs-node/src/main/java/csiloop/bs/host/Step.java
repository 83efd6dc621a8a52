package csiloop.bs.host;

import csiloop.v1.Allocation;
import csiloop.v1.SchemeChange;
import java.util.List;
import java.util.SortedMap;

/**
 * What the cell sends in one subframe, and what the BS therefore expects in answer.
 *
 * @param measurements from each UE that is due to report, to the subframe that its report describes
 */
record Step(
        int drop,
        int subframe,
        List<Allocation> allocations,
        List<SchemeChange> changes,
        SortedMap<Integer, Integer> measurements) {}
