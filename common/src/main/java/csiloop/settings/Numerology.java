package csiloop.settings;

import java.util.List;
import java.util.Optional;

/**
 * How long a subframe lasts and which way it goes, and the only converter between subframes and time. A subframe is one step
 * of the emulation. The carrier holds a scenario's numerology; the type lies here because a {@link Section} reads times with it.
 *
 * @param isNr whether a subframe is one slot of an NR carrier
 * @param tdd empty for FDD, where every subframe carries both directions
 */
public record Numerology(int subframesPerMs, boolean isNr, Optional<TddPattern> tdd) {
    /** Subframes of 1 ms. */
    public static final Numerology LTE = new Numerology(1);

    /** Those of NR, which give 1, 2, 4 and 8 slots in a millisecond. */
    public static final List<Integer> SPACINGS_KHZ = List.of(15, 30, 60, 120);

    /** TS 38.211, table 4.3.2-1: the slots of the widest subcarrier spacing. */
    private static final int MAX_SUBFRAMES_PER_MS = 64;

    public Numerology {
        if (subframesPerMs < 1) {
            throw new IllegalArgumentException("a subframe lasts at most 1 ms");
        }
    }

    /** For converting times only. */
    public Numerology(int subframesPerMs) {
        this(subframesPerMs, false, Optional.empty());
    }

    public static Numerology nr(int spacingKhz, Optional<TddPattern> tdd) {
        if (!SPACINGS_KHZ.contains(spacingKhz)) {
            throw new InputException("NR's subcarrier spacing is 15, 30, 60 or 120 kHz");
        }
        return new Numerology(spacingKhz / SPACINGS_KHZ.get(0), true, tdd);
    }

    /** Reads {@code standard} from the {@code carrier} section, and NR's keys about time. */
    public static Numerology read(Section carrier) {
        if (carrier.choice("standard", "generic", List.of("generic", "nr")).equals("generic")) {
            return LTE;
        }
        double spacingKhz = carrier.quantity("subcarrier_spacing", Unit.KHZ, 15, 15, 120);
        if (spacingKhz % 1 != 0 || !SPACINGS_KHZ.contains((int) spacingKhz)) {
            throw carrier.refuse("subcarrier_spacing", "must be 15, 30, 60 or 120 kHz");
        }
        return nr(
                (int) spacingKhz,
                carrier.isDefaultWord("tdd", "none") ? Optional.empty() : Optional.of(TddPattern.read(carrier)));
    }

    public int spacingKhz() {
        return subframesPerMs * SPACINGS_KHZ.get(0);
    }

    /** NR's mu: the spacing is 15 x 2^mu kHz. */
    public int mu() {
        return Integer.numberOfTrailingZeros(subframesPerMs);
    }

    /** The subframes after which the directions repeat. */
    public int patternSubframes() {
        return tdd.isPresent() ? tdd.get().slots().length() : 1;
    }

    /** Of the 14 in a subframe. */
    public int downlinkSymbols(int subframe) {
        return tdd.isPresent() ? tdd.get().downlinkSymbols(subframe) : TddPattern.SYMBOLS;
    }

    /** Whether a UE can measure in it. */
    public boolean carriesDownlink(int subframe) {
        return downlinkSymbols(subframe) > 0;
    }

    /** The first subframe, from this one on, that can carry a report or an ACK. */
    public int nextUplink(int from) {
        int subframe = from;
        while (tdd.isPresent() && tdd.get().letter(subframe) != 'U') {
            subframe++;
        }
        return subframe;
    }

    /** The last subframe, up to this one, in which a UE can measure. */
    public int lastDownlink(int upTo) {
        int subframe = upTo;
        while (!carriesDownlink(subframe)) {
            subframe--;
        }
        return subframe;
    }

    /** The numerology with this {@link #stepS}, if there is one. */
    public static Optional<Numerology> ofStepS(double stepS) {
        long perMs = Math.round(1e-3 / stepS);
        return perMs < 1 || perMs > MAX_SUBFRAMES_PER_MS
                ? Optional.empty()
                : Optional.of(new Numerology((int) perMs)).filter(found -> found.stepS() == stepS);
    }

    public double stepS() {
        return seconds(1);
    }

    public double seconds(long subframes) {
        return (double) subframes / subframesPer(Unit.S);
    }

    public double millis(long subframes) {
        return (double) subframes / subframesPerMs;
    }

    public int subframesOfMs(int ms) {
        return ms * subframesPerMs;
    }

    /** The same for a time that need not be whole. */
    public double subframesOfMs(double ms) {
        return ms * subframesPerMs;
    }

    /** The rate of an amount that took so many subframes. */
    public double perSecond(long amount, long subframes) {
        return (double) amount * subframesPer(Unit.S) / (double) subframes;
    }

    /** As a scenario writes a time, such as {@code 0.5ms}. */
    public String format(double subframes) {
        return Unit.MS.format(subframes / subframesPerMs);
    }

    /** As a sentence writes it, such as {@code 0.5 ms}. */
    public String describe(long subframes) {
        return Unit.NONE.format(millis(subframes)) + " ms";
    }

    /** The subframes in a time of a resolved scenario, if it is one. A bare number is in seconds or milliseconds. */
    public Optional<Long> parse(String text, Unit bare) {
        return bare.parse(text).map(amount -> Math.round(amount.doubleValue() * subframesPer(bare)));
    }

    /** In one second or one millisecond. */
    double subframesPer(Unit unit) {
        return unit == Unit.S ? 1000.0 * subframesPerMs : subframesPerMs;
    }
}
