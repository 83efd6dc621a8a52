package csiloop.channel.fading;

import csiloop.channel.Fading;
import csiloop.math.FloatMatrix;
import csiloop.math.Kernels;
import csiloop.math.Matrices;
import csiloop.math.SharedScratch;
import csiloop.radio.Band;
import csiloop.radio.Grid;
import csiloop.radio.Response;
import csiloop.settings.Numerology;
import java.util.List;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** A channel of a few taps, each a sum of sinusoids with one delay: H(t, f) = sum of tap(t) exp(-j 2 pi f delay). */
abstract class TapFading implements Fading {
    private static final int KNOTS = 4;

    /** Between the middle two of four even knots, a cubic misses a phasor by 3/128 (radians per knot)^4 at most. */
    private static final double MAX_KNOT_RAD = Math.sqrt(Math.sqrt(ROUGH_ERROR * 128 / 3));

    /** Knots that lay closer would cost as much as the subframes themselves. */
    private static final int MIN_KNOT_SUBFRAMES = 3;

    private static final int MAX_KNOT_SUBFRAMES = 1000;

    /** By the rows and columns of the taps. A network has thousands of links, and few shapes. */
    private static final SharedScratch<List<Integer>, Scratch> SCRATCH =
            new SharedScratch<>(shape -> Scratch.of(shape.get(0), shape.get(1)));

    /** {@code allTaps} is {@code taps} as one row. */
    private record Scratch(FloatMatrix weights, FloatMatrix taps, FloatMatrix allTaps) {
        static Scratch of(int rows, int columns) {
            FloatMatrix taps = FloatMatrix.zeros(rows, columns);
            int size = rows * taps.stride();
            return new Scratch(FloatMatrix.compact(1, KNOTS), taps, taps.view(0, 0, 1, size, size));
        }
    }

    final Kernels kernels;
    private final FloatMatrix toFrequency;
    /** A row for each tap. */
    final FloatMatrix byTap;

    /** From one knot to the next. */
    private final int knotSubframes;

    private @Nullable Knots knots;

    /** What {@link #byTap} holds. */
    private int tapsSubframe = Integer.MIN_VALUE;

    /** No sinusoid turns faster than {@code dopplerHz}, in either direction. */
    TapFading(FloatMatrix toFrequency, int pairs, double dopplerHz, Numerology numerology, Kernels kernels) {
        this.kernels = kernels;
        this.toFrequency = toFrequency;
        byTap = FloatMatrix.zeros(toFrequency.columns(), pairs);
        knotSubframes =
                (int) Math.min(MAX_KNOT_SUBFRAMES, MAX_KNOT_RAD / (2 * Math.PI * dopplerHz * numerology.stepS()));
    }

    /** The samples x taps matrix exp(-j 2 pi f delay), which multiplies a matrix with a row for each tap. */
    static <T> FloatMatrix toFrequency(Grid grid, List<T> taps, ToDoubleFunction<T> delayS) {
        return FloatMatrix.compact(Matrices.ofPhases(
                grid.samples(),
                taps.size(),
                1,
                (sample, tap) -> -grid.offsetHz(sample) * delayS.applyAsDouble(taps.get(tap))));
    }

    /** Overwrites {@link #byTap}. The subframe may be negative. */
    abstract void evaluateTaps(int subframe);

    @Override
    public final void evaluate(int subframe, Response out) {
        exactTaps(subframe);
        kernels.multiply(toFrequency, byTap, out.values());
    }

    @Override
    public final void evaluate(int subframe, List<Band> bands, Response out) {
        exactTaps(subframe);
        toBands(byTap, bands, out);
    }

    @Override
    public final void evaluateRoughly(int subframe, List<Band> bands, Response out) {
        if (knotSubframes < MIN_KNOT_SUBFRAMES) {
            evaluate(subframe, bands, out);
        } else {
            knots = knots == null ? new Knots() : knots;
            toBands(knots.interpolate(subframe), bands, out);
        }
    }

    private void exactTaps(int subframe) {
        if (tapsSubframe != subframe) {
            evaluateTaps(subframe);
            tapsSubframe = subframe;
        }
    }

    private void toBands(FloatMatrix taps, List<Band> bands, Response out) {
        for (int i = 0; i < bands.size(); i++) {
            kernels.multiplyRows(
                    toFrequency,
                    taps,
                    out.values(),
                    bands.get(i).first(),
                    bands.get(i).end());
        }
    }

    /** The exact taps at the four nearest knots. Knot n keeps row n mod 4, whatever was asked before. */
    private final class Knots {
        private final int size = byTap.rows() * byTap.stride();
        private final FloatMatrix values = FloatMatrix.zeros(KNOTS, size);

        private final Supplier<Scratch> ofThread = SCRATCH.shaped(List.of(byTap.rows(), byTap.columns()));

        private int first = Integer.MIN_VALUE;

        /** The result is valid until the thread next interpolates. */
        FloatMatrix interpolate(int subframe) {
            int wanted = subframe / knotSubframes - 1;
            for (int knot = wanted; knot < wanted + KNOTS; knot++) {
                if (knot < first || knot >= first + KNOTS) {
                    exactTaps(knot * knotSubframes);
                    System.arraycopy(byTap.re(), 0, values.re(), values.index(row(knot), 0), size);
                    System.arraycopy(byTap.im(), 0, values.im(), values.index(row(knot), 0), size);
                }
            }
            first = wanted;
            Scratch scratch = ofThread.get();

            FloatMatrix weights = scratch.weights;
            // Lagrange's polynomials for the knots at -1, 0, 1 and 2.
            double x = (double) (subframe % knotSubframes) / knotSubframes;
            weights.set(0, row(first), x * (x - 1) * (2 - x) / 6, 0);
            weights.set(0, row(first + 1), (x + 1) * (x - 1) * (x - 2) / 2, 0);
            weights.set(0, row(first + 2), (x + 1) * x * (2 - x) / 2, 0);
            weights.set(0, row(first + 3), (x + 1) * x * (x - 1) / 6, 0);
            kernels.multiply(weights, values, scratch.allTaps);
            return scratch.taps;
        }

        private static int row(int knot) {
            return Math.floorMod(knot, KNOTS);
        }
    }
}
