package csiloop.channel;

import csiloop.settings.Section;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.IntToDoubleFunction;

/** Reads {@code trace}: a channel from a user's file. */
public final class TraceKind implements ChannelKind {
    /** Beyond this, a power that is left as it is would put any SNR far outside what the link model covers. */
    private static final double MAX_POWER_RATIO = 1e8;

    private enum Normalise {
        OVERALL,
        PER_UE,
        NONE
    }

    @Override
    public List<String> names() {
        return List.of("trace");
    }

    @Override
    public String summary() {
        return "your own channel, from a MATLAB, NumPy, HDF5 or text file";
    }

    @Override
    public ChannelModel read(String name, Section settings, LinkEnds ends) {
        Trace trace = Trace.read(settings);
        if (trace.length("rx") != ends.ueAntennas() || trace.length("tx") != ends.bsAntennas()) {
            throw settings.refuse(
                    "axes",
                    trace.view().description() + " has " + trace.length("rx") + " rx and " + trace.length("tx")
                            + " tx antennas, but the scenario has " + ends.ueAntennas() + " and " + ends.bsAntennas()
                            + "; correct the axes, or set ue.antennas: " + trace.length("rx") + " and bs.antennas: "
                            + trace.length("tx"));
        }
        settings.note(trace.file().getFileName() + ": " + trace.view().description() + ", mean power "
                + String.format(Locale.ROOT, "%.4g", trace.meanPower()) + ".");
        Extent extent = ends.extent();
        long links = (long) extent.ues() * extent.drops();
        long sharers = (links + trace.length("ue") - 1) / trace.length("ue");
        TraceClock clock = TraceClock.read(settings, trace.length("time"), sharers, extent.subframesPerDrop());
        if (trace.length("frequency") > 1) {
            settings.note(String.format(
                    Locale.ROOT,
                    "Its %d frequencies are taken to lie %.1f kHz apart, across the occupied band.",
                    trace.length("frequency"),
                    ends.carrier().grid().occupiedHz() / trace.length("frequency") / 1e3));
        }
        if (sharers > 1) {
            settings.note(links + " links (UEs times drops) share " + trace.length("ue") + " recording(s), "
                    + (clock.staggerSubframes() == 0
                            ? "so some have the very same channel."
                            : "starting " + clock.staggerSubframes() + " ms apart, so they are not independent."));
        }
        return new TraceModel(trace, clock, gains(settings, trace), extent.ues(), sharers);
    }

    private static IntToDoubleFunction gains(Section settings, Trace trace) {
        Normalise normalise = settings.choice("normalise", Normalise.OVERALL);
        double overall = unitGain(settings, trace.meanPower(), "the trace");
        if (normalise == Normalise.NONE && Math.max(trace.meanPower(), 1 / trace.meanPower()) > MAX_POWER_RATIO) {
            throw settings.refuse(
                    "normalise",
                    "the trace's mean power is more than 80 dB from 1, and ue.snr is for power 1; choose overall or per-ue");
        }
        return switch (normalise) {
            case NONE -> recording -> 1;
            case OVERALL -> recording -> overall;
            case PER_UE -> {
                double[] gains = new double[trace.length("ue")];
                Arrays.setAll(gains, row -> unitGain(settings, trace.meanPower(row), "ue " + row + " of the trace"));
                yield recording -> gains[recording];
            }
        };
    }

    private static double unitGain(Section settings, double power, String what) {
        if (power == 0 || Double.isInfinite(power)) {
            throw settings.refuse(
                    "file", what + " has mean power " + power + "; check the variable, its axes and its scale");
        }
        return 1 / Math.sqrt(power);
    }
}
