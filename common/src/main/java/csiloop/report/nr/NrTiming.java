package csiloop.report.nr;

import csiloop.report.ModeKind;
import csiloop.settings.Numerology;
import csiloop.settings.TddPattern;
import java.util.List;
import java.util.stream.IntStream;

/**
 * When NR's reports are measured. A report in an uplink slot describes its CSI reference resource: the last downlink slot that
 * lies at least {@code leastDelaySlots} before it (TS 38.214, 5.2.2.5).
 */
record NrTiming(Numerology numerology, int leastDelaySlots) {
    /** Those that TS 38.331 allows a periodic report, in slots. */
    private static final List<Integer> PERIODS = List.of(4, 5, 8, 10, 16, 20, 40, 80, 160, 320);

    /** Z of table 5.4-2 by mu, in symbols: for a wideband report on up to 4 ports of one resource, and for any other. */
    private static final List<Integer> SIMPLE_Z = List.of(22, 33, 44, 97);

    private static final List<Integer> OTHER_Z = List.of(40, 72, 141, 152);

    /** A request ends with the slot's control symbols. */
    private static final int REQUEST_SYMBOLS = 2;

    /** That of the CQI tests in TS 38.101-4. */
    private static final int USUAL_DELAY_MS = 8;

    static NrTiming periodic(Numerology numerology, int resources) {
        return new NrTiming(numerology, numerology.subframesOfMs(resources == 1 ? 4 : 5));
    }

    /** The CSI-RS lies in the slot of the request, and the report's slot starts at least Z symbols after the request (5.4). */
    static NrTiming aperiodic(Numerology numerology, boolean simple) {
        int symbols = REQUEST_SYMBOLS + (simple ? SIMPLE_Z : OTHER_Z).get(numerology.mu());
        return new NrTiming(numerology, (symbols + TddPattern.SYMBOLS - 1) / TddPattern.SYMBOLS);
    }

    /** The standard's periods with which every report falls in an uplink slot. */
    static List<Integer> periods(Numerology numerology) {
        return PERIODS.stream()
                .filter(period -> period % numerology.patternSubframes() == 0)
                .toList();
    }

    /** The shortest from 5 ms on that is a whole number of patterns, and if possible one of the standard's. */
    static int usualPeriod(Numerology numerology) {
        int wanted = numerology.subframesOfMs(5);
        int pattern = numerology.patternSubframes();
        return periods(numerology).stream()
                .filter(period -> period >= wanted)
                .findFirst()
                .orElse((wanted + pattern - 1) / pattern * pattern);
    }

    ModeKind.Delay delay() {
        return new ModeKind.Delay(numerology.subframesOfMs(USUAL_DELAY_MS), leastDelaySlots);
    }

    /** A UE's first reference resource from this slot on. The UEs take turns among those of a period. */
    int firstSlot(int ue, int from, int period) {
        int pattern = numerology.patternSubframes();
        int span = (period + pattern - 1) / pattern * pattern;
        int[] references = IntStream.range(0, span)
                .filter(slot -> numerology.lastDownlink(numerology.nextUplink(slot + leastDelaySlots) - leastDelaySlots)
                        == slot)
                .toArray();
        return from + Math.floorMod(references[(1 + ue) % references.length] - from, span);
    }
}
