package csiloop.bs.cell;

import csiloop.v1.Allocation;
import csiloop.v1.Outcome;
import java.util.List;

/** An allocation, the subframe that it was sent in, and the outcomes that have come for its blocks, in their order. */
public record SentAllocation(int subframe, Allocation allocation, List<Outcome> outcomes) {}
