package csiloop.channel;

import csiloop.settings.Section;
import csiloop.settings.Unit;

/**
 * Where in a trace a subframe lies.
 *
 * @param samples the length of the time axis
 * @param staggerSubframes how much later each further link that shares a recording starts
 */
record TraceClock(int samples, double periodMs, boolean linear, boolean loops, int staggerSubframes) {
    private static final int MAX_SUBFRAMES = 1_000_000_000;

    /** Keeps a time that is a whole number of periods from falling just short of its sample. */
    private static final double ROUNDING = 1e-6;

    private enum Interpolation {
        LINEAR,
        HOLD
    }

    private enum AtEnd {
        REFUSE,
        LOOP,
        HOLD
    }

    /** The channel is (1 - weight) times this sample plus weight times the next. */
    record Instant(int sample, double weight) {}

    /** Reads the keys about time, if the trace has more than one instant. Up to {@code sharers} links use one recording. */
    static TraceClock read(Section settings, int samples, long sharers, int subframes) {
        if (samples == 1) {
            return new TraceClock(1, 1, false, false, 0);
        }
        double periodMs = settings.quantity("sample_period", Unit.MS, 1, 1e-6, 1e6);
        boolean linear = settings.choice("interpolation", Interpolation.LINEAR) == Interpolation.LINEAR;
        AtEnd atEnd = settings.choice("at_end", AtEnd.REFUSE);
        long covered = (long) Math.ceil((samples - ROUNDING) * periodMs);
        long spread =
                atEnd == AtEnd.LOOP ? covered / sharers : Math.max(0, covered - subframes) / Math.max(1, sharers - 1);
        int stagger = settings.subframes(
                "stagger", sharers == 1 ? 0 : (int) Math.min(spread, MAX_SUBFRAMES), 0, MAX_SUBFRAMES);
        if (stagger > 0 && sharers == 1) {
            throw settings.refuse("stagger", "does not apply, since each UE has its own recording in each drop");
        }
        long needed = subframes + (sharers - 1) * stagger;
        if (needed > covered && atEnd == AtEnd.REFUSE) {
            throw settings.refuse(
                    "at_end",
                    "the trace covers " + covered + " ms (" + samples + " samples, " + Unit.MS.format(periodMs)
                            + " apart), but the run needs " + needed + " ms with its warm-up"
                            + (stagger > 0 ? " and stagger" : "")
                            + "; shorten duration or warmup, correct channel.sample_period, or set this to loop or hold");
        }
        settings.note("The trace covers " + covered + " ms, and the run needs " + needed + " ms.");
        return new TraceClock(samples, periodMs, linear, atEnd == AtEnd.LOOP, stagger);
    }

    /** Nothing is interpolated across the end: the last sample lasts its whole period. */
    Instant at(int subframe, long sharer) {
        double position = (double) (subframe + sharer * staggerSubframes) / periodMs;
        long whole = (long) (position + ROUNDING);
        int sample = (int) (loops ? whole % samples : Math.min(whole, samples - 1));
        return new Instant(sample, linear && sample < samples - 1 ? Math.max(0, position - (double) whole) : 0);
    }
}
