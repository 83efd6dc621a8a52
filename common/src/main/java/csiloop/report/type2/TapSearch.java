package csiloop.report.type2;

import csiloop.math.FloatMatrix;
import csiloop.math.Kernels;
import csiloop.math.Matrices;
import csiloop.report.search.IndexChoice;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.ZMatrixRMaj;

/**
 * Chooses the taps and coefficients of one enhanced Type II report. It keeps the largest terms of each layer's DFT over the
 * bands and intervals. A band's phase is free, so it then turns each band towards what those terms give, and chooses again.
 * One thread owns it.
 */
final class TapSearch implements CombiningFormat.Quantiser<EnhancedPmi> {
    private static final int REFINEMENTS = 4;

    /**
     * The terms that are nearer to 0 than to any amplitude are left out if they would add this share to a layer's power. So a report
     * mostly has the full size that the literature quotes. With Doppler shifts they always are, since a slow UE has many.
     */
    private static final double MAX_SPURIOUS_SHARE = 0.06;

    private final DelayTaps taps;
    private final Kernels kernels;
    /** From the bands and intervals to the taps and shifts, and back. */
    private final FloatMatrix toTaps;

    private final FloatMatrix toBands;

    /** For each i15. */
    private final List<int[]> windows;

    private final int rank;
    private final int size;
    private final Layer[] layers;

    /** One layer's kept terms, laid out as its d, and what they give in each band. */
    private final FloatMatrix sparse;

    private final FloatMatrix rebuilt;

    /** One layer's coefficients y by band, and their DFT d by shift and tap, in which the largest term is moved to shift 0 and tap 0. */
    private final class Layer {
        final FloatMatrix y;
        final FloatMatrix d;

        /** Of each entry of d. */
        final float[] powers;

        /** The power at each position of the report, but the strongest is first whatever the rounding. */
        final double[] priorities = new double[taps.positions(rank)];

        /** The positions, from the highest priority down. The first {@code kept} are reported. */
        final int[] order = IntStream.range(0, priorities.length).toArray();

        /** Where in d the term of each position lies. */
        final int[] placeOf = new int[priorities.length];

        final double[] tapPowers = new double[taps.intervals() * taps.bands()];
        /** The power of each tap of a window, the places of the chosen ones in it, and all chosen taps. */
        final double[] ofTaps = new double[windows.get(0).length];

        final int[] places = new int[taps.count(rank) - 1];
        final int[] tapOf = new int[taps.count(rank)];
        final boolean[] faint = new boolean[priorities.length];
        int strongest;
        int firstTap;
        int firstShift;
        int i110;
        int i16;
        int kept;

        Layer() {
            y = FloatMatrix.zeros(toTaps.rows(), size);
            d = FloatMatrix.zeros(y.rows(), size);
            powers = new float[d.re().length];
        }

        void transform() {
            kernels.multiply(toTaps, y, d);
            float[] re = d.re();
            float[] im = d.im();
            for (int at = 0; at < powers.length; at++) {
                powers[at] = re[at] * re[at] + im[at] * im[at];
            }
            for (int row = 0; row < tapPowers.length; row++) {
                float sum = 0;
                for (int at = d.index(row, 0), end = at + size; at != end; at++) {
                    sum += powers[at];
                }
                tapPowers[row] = sum;
            }
            int largest = kernels.laneOfLargest(powers, 0, powers.length);
            strongest = largest % d.stride();
            firstTap = largest / d.stride() % taps.bands();
            firstShift = largest / d.stride() / taps.bands();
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
            for (int place = 0; place < window.length; place++) {
                ofTaps[place] = tapPowers[term(window[place], 0)] + shiftedPower(window[place], shift);
            }
            Subsets.largest(ofTaps, places);
            Arrays.sort(places);
            i16 = Subsets.index(places, window.length);
            double sum = shiftedPower(0, shift);

            for (int f = 1; f < tapOf.length; f++) {
                tapOf[f] = window[places[f - 1]];
                sum += ofTaps[places[f - 1]];
            }
            return sum;
        }

        private double shiftedPower(int tap, int shift) {
            return taps.intervals() > 1 ? tapPowers[term(tap, shift)] : 0;
        }

        void rankPositions() {
            for (int block = 0, position = 0; position < priorities.length; block++) {
                int first = d.index(term(tapOf[block % tapOf.length], block / tapOf.length * (i110 + 1)), 0);
                for (int at = first; at != first + size; at++, position++) {
                    placeOf[position] = at;
                    priorities[position] = powers[at];
                }
            }
            priorities[strongest] = Float.MAX_VALUE;
            Subsets.sort(order, priorities);
        }

        double lastPriority() {
            return priorities[order[kept - 1]];
        }

        void align() {
            Arrays.fill(sparse.re(), 0);
            Arrays.fill(sparse.im(), 0);
            for (int i = 0; i != kept; i++) {
                int at = placeOf[order[i]];
                sparse.re()[at] = d.re()[at];
                sparse.im()[at] = d.im()[at];
            }
            kernels.multiply(toBands, sparse, rebuilt);
            for (int t = 0; t < y.rows(); t++) {
                turnTowardsRebuilt(y.index(t, 0));
            }
        }

