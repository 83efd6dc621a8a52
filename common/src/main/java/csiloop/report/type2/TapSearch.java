package csiloop.report.type2;

import csiloop.math.Matrices;
import csiloop.report.search.IndexChoice;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.ejml.data.ZMatrixRMaj;

/**
 * Chooses the taps and coefficients of one enhanced Type II report. It keeps the largest terms of each layer's DFT over the
 * bands and intervals. A band's phase is free, so it then turns each band towards what those terms give, and chooses again.
 */
final class TapSearch {
    private static final int REFINEMENTS = 4;

    /**
     * The terms that are nearer to 0 than to any amplitude are left out if they would add this share to a layer's power. So a report
     * mostly has the full size that the literature quotes. With Doppler shifts they always are, since a slow UE has many.
     */
    private static final double MAX_SPURIOUS_SHARE = 0.06;

    private final DelayTaps taps;
    private final double[] turns;
    private final int rank;
    private final int size;
    private final List<Layer> layers;
    private int i15;

    /** One layer's coefficients y by band, and their DFT d by shift and tap, in which the largest term is moved to shift 0 and tap 0. */
    private final class Layer {
        final ZMatrixRMaj y;
        final ZMatrixRMaj d;
        final double[] tapPowers = new double[taps.intervals() * taps.bands()];
        int strongest;
        int firstTap;
        int firstShift;
        int i110;
        int i16;
        int[] tapOf = new int[0];
        int[] kept = new int[0];

        Layer(ZMatrixRMaj y) {
            this.y = y;
            d = y.createLike();
        }

        void transform() {
            int bands = y.numRows;
            double[] in = y.data;
            for (int tap = 0; tap < bands; tap++) {
                // A layer has an even number of coefficients, and two at a time share each turn.
                for (int first = 0; first < 2 * size; first += 4) {
                    double re0 = 0;
                    double im0 = 0;
                    double re1 = 0;
                    double im1 = 0;
                    for (int turn = 2 * tap * bands, from = first;
                            from < 2 * size * bands;
                            turn += 2, from += 2 * size) {
                        double re = turns[turn];
                        double im = -turns[turn + 1];
                        re0 += re * in[from] - im * in[from + 1];
                        im0 += re * in[from + 1] + im * in[from];
                        re1 += re * in[from + 2] - im * in[from + 3];
                        im1 += re * in[from + 3] + im * in[from + 2];
                    }
                    d.set(tap, first / 2, re0, im0);
                    d.set(tap, first / 2 + 1, re1, im1);
                }
            }
            int largest = IndexChoice.highest(bands * size, this::powerAt);
            strongest = largest % size;
            firstTap = largest / size % taps.bands();
            firstShift = largest / size / taps.bands();
            Arrays.fill(tapPowers, 0);
            for (int at = 0; at < bands * size; at++) {
                tapPowers[at / size] += powerAt(at);
            }
        }

        /** The row of d for a tap and a shift of the report. */
        int term(int tap, int shift) {
            return (shift + firstShift) % taps.intervals() * taps.bands() + (tap + firstTap) % taps.bands();
        }

        /** Chooses the second shift too. Returns the power of the taps, without that of tap 0 at shift 0. */
        double chooseTaps(int[] window) {
            i110 = taps.i110Values() == 1
                    ? 0
                    : IndexChoice.highest(taps.i110Values(), each -> chooseTaps(window, each + 1));
            return chooseTaps(window, i110 + 1);
        }

        private double chooseTaps(int[] window, int shift) {
            IntToDoubleFunction shifted = tap -> taps.intervals() > 1 ? tapPowers[term(tap, shift)] : 0;
            double[] powers = new double[window.length];
            Arrays.setAll(powers, place -> tapPowers[term(window[place], 0)] + shifted.applyAsDouble(window[place]));
            int[] places = Subsets.largest(powers, taps.count(rank) - 1);
            Arrays.sort(places);
            i16 = Subsets.index(places, window.length);
            tapOf = new int[places.length + 1];
            double sum = shifted.applyAsDouble(0);
            for (int f = 1; f < tapOf.length; f++) {
                tapOf[f] = window[places[f - 1]];
                sum += powers[places[f - 1]];
            }
            return sum;
        }

        /** Of the term at a position of the report, in d. */
        int place(int position) {
            int block = position / size;
            return term(tapOf[block % tapOf.length], block / tapOf.length * (i110 + 1)) * size + position % size;
        }

        /** {@link #priority} of each position. */
        double[] priorities() {
            double[] all = new double[taps.positions(rank)];
            for (int first = 0; first < all.length; first += size) {
                for (int i = 0, at = place(first); i < size; i++) {
                    all[first + i] = powerAt(at + i);
                }
            }
            all[strongest] = Float.MAX_VALUE;
            return all;
        }

        double powerAt(int place) {
            return d.data[2 * place] * d.data[2 * place] + d.data[2 * place + 1] * d.data[2 * place + 1];
        }

        /** The strongest is first, whatever the rounding. */
        double priority(int position) {
            return position == strongest ? Float.MAX_VALUE : powerAt(place(position));
        }

