package csiloop.radio;

import java.util.ArrayList;
import java.util.List;

/**
 * One of LTE's channel bandwidths, with its resource blocks and their subbands (TS 36.213, table 7.2.1-3).
 *
 * @param subbandPrbs the size of each subband but the last. At 1.4 MHz there are none, and the band counts as one
 */
public record LteBandwidth(double megahertz, int prbs, int subbandPrbs) {
    public static final List<LteBandwidth> ALL = List.of(
            new LteBandwidth(1.4, 6, 6),
            new LteBandwidth(3, 15, 4),
            new LteBandwidth(5, 25, 4),
            new LteBandwidth(10, 50, 6),
            new LteBandwidth(15, 75, 8),
            new LteBandwidth(20, 100, 8));

    private static final double PRB_HZ = 180e3;

    /** The resource blocks that a grid covers. */
    public static int prbs(Grid grid) {
        return prbs(grid, grid.samples());
    }

    /** Those that so many of its frequency samples cover. */
    public static int prbs(Grid grid, int samples) {
        return (int) Math.round(grid.occupiedHz() / PRB_HZ * samples / grid.samples());
    }

    /** The number of subbands of any carrier from 8 to 110 resource blocks. */
    public static int subbands(int prbs) {
        int size = prbs <= 26 ? 4 : prbs <= 63 ? 6 : 8;
        return (prbs + size - 1) / size;
    }

    /** A sample for each two resource blocks if every subband has an even number, and else for each one. */
    public Grid grid() {
        int prbsPerSample = prbs % 2 == 0 ? 2 : 1;
        List<Integer> samples = new ArrayList<>();
        for (int first = 0; first < prbs; first += subbandPrbs) {
            samples.add(Math.min(subbandPrbs, prbs - first) / prbsPerSample);
        }
        return Grid.of(prbs * PRB_HZ, samples);
    }
}
