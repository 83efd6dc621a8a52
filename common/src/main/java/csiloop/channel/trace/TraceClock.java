package csiloop.channel.trace;

import csiloop.settings.Numerology;
import csiloop.settings.Section;
import csiloop.settings.Unit;

/**
 * Where in a recording a subframe lies.
 *
 * @param samples the length of the time axis
 * @param periodSubframes from one sample to the next
 * @param staggerSubframes how much later each further link that shares a recording starts
 * @param windows how many runs fit into a recording with no instant in common, at least 1
 * @param windowSubframes from the start of one of those to the next
 */
record TraceClock(
        int samples,
        double periodSubframes,
        TraceInterpolation interpolation,
        boolean loops,
        int staggerSubframes,
        int windows,
        long windowSubframes) {
    private static final int MAX_SUBFRAMES = 1_000_000_000;

    /** Keeps a time that is a whole number of periods from falling just short of its sample. */
    private static final double ROUNDING = 1e-6;

    private enum AtEnd {
        REFUSE,
        LOOP,
        HOLD
    }

    /** This fraction of a period after a sample. */
    record Instant(int sample, double fraction) {}

    /** Reads the keys about time, if the trace has more than one instant. Up to {@code sharers} links use one recording. */
    static TraceClock read(Section settings, int samples, long sharers, int subframes) {
        if (samples == 1) {
            return new TraceClock(1, 1, TraceInterpolation.HOLD, false, 0, 1, 0);
        }
        Numerology numerology = settings.numerology();
        double period = settings.time(
                "sample_period", Unit.MS, 1, numerology.subframesOfMs(1e-6), numerology.subframesOfMs(1e6));
        TraceInterpolation interpolation = settings.choice("interpolation", TraceInterpolation.LAGRANGE);
        AtEnd atEnd = settings.choice("at_end", AtEnd.REFUSE);
        long covered = (long) Math.ceil((samples - ROUNDING) * period);
        // Equal shares leave each link the same room for the runs of other seeds.
        long spread = atEnd == AtEnd.LOOP || covered / sharers >= subframes
                ? covered / sharers
                : Math.max(0, covered - subframes) / Math.max(1, sharers - 1);
        int stagger = settings.subframes(
                "stagger", sharers == 1 ? 0 : (int) Math.min(spread, MAX_SUBFRAMES), 0, MAX_SUBFRAMES);
        if (stagger > 0 && sharers == 1) {
            throw settings.refuse("stagger", "does not apply, since each UE has its own recording in each drop");
        }
        long lastStart = (sharers - 1) * stagger;
        long needed = lastStart + subframes;
        if (needed > covered && atEnd == AtEnd.REFUSE) {
            throw settings.refuse(
                    "at_end",
                    "the trace covers " + numerology.describe(covered) + " (" + samples + " samples, "
                            + numerology.format(period)
                            + " apart), but the run needs " + numerology.describe(needed) + " with its warm-up"
                            + (stagger > 0 ? " and stagger" : "")
                            + "; shorten duration or warmup, correct channel.sample_period, or set this to loop or hold");
        }
        settings.note("The trace covers " + numerology.describe(covered) + ", and the run needs "
                + numerology.describe(needed) + ".");
        // Further runs lie in the gaps between the links of this one, or else after them all. None is shorter than a
        // sample, since two runs within one would have the same data.
        long leastStep = (long) Math.ceil(period);
        long gapStep = Math.max(subframes, leastStep);
        long wholeStep = Math.max(needed, leastStep);
        long between = Math.min(stagger, covered - lastStart) / gapStep;
        long after = covered / wholeStep;
        int windows = (int) Math.max(1, Math.min(Math.max(between, after), MAX_SUBFRAMES));
        return new TraceClock(
                samples,
                period,
                interpolation,
                atEnd == AtEnd.LOOP,
                stagger,
                windows,
                between > after ? gapStep : wholeStep);
    }

    long startSubframe(int window, long sharer) {
        return window * windowSubframes + sharer * staggerSubframes;
    }

    /** How many samples to each side of an instant may have a part in it. */
    int reach() {
        return 1 / periodSubframes % 1 == 0 ? 0 : Math.max(1, interpolation.reach);
    }

    /** Nothing is interpolated across the end: the last sample lasts its whole period. */
    Instant at(long subframe) {
        double position = (double) subframe / periodSubframes;
        long whole = (long) (position + ROUNDING);
        int sample = (int) (loops ? whole % samples : Math.min(whole, samples - 1));
        double fraction = position - (double) whole;
        return new Instant(sample, sample < samples - 1 && fraction > ROUNDING ? fraction : 0);
    }
}