        void align() {
            int[] places = Arrays.stream(kept).map(this::place).toArray();
            for (int t = 0; t < y.numRows; t++) {
                double re = 0;
                double im = 0;
                for (int place : places) {
                    int turn = 2 * (t * y.numRows + place / size);
                    double zRe = d.data[2 * place] * turns[turn] - d.data[2 * place + 1] * turns[turn + 1];
                    double zIm = d.data[2 * place] * turns[turn + 1] + d.data[2 * place + 1] * turns[turn];
                    int at = 2 * (t * size + place % size);
                    re += zRe * y.data[at] + zIm * y.data[at + 1];
                    im += zRe * y.data[at + 1] - zIm * y.data[at];
                }
                Matrices.turnBack(y, t, re, im);
            }
        }

        EnhancedPmi.Layer quantise() {
            int first = place(strongest);
            double full = Math.max(Double.MIN_NORMAL, powerAt(first));
            double other = Arrays.stream(kept)
                    .filter(position -> !isBesideStrongest(position))
                    .mapToDouble(position -> powerAt(place(position)))
                    .max()
                    .orElse(0);
            int k1 = Alphabet.nearestAmplitude(EnhancedPmi.POLARISATION_AMPLITUDES, 1, Math.sqrt(other / full));
            int[] k2 = new int[taps.positions(rank)];
            int[] c = new int[k2.length];
            Arrays.fill(k2, EnhancedPmi.ZERO);
            List<Integer> faint = new ArrayList<>();
            double total = 0;
            double spurious = 0;
            for (int position : kept) {
                int at = place(position);
                double p1 = isBesideStrongest(position) ? 1 : EnhancedPmi.POLARISATION_AMPLITUDES[k1];
                double amplitude = position == strongest ? 1 : Math.sqrt(powerAt(at) / full);
                k2[position] = Alphabet.nearestAmplitude(EnhancedPmi.AMPLITUDES, 0, amplitude / p1);
                c[position] = Alphabet.nearestPhase(
                        EnhancedPmi.PHASES,
                        d.data[2 * at] * d.data[2 * first] + d.data[2 * at + 1] * d.data[2 * first + 1],
                        d.data[2 * at + 1] * d.data[2 * first] - d.data[2 * at] * d.data[2 * first + 1]);
                total += amplitude * amplitude;
                double least = p1 * EnhancedPmi.AMPLITUDES[0];
                if (2 * amplitude < least) {
                    faint.add(position);
                    spurious += least * (least - 2 * amplitude);
                }
            }
            if (taps.intervals() > 1 || spurious > MAX_SPURIOUS_SHARE * total) {
                faint.forEach(position -> k2[position] = EnhancedPmi.ZERO);
            }
            return new EnhancedPmi.Layer(i16, i110, strongest, k1, k2, c);
        }

        private boolean isBesideStrongest(int position) {
            return 2 * (position % size) / size == 2 * strongest / size;
        }
    }

    /** Each layer has a matrix of bands x 2L, which the search changes. The turns are {@link DelayTaps#basis}, which is symmetric. */
    TapSearch(DelayTaps taps, double[] turns, List<ZMatrixRMaj> coefficients) {
        this.taps = taps;
        this.turns = turns;
        rank = coefficients.size();
        size = coefficients.get(0).numCols;
        layers = coefficients.stream().map(Layer::new).toList();
    }

    EnhancedPmi run(BeamSet.Choice beams) {
        List<int[]> windows = IntStream.range(0, taps.i15Values(rank))
                .mapToObj(each -> taps.window(rank, each))
                .toList();
        for (int round = 0; round <= REFINEMENTS; round++) {
            if (round > 0) {
                layers.forEach(Layer::align);
            }
            layers.forEach(Layer::transform);
            i15 = windows.size() == 1
                    ? 0
                    : IndexChoice.highest(
                            windows.size(),
                            each -> layers.stream()
                                    .mapToDouble(layer -> layer.chooseTaps(windows.get(each)))
                                    .sum());
            layers.forEach(layer -> layer.chooseTaps(windows.get(i15)));
            keepLargest();
        }
        return new EnhancedPmi(beams, i15, layers.stream().map(Layer::quantise).toList());
    }

    /** Each layer's K0 largest terms, and of those the 2 K0 largest. */
    private void keepLargest() {
        int each = Math.min(taps.maxCoefficients(), taps.positions(rank));
        for (Layer layer : layers) {
            layer.kept = Subsets.largest(layer.priorities(), each);
        }
        if (rank * each > 2 * taps.maxCoefficients()) {
            double[] all = new double[rank * each];
            Arrays.setAll(all, at -> layers.get(at / each).priority(layers.get(at / each).kept[at % each]));
            int[] counts = new int[rank];
            Arrays.stream(Subsets.largest(all, 2 * taps.maxCoefficients())).forEach(at -> counts[at / each]++);
            for (int layer = 0; layer < rank; layer++) {
                layers.get(layer).kept = Arrays.copyOf(layers.get(layer).kept, counts[layer]);
            }
        }
    }
}
