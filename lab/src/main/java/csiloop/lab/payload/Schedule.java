package csiloop.lab.payload;

import java.util.function.LongPredicate;
import java.util.stream.LongStream;

/**
 * When a periodic report is due, in slots that count on from frame 0.
 *
 * @param irregular whether there are further instants between those of the period, as for LTE's RI
 */
public record Schedule(int periodSlots, LongPredicate due, boolean irregular) {
    public static Schedule every(int periodSlots, int offset) {
        return new Schedule(periodSlots, slot -> Math.floorMod(slot - offset, periodSlots) == 0, false);
    }

    /** The reports that were due between two of one UE. A regular schedule counts from the first, since each UE has its own offset. */
    public long between(long first, long second) {
        long gap = Math.max(0, second - first - 1);
        if (!irregular) {
            return gap / periodSlots;
        }
        int wrap = PucchDecoder.WRAP_SUBFRAMES;
        long inRest = LongStream.rangeClosed(first + 1, first + gap % wrap)
                .filter(due)
                .count();
        return inRest
                + (gap < wrap
                        ? 0
                        : gap / wrap * LongStream.range(0, wrap).filter(due).count());
    }
}
