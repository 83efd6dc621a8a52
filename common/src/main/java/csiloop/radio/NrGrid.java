package csiloop.radio;

import csiloop.settings.Numerology;
import csiloop.settings.Section;
import csiloop.settings.Table;
import csiloop.settings.Unit;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;

/** The resource blocks (PRBs) and subbands of an NR carrier. Its grid has one frequency sample for each PRB. */
public final class NrGrid {
    public static final int SUBCARRIERS_PER_PRB = 12;

    /** The most that a carrier or a bandwidth part can have. */
    public static final int MAX_PRBS = 275;

    private static final double FR2_FROM_HZ = 24.25e9;

    /** A narrower carrier has no subbands. */
    private static final int MIN_PRBS_FOR_SUBBANDS = 24;

    /** One row of table 5.3.2-1 in TS 38.101-1 or 38.101-2. */
    public record Bandwidth(int frequencyRange, int megahertz, int prbs) {}

    private NrGrid() {}

    /** The standard's bandwidths at a subcarrier spacing, rising within each frequency range. */
    public static List<Bandwidth> bandwidths(int spacingKhz) {
        return Table.load("nr-resource-blocks").where("scs_khz", Integer.toString(spacingKhz)).stream()
                .map(row -> new Bandwidth(
                        row.integer("frequency_range"), row.integer("bandwidth_mhz"), row.integer("prbs")))
                .toList();
    }

    /** Reads {@code bandwidth}. Where both frequency ranges have it, that of the carrier's frequency holds. */
    static Bandwidth readBandwidth(Section settings, double frequencyHz) {
        int spacingKhz = settings.numerology().spacingKhz();
        int range = frequencyHz >= FR2_FROM_HZ ? 2 : 1;
        List<Bandwidth> all = bandwidths(spacingKhz);
        double megahertz = settings.quantity("bandwidth", Unit.MHZ, Math.max(10, all.get(0).megahertz), 0.2, 400);
        return all.stream()
                .filter(bandwidth -> bandwidth.megahertz == megahertz)
                .min(Comparator.comparing(bandwidth -> bandwidth.frequencyRange != range))
                .orElseThrow(() -> settings.refuse(
                        "bandwidth",
                        "with a spacing of " + spacingKhz + " kHz it must be one of "
                                + all.stream()
                                        .map(bandwidth -> Integer.toString(bandwidth.megahertz))
                                        .distinct()
                                        .collect(Collectors.joining(", "))
                                + " MHz"));
    }

    /** Reads {@code subband_size}. */
    static Grid read(Section settings, int prbs) {
        Numerology numerology = settings.numerology();
        double occupiedHz = 1e3 * numerology.spacingKhz() * SUBCARRIERS_PER_PRB * prbs;
        if (prbs < MIN_PRBS_FOR_SUBBANDS) {
            if (settings.has("subband_size")) {
                throw settings.refuse(
                        "subband_size", "does not apply: the carrier has " + prbs + " PRBs, and subbands need 24");
            }
            return Grid.of(occupiedHz, List.of(prbs));
        }
        List<Integer> sizes = subbandSizes(prbs);
        int size = settings.integer("subband_size", sizes.get(0), 1, 32);
        if (!sizes.contains(size)) {
            throw settings.refuse(
                    "subband_size",
                    "must be " + sizes.get(0) + " or " + sizes.get(1) + " on a carrier of " + prbs + " PRBs");
        }
        return Grid.of(occupiedHz, subbandPrbs(0, prbs, size));
    }

    /** The two that so many PRBs allow (TS 38.214, table 5.2.1.4-2). */
    public static List<Integer> subbandSizes(int prbs) {
        return prbs <= 72 ? List.of(4, 8) : prbs <= 144 ? List.of(8, 16) : List.of(16, 32);
    }

    /** The sizes of a bandwidth part's subbands, whose edges are the multiples of their size on the carrier's PRB grid. */
    public static List<Integer> subbandPrbs(int firstPrb, int prbs, int size) {
        List<Integer> sizes = new ArrayList<>();
        for (int edge = firstPrb - firstPrb % size; edge < firstPrb + prbs; edge += size) {
            sizes.add(Math.min(edge + size, firstPrb + prbs) - Math.max(edge, firstPrb));
        }
        return sizes;
    }
}
