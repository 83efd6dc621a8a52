package csiloop.bs.record;

/** The catalogue of a run's counters. Each covers the measured span only, and is a meter too. */
public enum Count {
    SUBFRAMES("Subframes measured"),
    DELIVERED_BITS("Downlink bits in blocks that decoded"),
    NEW_BLOCKS("Transport blocks sent for the first time"),
    NEW_BLOCKS_FAILED("First transmissions that did not decode"),
    RETRANSMISSIONS("HARQ retransmissions"),
    REPORTS_SENT("Reports measured"),
    REPORTS_DELIVERED("Reports accepted with every field right"),
    REPORTS_CORRECTED("Reports delivered although the link flipped bits"),
    REPORTS_CORRUPTED("Reports accepted with a wrong field, or read with a wrong rank or W1"),
    REPORTS_MISREAD("Reports corrupted although every bit arrived intact"),
    REPORTS_REJECTED("Reports that arrived and could not be used"),
    REPORTS_LOST("Reports that the link lost"),
    REPORTS_IN_FLIGHT("Reports still on their way when their drop ended"),
    REPORTS_OVERTAKEN("Reports that arrived after a newer one was accepted"),
    REPORTS_FORESEEN("Reports chosen for the true future channel, which makes the run a bound"),
    REPORTS_UNPREDICTED("Reports of the measured channel, since the predictor was still learning"),
    REPORTS_RELAYED("Reports of CSI or codewords that a relay lost, held back or changed"),
    PART1_LOST("NR reports whose part 1 failed its CRC"),
    PART1_WRONG("NR reports whose part 1 was decoded with a wrong field"),
    PART2_LOST("NR reports that were rejected for their part 2, after a right part 1"),
    PART2_WRONG("NR reports that were accepted with a right part 1 and a wrong part 2"),
    LEVEL2_OMITTED("NR reports that were sent without level 2 of part 2"),
    LEVEL1_OMITTED("Those of them that lacked level 1 too"),
    FEEDBACK_BITS_RECEIVED("Bits in the reports that arrived"),
    FEEDBACK_BITS_FLIPPED("Bits that the link flipped in them"),
    CODEWORDS_SENT("Uplink codeword reports measured"),
    UPLINK_DELIVERED_BITS("Uplink bits in blocks that decoded"),
    UPLINK_BLOCKS("Uplink blocks granted"),
    UPLINK_BLOCKS_FAILED("Uplink blocks that did not decode"),
    MISSED_DEADLINES("Subframes of a real-time run that were sent after the next was due"),
    LATE_REPORTS("Reports that the real network or a slow host held up beyond their delay"),
    LATE_OUTCOMES("Blocks that had no outcome when their round trip was over");

    private final String description;

    Count(String description) {
        this.description = description;
    }

    String description() {
        return description;
    }
}
