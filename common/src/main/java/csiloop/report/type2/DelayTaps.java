package csiloop.report.type2;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The sizes of enhanced Type II, and the taps that a layer can have (TS 38.214, 5.2.2.2.5).
 *
 * @param combination the standard's paramCombination, 1 to 8
 * @param bands N3, the number of PMI subbands
 * @param pmiPerSubband R
 */
public record DelayTaps(int combination, int bands, int pmiPerSubband) {
    /** Table 5.2.2.2.5-1: L, 1 / p at ranks 1 and 2, 1 / p at ranks 3 and 4, and beta in quarters. */
    private static final int[][] COMBINATIONS = {
        {2, 4, 8, 1}, {2, 4, 8, 2}, {4, 4, 8, 1}, {4, 4, 8, 2}, {4, 4, 4, 3}, {4, 2, 4, 2}, {6, 4, 0, 2}, {6, 4, 0, 3}
    };

    /** With more PMI subbands, the taps come from a window. */
    private static final int MAX_BANDS_WITHOUT_WINDOW = 19;

    /** L. */
    public static int beams(int combination) {
        return COMBINATIONS[combination - 1][0];
    }

    public static int maxRank(int combination) {
        return COMBINATIONS[combination - 1][2] > 0 ? 4 : 2;
    }

    /** M = ceil(p N3 / R). */
    public int count(int rank) {
        int divisor = pmiPerSubband * COMBINATIONS[combination - 1][rank <= 2 ? 1 : 2];
        return (bands + divisor - 1) / divisor;
    }

    /** K0, the most coefficients of one layer. All layers together have at most twice as many. */
    public int maxCoefficients() {
        return (COMBINATIONS[combination - 1][3] * 2 * beams(combination) * count(1) + 3) / 4;
    }

    public int i15Values(int rank) {
        return bands > MAX_BANDS_WITHOUT_WINDOW ? 2 * count(rank) : 1;
    }

    public int i16Values(int rank) {
        return Subsets.count((bands > MAX_BANDS_WITHOUT_WINDOW ? 2 * count(rank) : bands) - 1, count(rank) - 1);
    }

    /** The window's taps other than 0, rising. It ends before tap i15, or before 2M if that is 0. */
    int[] window(int rank, int i15) {
        int size = bands > MAX_BANDS_WITHOUT_WINDOW ? 2 * count(rank) : bands;
        int end = i15 == 0 ? size : i15;
        return IntStream.range(1, bands)
                .filter(tap -> tap < end || tap >= bands - size + end)
                .toArray();
    }

    /** A layer's M taps, rising from 0. */
    int[] taps(int rank, int i15, int i16) {
        int[] window = window(rank, i15);
        int[] places = Subsets.members(i16, window.length, count(rank) - 1);
        int[] taps = new int[places.length + 1];
        Arrays.setAll(taps, f -> f == 0 ? 0 : window[places[f - 1]]);
        return taps;
    }
}
