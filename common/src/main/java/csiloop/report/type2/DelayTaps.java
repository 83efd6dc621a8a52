package csiloop.report.type2;

import csiloop.math.Matrices;
import java.util.stream.IntStream;
import org.ejml.data.ZMatrixRMaj;

/**
 * The sizes of enhanced Type II, and the taps that a layer can have (TS 38.214, 5.2.2.2.5 and 10).
 *
 * @param bands N3, the number of PMI subbands
 * @param pmiPerSubband R
 * @param intervals N4, which is 1 in Release 16
 */
public record DelayTaps(Combination combination, int bands, int pmiPerSubband, int intervals) {
    /** With more PMI subbands, the taps come from a window. */
    private static final int MAX_BANDS_WITHOUT_WINDOW = 19;

    /** Q: the Doppler shifts of each layer, of which the first is 0. */
    public int shifts() {
        return Math.min(2, intervals);
    }

    /** The second shift is i110 + 1. */
    public int i110Values() {
        return Math.max(1, intervals - 1);
    }

    /** The bits of a layer's bitmap. Coefficient i of tap f and shift tau has the position 2L (M tau + f) + i. */
    public int positions(int rank) {
        return 2 * combination.beams() * count(rank) * shifts();
    }

    /** The strongest coefficient lies on tap 0, and is numbered 2L tau + i. This gives its position. */
    public int positionOfStrongest(int rank, int number) {
        int size = 2 * combination.beams();
        return number / size * size * count(rank) + number % size;
    }

    /** How many such numbers there are. */
    public int strongestValues() {
        return 2 * combination.beams() * shifts();
    }

    /**
     * The basis, as exp(j 2 pi (t n / N3 + u s / N4)). Row N3 u + t is for band t in interval
     * u, and column N3 s + n for tap n with shift s.
     */
    ZMatrixRMaj basis() {
        int size = bands * intervals;
        return Matrices.ofPhases(size, size, 1, (row, column) -> {
            int ofTap = row % bands * (column % bands) * intervals;
            return (double) ((ofTap + row / bands * (column / bands) * bands) % size) / size;
        });
    }

    /** M = ceil(p N3 / R). */
    public int count(int rank) {
        int divisor = pmiPerSubband * (rank <= 2 ? combination.lowDivisor() : combination.highDivisor());
        return (bands + divisor - 1) / divisor;
    }

    /** K0, the most coefficients of one layer. All layers together have at most twice as many. */
    public int maxCoefficients() {
        return (combination.betaQuarters() * positions(1) + 3) / 4;
    }

    public int i15Values(int rank) {
        return bands > MAX_BANDS_WITHOUT_WINDOW ? 2 * count(rank) : 1;
    }

    public int i16Values(int rank) {
        return Subsets.count(windowSize(rank) - 1, count(rank) - 1);
    }

    /** The window's taps other than 0, rising. It ends before tap i15, or before 2M if that is 0. */
    int[] window(int rank, int i15) {
        return IntStream.range(0, places(rank))
                .map(place -> tapAt(rank, i15, place))
                .toArray();
    }

    /** A layer's M taps, rising from 0. */
    int[] taps(int rank, int i15, int i16) {
        int[] places = Subsets.members(i16, places(rank), count(rank) - 1);
        int[] taps = new int[places.length + 1];
        for (int f = 1; f < taps.length; f++) {
            taps[f] = tapAt(rank, i15, places[f - 1]);
        }
        return taps;
    }

    private int windowSize(int rank) {
        return bands > MAX_BANDS_WITHOUT_WINDOW ? 2 * count(rank) : bands;
    }

    private int places(int rank) {
        return Math.min(windowSize(rank), bands) - 1;
    }

    private int tapAt(int rank, int i15, int place) {
        return place + 1 < (i15 == 0 ? windowSize(rank) : i15) ? place + 1 : place + bands - places(rank);
    }
}
