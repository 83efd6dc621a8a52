package csiloop.radio;

import csiloop.api.Internal;
import csiloop.settings.Numerology;
import csiloop.settings.Section;
import csiloop.settings.Unit;
import java.util.List;
import java.util.function.DoubleFunction;

/**
 * The downlink carrier.
 *
 * @param overhead the share of resource elements that control channels and pilots take
 */
public record Carrier(
        double frequencyHz,
        double bandwidthHz,
        double overhead,
        Grid grid,
        @Internal Numerology numerology) {
    private static final double LIGHT_M_PER_S = 299_792_458;
    private static final int MAX_SAMPLES = 4096;

    /** 14 symbols a millisecond on subcarriers 15 kHz apart. A wider spacing has as many more symbols as fewer subcarriers. */
    private static final double ELEMENTS_PER_MS_AND_HZ = 14 / 15e3;

    /** Two symbols of control and two of DM-RS, in a whole downlink slot. */
    private static final double NR_OVERHEAD = 4.0 / 14;

    @Internal
    public Carrier {}

    /** With subframes of 1 ms. */
    public Carrier(double frequencyHz, double bandwidthHz, double overhead, Grid grid) {
        this(frequencyHz, bandwidthHz, overhead, grid, Numerology.LTE);
    }

    /** Reads the {@code carrier} section. */
    @Internal
    public static Carrier read(Section settings) {
        return read(settings, bandwidthHz -> readGrid(settings, bandwidthHz));
    }

    /** The same for a scenario with this LTE report mode, which brings the standard's grid. */
    @Internal
    public static Carrier readLte(Section settings, String mode) {
        for (String key : List.of("occupied", "subbands", "samples_per_subband")) {
            if (settings.has(key)) {
                throw settings.refuse(key, "mode " + mode + " brings LTE's own subbands; remove this key");
            }
        }
        return read(
                settings,
                bandwidthHz -> LteBandwidth.ALL.stream()
                        .filter(lte -> Math.abs(1e6 * lte.megahertz() - bandwidthHz) < 1)
                        .findFirst()
                        .orElseThrow(() ->
                                settings.refuse("bandwidth", "must be 1.4, 3, 5, 10, 15 or 20 MHz for mode " + mode))
                        .grid());
    }

    /** The same with {@code standard: nr}. */
    @Internal
    public static Carrier readNr(Section settings) {
        for (String key : List.of("occupied", "subbands", "samples_per_subband", "overhead")) {
            if (settings.has(key)) {
                throw settings.refuse(
                        key, "an NR carrier has the standard's PRBs, subbands and symbols; remove this key");
            }
        }
        double frequencyHz = readFrequencyHz(settings);
        NrGrid.Bandwidth bandwidth = NrGrid.readBandwidth(settings, frequencyHz);
        return new Carrier(
                frequencyHz,
                1e6 * bandwidth.megahertz(),
                NR_OVERHEAD,
                NrGrid.read(settings, bandwidth.prbs()),
                settings.numerology());
    }

    private static double readFrequencyHz(Section settings) {
        return 1e9 * settings.quantity("frequency", Unit.GHZ, 2.5, 0.1, 100);
    }

    private static Carrier read(Section settings, DoubleFunction<Grid> gridOfBandwidth) {
        double frequencyHz = readFrequencyHz(settings);
        double bandwidthHz = 1e6 * settings.quantity("bandwidth", Unit.MHZ, 10, 0.2, 400);
        Grid grid = gridOfBandwidth.apply(bandwidthHz);
        double overhead = settings.quantity("overhead", Unit.FRACTION, 0.3158, 0, 0.9);
        return new Carrier(frequencyHz, bandwidthHz, overhead, grid, settings.numerology());
    }

    private static Grid readGrid(Section settings, double bandwidthHz) {
        double occupied = settings.quantity("occupied", Unit.FRACTION, 0.9, 0.1, 1);
        int subbands = settings.integer("subbands", 10, 1, 1024);
        int samplesPerSubband = settings.integer("samples_per_subband", 3, 1, 64);
        if (subbands * samplesPerSubband > MAX_SAMPLES) {
            throw settings.refuse("subbands", "times samples_per_subband may be at most " + MAX_SAMPLES);
        }
        return Grid.uniform(occupied * bandwidthHz, subbands, samplesPerSubband);
    }

    /** The resource elements that carry data in one subframe, on one layer of one frequency sample. */
    public double dataElementsPerSample() {
        return grid.occupiedHz() / grid.samples() * ELEMENTS_PER_MS_AND_HZ * numerology.millis(1) * (1 - overhead);
    }

    public double dopplerHz(double speedMPerS) {
        return speedMPerS * frequencyHz / LIGHT_M_PER_S;
    }
}
