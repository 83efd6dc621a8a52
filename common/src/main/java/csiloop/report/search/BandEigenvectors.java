package csiloop.report.search;

import csiloop.math.FloatMatrix;
import csiloop.math.Kernels;
import csiloop.math.Matrices;
import csiloop.radio.Band;
import csiloop.radio.Response;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.ejml.data.ZMatrixRMaj;

/**
 * Finds the strongest eigenvectors of each band's sum of H^H H. A band's matrices on top of each other are A, and G is the smaller
 * of A A^H and A^H A. Squaring G again and again leaves only its strongest eigenvector u. Then G loses its part along u, for the next. One thread owns it.
 */
public final class BandEigenvectors {
    /** At most. With the products that follow, that is G^1024, where an eigenvalue 0.5% below the strongest leaves 0.004% of the power. */
    private static final int SQUARINGS = 8;

    /**
     * Squaring ends once the last step has kept this share of the trace. The other eigenvalues are then below a twentieth of the
     * strongest, and the products take that to the fourth power.
     */
    private static final float PURITY = 0.7f;

    /** It is odd, so that the last product lands in u. */
    private static final int PRODUCTS = 3;

    /** Less than this share of a vector's power is rounding. */
    private static final double NEGLIGIBLE = 1e-6;

    /** A grid's subbands have few sizes, but a peer's probes may have any. */
    private static final int KEPT_SHAPES = 4;

    private final Kernels kernels;

    /** One for each of the latest shapes of A. */
    private final List<Scratch> scratches = new ArrayList<>();

    /** For one shape of A. */
    private record Scratch(
            FloatMatrix a,
            FloatMatrix adjoint,
            FloatMatrix g,
            FloatMatrix even,
            FloatMatrix odd,
            FloatMatrix u,
            FloatMatrix next,
            FloatMatrix out) {
        static Scratch of(int rows, int ports) {
            int n = Math.min(rows, ports);
            return new Scratch(
                    FloatMatrix.zeros(rows, ports),
                    FloatMatrix.zeros(ports, rows),
                    FloatMatrix.zeros(n, n),
                    FloatMatrix.zeros(n, n),
                    FloatMatrix.zeros(n, n),
                    FloatMatrix.zeros(1, n),
                    FloatMatrix.zeros(1, n),
                    FloatMatrix.zeros(1, ports));
        }
    }

    public BandEigenvectors(Kernels kernels) {
        this.kernels = kernels;
    }

    /** For each layer, a new matrix with the unit eigenvector of band t in row t. Their phases are arbitrary. */
    public List<ZMatrixRMaj> of(Response h, List<Band> bands, int count) {
        List<ZMatrixRMaj> layers = Matrices.zeros(count, bands.size(), h.tx());
        for (int t = 0; t < bands.size(); t++) {
            find(h, bands.get(t), layers, t);
        }
        return layers;
    }

    /** Overwrites row t of each layer with those of one band. */
    public void find(Response h, Band band, List<ZMatrixRMaj> layers, int t) {
        Scratch s = scratch(band.samples() * h.rx(), h.tx());
        boolean wide = s.a.rows() < h.tx();
        stack(h, band, s);
        kernels.multiply(wide ? s.a : s.adjoint, wide ? s.adjoint : s.a, s.g);
        for (int layer = 0; layer < layers.size(); layer++) {
            strongestEigenvector(s);
            if (wide) {
                kernels.multiply(s.u, s.a, s.out);
            }
            FloatMatrix v = wide ? s.out : s.u;
            for (int port = 0; port < h.tx(); port++) {
                layers.get(layer).set(t, port, v.re()[port], -v.im()[port]);
            }
            orthonormalise(layers, layer, t);
            if (layer + 1 < layers.size()) {
                deflate(s);
            }
        }
    }

    private Scratch scratch(int rows, int ports) {
        for (int i = 0; i < scratches.size(); i++) {
            if (scratches.get(i).a.rows() == rows && scratches.get(i).a.columns() == ports) {
                return scratches.get(i);
            }
        }
        if (scratches.size() == KEPT_SHAPES) {
            scratches.remove(0);
        }
        scratches.add(Scratch.of(rows, ports));
        return scratches.get(scratches.size() - 1);
    }

    private static void stack(Response h, Band band, Scratch s) {
        FloatMatrix values = h.values();
        for (int row = 0; row < s.a.rows(); row++) {
            int from = values.index(band.first() + row / h.rx(), row % h.rx() * h.tx());
            System.arraycopy(values.re(), from, s.a.re(), s.a.index(row, 0), h.tx());
            System.arraycopy(values.im(), from, s.a.im(), s.a.index(row, 0), h.tx());
            for (int port = 0, at = row; port < h.tx(); port++, at += s.adjoint.stride()) {
                s.adjoint.re()[at] = values.re()[from + port];
                s.adjoint.im()[at] = -values.im()[from + port];
            }
        }
    }

