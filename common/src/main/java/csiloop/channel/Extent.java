package csiloop.channel;

/** How much channel a run uses: each of its UEs in each drop, from subframe 0 through warm-up and measured span. */
public record Extent(int ues, int drops, int subframesPerDrop) {}