        private void turnTowardsRebuilt(int first) {
            float[] yRe = y.re();
            float[] yIm = y.im();
            float re = 0;
            float im = 0;
            for (int at = first; at != first + size; at++) {
                re += rebuilt.re()[at] * yRe[at] + rebuilt.im()[at] * yIm[at];
                im += rebuilt.re()[at] * yIm[at] - rebuilt.im()[at] * yRe[at];
            }
            double length = Math.sqrt((double) re * re + (double) im * im);
            float cosine = length > 0 ? (float) (re / length) : 1;
            float sine = length > 0 ? (float) (im / length) : 0;
            for (int at = first; at != first + size; at++) {
                float real = yRe[at];
                yRe[at] = real * cosine + yIm[at] * sine;
                yIm[at] = yIm[at] * cosine - real * sine;
            }
        }

        EnhancedPmi.Layer quantise() {
            int first = placeOf[strongest];

            double full = Math.max(Double.MIN_NORMAL, powers[first]);
            double other = 0;
            for (int i = 0; i < kept; i++) {
                int position = order[i];
                other = isBesideStrongest(position) ? other : Math.max(other, powers[placeOf[position]]);
            }
            int k1 = Alphabet.nearestAmplitude(EnhancedPmi.POLARISATION_AMPLITUDES, 1, Math.sqrt(other / full));
            int[] k2 = new int[taps.positions(rank)];
            int[] c = new int[k2.length];
            Arrays.fill(k2, EnhancedPmi.ZERO);

            double total = 0;
            double spurious = 0;
            for (int i = 0; i < kept; i++) {
                int position = order[i];
                int at = placeOf[position];
                double p1 = isBesideStrongest(position) ? 1 : EnhancedPmi.POLARISATION_AMPLITUDES[k1];
                double amplitude = position == strongest ? 1 : Math.sqrt(powers[at] / full);
                k2[position] = Alphabet.nearestAmplitude(EnhancedPmi.AMPLITUDES, 0, amplitude / p1);
                c[position] = Alphabet.nearestPhase(
                        EnhancedPmi.PHASES,
                        d.re()[at] * d.re()[first] + d.im()[at] * d.im()[first],
                        d.im()[at] * d.re()[first] - d.re()[at] * d.im()[first]);
                total += amplitude * amplitude;
                double least = p1 * EnhancedPmi.AMPLITUDES[0];
                faint[i] = 2 * amplitude < least;
                spurious += faint[i] ? least * (least - 2 * amplitude) : 0;
            }
            for (int i = 0; i < kept && (taps.intervals() > 1 || spurious > MAX_SPURIOUS_SHARE * total); i++) {
                k2[order[i]] = faint[i] ? EnhancedPmi.ZERO : k2[order[i]];
            }

            return new EnhancedPmi.Layer(i16, i110, strongest, k1, k2, c);
        }

        private boolean isBesideStrongest(int position) {
            return 2 * (position % size) / size == 2 * strongest / size;
        }
    }

    /** {@code dft} is the {@link DelayTaps#basis}. */
    TapSearch(DelayTaps taps, ZMatrixRMaj dft, int rank, Kernels kernels) {
        this.taps = taps;
        this.kernels = kernels;
        this.rank = rank;
        toTaps = FloatMatrix.compact(Matrices.adjoint(dft));
        toBands = FloatMatrix.compact(dft);
        size = 2 * taps.combination().beams();
        windows = IntStream.range(0, taps.i15Values(rank))
                .mapToObj(each -> taps.window(rank, each))
                .toList();
        layers = Stream.generate(Layer::new).limit(rank).toArray(Layer[]::new);
        sparse = FloatMatrix.zeros(dft.numRows, size);
        rebuilt = FloatMatrix.zeros(dft.numRows, size);
    }

    @Override
    public EnhancedPmi quantise(BeamSet.Choice beams, List<ZMatrixRMaj> coefficients) {
        for (int layer = 0; layer < rank; layer++) {
            layers[layer].y.setLane(0, 1, coefficients.get(layer));
        }
        int i15 = 0;
        for (int round = 0; round <= REFINEMENTS; round++) {
            for (Layer layer : layers) {
                if (round > 0) {
                    layer.align();
                }
                layer.transform();
            }
            i15 = windows.size() == 1 ? 0 : IndexChoice.highest(windows.size(), this::chooseTaps);
            chooseTaps(i15);
            keepLargest();
        }
        List<EnhancedPmi.Layer> quantised = new ArrayList<>(rank);
        for (Layer layer : layers) {
            quantised.add(layer.quantise());
        }
        return new EnhancedPmi(beams, i15, quantised);
    }

    /** For all layers, within one window. Returns their power. */
    private double chooseTaps(int i15) {
        double sum = 0;
        for (Layer layer : layers) {
            sum += layer.chooseTaps(windows.get(i15));
        }
        return sum;
    }

    /** Each layer's K0 largest terms, and of those the 2 K0 largest. */
    private void keepLargest() {
        int each = Math.min(taps.maxCoefficients(), taps.positions(rank));
        for (Layer layer : layers) {
            layer.rankPositions();
            layer.kept = each;
        }
        for (int surplus = rank * each - 2 * taps.maxCoefficients(); surplus > 0; surplus--) {
            Layer weakest = layers[0];
            for (int i = 1; i < rank; i++) {
                weakest = layers[i].lastPriority() <= weakest.lastPriority() ? layers[i] : weakest;
            }
            weakest.kept--;
        }
    }
}
