package csiloop.lab.conform.statistics;

import csiloop.link.Harq;
import csiloop.settings.Numerology;
import csiloop.settings.TddPattern;
import java.util.function.IntPredicate;

/**
 * When the tester would send data, and how it would send a block again.
 *
 * @param delay the subframes from a measurement to its first use
 * @param processes the HARQ processes, which take turns in the subframes with data
 * @param incremental whether a retransmission has new coded bits, and else it repeats the first
 */
record DataTiming(int delay, int processes, boolean incremental, IntPredicate carriesData) {
    static final DataTiming LTE = new DataTiming(8, Harq.ROUND_TRIP_SUBFRAMES, false, subframe -> true);

    /** Whole downlink slots, but not the first of every 20 ms, nor the second of every 5 ms, which has the CSI-RS. */
    static DataTiming nr(Numerology numerology, double delayMs) {
        return new DataTiming(
                (int) numerology.subframesOfMs(delayMs),
                numerology.tdd().isPresent() ? 8 : 4,
                true,
                slot -> numerology.downlinkSymbols(slot) == TddPattern.SYMBOLS
                        && slot % numerology.subframesOfMs(20) != 0
                        && slot % numerology.subframesOfMs(5) != 1);
    }
}