    /** Leaves u^H in {@code s.u}. Each row of a high power of G is nearly a multiple of it, and the strongest is taken. */
    private void strongestEigenvector(Scratch s) {
        FloatMatrix power = s.even;
        float kept = scaleToUnitTrace(s.g, power) > 0 ? 0 : 1;
        for (int i = 0; i < SQUARINGS && kept < PURITY; i++) {
            FloatMatrix next = i % 2 == 0 ? s.odd : s.even;
            kernels.multiply(power, power, next);
            kept = scaleToUnitTrace(next, next);
            power = next;
        }
        int first = power.index(largestOfDiagonal(power), 0);
        FloatMatrix row = s.next;
        System.arraycopy(power.re(), first, row.re(), 0, power.columns());
        System.arraycopy(power.im(), first, row.im(), 0, power.columns());
        for (int left = PRODUCTS; left > 0; left--) {
            FloatMatrix next = left % 2 == 0 ? s.next : s.u;
            kernels.multiply(row, power, next);
            row = next;
        }
        normalise(s.u);
    }

    /** Returns the trace that it had. The diagonal counts by its size, since rounding can leave some of it negative. */
    private static float scaleToUnitTrace(FloatMatrix g, FloatMatrix out) {
        float trace = 0;
        for (int i = 0; i < g.rows(); i++) {
            trace += Math.abs(g.re()[g.index(i, i)]);
        }
        float scale = trace > Float.MIN_NORMAL ? 1 / trace : 0;
        scale(g.re(), scale, out.re());
        scale(g.im(), scale, out.im());
        return trace;
    }

    private static void scale(float[] values, float scale, float[] out) {
        for (int i = 0; i < values.length; i++) {
            out[i] = values[i] * scale;
        }
    }

    private static int largestOfDiagonal(FloatMatrix g) {
        int best = 0;
        for (int i = 1; i < g.rows(); i++) {
            best = Math.abs(g.re()[g.index(i, i)]) > Math.abs(g.re()[g.index(best, best)]) ? i : best;
        }
        return best;
    }

    /**
     * Takes the earlier layers out of row t, and scales it. Beyond the channel's rank nothing is left, and any other direction is
     * as much an eigenvector. The first port that has one gives it.
     */
    private static void orthonormalise(List<ZMatrixRMaj> layers, int layer, int t) {
        double[] v = layers.get(layer).data;
        int first = layers.get(layer).getIndex(t, 0);
        int end = first + 2 * layers.get(layer).numCols;
        for (int spare = first; ; spare += 2) {
            double before = power(v, first, end);
            for (int earlier = 0; earlier < layer; earlier++) {
                takeOut(layers.get(earlier).data, v, first, end);
            }
            double left = power(v, first, end);
            if (left > NEGLIGIBLE * before) {
                double scale = 1 / Math.sqrt(left);
                for (int at = first; at < end; at++) {
                    v[at] *= scale;
                }
                return;
            }
            Arrays.fill(v, first, end, 0);
            v[spare] = 1;
        }
    }

    private static double power(double[] v, int first, int end) {
        double sum = 0;
        for (int at = first; at != end; at += 2) {
            sum += v[at] * v[at] + v[at + 1] * v[at + 1];
        }
        return sum;
    }

    /** v becomes v - u (u^H v). */
    private static void takeOut(double[] u, double[] v, int first, int end) {
        double re = 0;
        double im = 0;
        for (int at = first; at != end; at += 2) {
            re += u[at] * v[at] + u[at + 1] * v[at + 1];
            im += u[at] * v[at + 1] - u[at + 1] * v[at];
        }
        for (int at = first; at != end; at += 2) {
            v[at] -= re * u[at] - im * u[at + 1];
            v[at + 1] -= re * u[at + 1] + im * u[at];
        }
    }

    private static void normalise(FloatMatrix row) {
        double power = 0;
        for (int i = 0; i < row.columns(); i++) {
            power += (double) row.re()[i] * row.re()[i] + (double) row.im()[i] * row.im()[i];
        }
        float scale = power > Float.MIN_NORMAL ? (float) (1 / Math.sqrt(power)) : 0;
        scale(row.re(), scale, row.re());
        scale(row.im(), scale, row.im());
    }

    /** G becomes G - u (u^H G). */
    private void deflate(Scratch s) {
        FloatMatrix along = s.next;
        kernels.multiply(s.u, s.g, along);
        for (int row = 0; row < s.g.rows(); row++) {
            float re = s.u.re()[row];
            float im = -s.u.im()[row];
            for (int k = 0, at = s.g.index(row, 0); k < s.g.columns(); k++, at++) {
                s.g.re()[at] -= re * along.re()[k] - im * along.im()[k];
                s.g.im()[at] -= re * along.im()[k] + im * along.re()[k];
            }
        }
    }
}
