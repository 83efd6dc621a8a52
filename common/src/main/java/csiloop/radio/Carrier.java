package csiloop.radio;

import csiloop.settings.Section;
import csiloop.settings.Unit;

/**
 * The downlink carrier.
 *
 * @param overhead the share of resource elements that control channels and pilots take
 */
public record Carrier(double frequencyHz, double bandwidthHz, double overhead, Grid grid) {
    private static final double LIGHT_M_PER_S = 299_792_458;
    private static final int MAX_SAMPLES = 4096;

    /** LTE's numerology: 14 symbols in a subframe on subcarriers 15 kHz apart. */
    private static final double ELEMENTS_PER_SUBFRAME_AND_HZ = 14 / 15e3;

    /** Reads the {@code carrier} section. */
    public static Carrier read(Section settings) {
        double frequencyHz = 1e9 * settings.quantity("frequency", Unit.GHZ, 2.5, 0.1, 100);
        double bandwidthHz = 1e6 * settings.quantity("bandwidth", Unit.MHZ, 10, 0.2, 400);
        double occupied = settings.quantity("occupied", Unit.FRACTION, 0.9, 0.1, 1);
        int subbands = settings.integer("subbands", 10, 1, 1024);
        int samplesPerSubband = settings.integer("samples_per_subband", 3, 1, 64);
        if (subbands * samplesPerSubband > MAX_SAMPLES) {
            throw settings.refuse("subbands", "times samples_per_subband may be at most " + MAX_SAMPLES);
        }
        double overhead = settings.quantity("overhead", Unit.FRACTION, 0.3158, 0, 0.9);
        return new Carrier(
                frequencyHz, bandwidthHz, overhead, Grid.uniform(occupied * bandwidthHz, subbands, samplesPerSubband));
    }

    /** The resource elements that carry data in one subframe, on one layer of one frequency sample. */
    public double dataElementsPerSample() {
        return grid.occupiedHz() / grid.samples() * ELEMENTS_PER_SUBFRAME_AND_HZ * (1 - overhead);
    }

    public double dopplerHz(double speedMPerS) {
        return speedMPerS * frequencyHz / LIGHT_M_PER_S;
    }
}
