package csiloop.channel.fading;

import csiloop.channel.fading.RayClusterFading.Ray;
import csiloop.math.FloatMatrix;
import csiloop.math.Kernels;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Makes the taps of some clusters from their rays' phasors: tap (1 x pairs) = phasors (1 x rays) gains (rays x pairs). */
sealed interface RaySums {
    void evaluate(Kernels kernels);

    /**
     * The quickest way for these rays.
     *
     * @param rays those of one cluster after the other
     * @param phasors a row for each cluster
     * @param taps the same
     */
    static RaySums of(List<Ray> rays, FloatMatrix phasors, FloatMatrix taps) {
        return Factored.of(rays, phasors, taps).orElseGet(() -> Whole.of(rays, phasors, taps));
    }

    record Whole(FloatMatrix phasors, FloatMatrix gains, FloatMatrix taps) implements RaySums {
        static Whole of(List<Ray> rays, FloatMatrix phasors, FloatMatrix taps) {
            FloatMatrix gains = FloatMatrix.zeros(rays.size(), taps.columns());
            for (int ray = 0; ray < rays.size(); ray++) {
                double[] gain = rays.get(ray).gain().data;
                for (int pair = 0; pair < gains.columns(); pair++) {
                    gains.set(ray, pair, gain[2 * pair], gain[2 * pair + 1]);
                }
            }
            return new Whole(phasors, gains, taps);
        }

        @Override
        public void evaluate(Kernels kernels) {
            kernels.multiplyEach(phasors, gains, taps);
        }
    }

    /**
     * On a large array, a plane wave's gains are pieces of 16 that are multiples of each other: one for each receive antenna and
     * polarisation. With 32 x 4 antennas, a piece and its factors take a fifth of the memory, and reading them is what takes the time.
     *
     * @param phasors a row for each ray, as in {@code pieces} and {@code turned}
     * @param turned room for one cluster's pieces times their phasors
     * @param factors for each cluster, a row for each piece of its tap, and a column for each ray
     * @param taps the pieces of each cluster's tap, as rows
     */
    record Factored(
            List<FloatMatrix> phasors,
            List<FloatMatrix> pieces,
            FloatMatrix turned,
            List<FloatMatrix> factors,
            List<FloatMatrix> taps)
            implements RaySums {
        private static final int PIECE = FloatMatrix.LANES;

        /** With fewer, too little is saved. */
        private static final int LEAST_PIECES = 4;

        /** Of a ray's power, and far below the rounding to float. */
        private static final double NEGLIGIBLE = 1e-20;

        static Optional<RaySums> of(List<Ray> rays, FloatMatrix phasors, FloatMatrix taps) {
            int count = taps.columns() / PIECE;
            if (count < LEAST_PIECES || taps.columns() % PIECE != 0) {
                return Optional.empty();
            }
            int each = phasors.columns();
            FloatMatrix pieces = FloatMatrix.zeros(rays.size(), PIECE);
            FloatMatrix factors = FloatMatrix.compact(taps.rows() * count, each);
            for (int ray = 0; ray < rays.size(); ray++) {
                if (!factor(
                        rays.get(ray).gain().data,
                        pieces.rowRange(ray, 1),
                        factors.view(ray / each * count, ray % each, count, 1, each))) {
                    return Optional.empty();
                }
            }
            List<Integer> clusters = IntStream.range(0, taps.rows()).boxed().toList();
            return Optional.of(new Factored(
                    clusters.stream().map(n -> phasors.view(n, 0, each, 1, 1)).toList(),
                    clusters.stream().map(n -> pieces.rowRange(n * each, each)).toList(),
                    FloatMatrix.zeros(each, PIECE),
                    clusters.stream()
                            .map(n -> factors.rowRange(n * count, count))
                            .toList(),
                    clusters.stream()
                            .map(n -> taps.view(n, 0, count, PIECE, PIECE))
                            .toList()));
        }

        /** Keeps the strongest piece. Returns whether the others are multiples of it. */
        private static boolean factor(double[] gain, FloatMatrix piece, FloatMatrix factors) {
            int kept = 0;
            double power = 0;
            for (int first = 0; first < gain.length; first += 2 * PIECE) {
                double own = inner(gain, first, first, 0);
                kept = own > power ? first : kept;
                power = Math.max(power, own);
            }
            for (int i = 0; i < PIECE; i++) {
                piece.set(0, i, gain[kept + 2 * i], gain[kept + 2 * i + 1]);
            }
            double error = 0;
            for (int row = 0; row < factors.rows() && power > 0; row++) {
                int first = 2 * PIECE * row;
                double re = inner(gain, kept, first, 0) / power;
                double im = inner(gain, kept, first, 1) / power;
                factors.set(row, 0, re, im);
                for (int at = 0; at < 2 * PIECE; at += 2) {
                    double offRe = gain[first + at] - (re * gain[kept + at] - im * gain[kept + at + 1]);
                    double offIm = gain[first + at + 1] - (re * gain[kept + at + 1] + im * gain[kept + at]);
                    error += offRe * offRe + offIm * offIm;
                }
            }
            return error <= NEGLIGIBLE * power;
        }

        /** The real part (0) or the imaginary part (1) of x^H y, for the pieces that begin at x and y. */
        private static double inner(double[] gain, int x, int y, int part) {
            double sum = 0;
            for (int at = 0; at < 2 * PIECE; at += 2) {
                sum += gain[x + at] * gain[y + at + part] + (1 - 2 * part) * gain[x + at + 1] * gain[y + at + 1 - part];
            }
            return sum;
        }

        @Override
        public void evaluate(Kernels kernels) {
            for (int cluster = 0; cluster < taps.size(); cluster++) {
                kernels.multiplyEach(phasors.get(cluster), pieces.get(cluster), turned);
                kernels.multiply(factors.get(cluster), turned, taps.get(cluster));
            }
        }
    }
}
