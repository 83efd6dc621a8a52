package csiloop.report.search;

import csiloop.math.FloatMatrix;
import csiloop.math.Kernels;
import csiloop.radio.Band;
import csiloop.radio.Response;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.ejml.data.ZMatrixRMaj;

/**
 * Finds the strongest eigenvectors of each band's sum of H^H H. A band's matrices on top of each other are A, and G is the smaller
 * of A A^H and A^H A. Squaring G again and again leaves only its strongest eigenvector u. Then G loses its part along u, for the next.
 */
public final class BandEigenvectors {
    /** With G^128, an eigenvalue 3% below the strongest leaves 0.04% of the power. */
    private static final int SQUARINGS = 7;

    private final Kernels kernels;
    private final List<Band> bands;
    private final int count;
    private final Map<Integer, Scratch> scratchByRows = new HashMap<>();

    /** For one height of A. */
    private record Scratch(
            FloatMatrix a,
            FloatMatrix adjoint,
            FloatMatrix g,
            FloatMatrix even,
            FloatMatrix odd,
            FloatMatrix u,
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
                    FloatMatrix.zeros(1, ports));
        }
    }

    public BandEigenvectors(Kernels kernels, List<Band> bands, int count) {
        this.kernels = kernels;
        this.bands = bands;
        this.count = count;
    }

    /** For each layer, a matrix with the unit eigenvector of band t in row t. Their phases are arbitrary. */
    public List<ZMatrixRMaj> of(Response h) {
        List<ZMatrixRMaj> layers = IntStream.range(0, count)
                .mapToObj(layer -> new ZMatrixRMaj(bands.size(), h.tx()))
                .toList();
        for (int t = 0; t < bands.size(); t++) {
            Scratch s =
                    scratchByRows.computeIfAbsent(bands.get(t).samples() * h.rx(), rows -> Scratch.of(rows, h.tx()));
            boolean wide = s.a.rows() < h.tx();
            stack(h, bands.get(t), s);
            kernels.multiply(wide ? s.a : s.adjoint, wide ? s.adjoint : s.a, s.g);
            for (int layer = 0; layer < count; layer++) {
                strongestEigenvector(s);
                if (wide) {
                    kernels.multiply(s.u, s.a, s.out);
                }
                FloatMatrix v = wide ? s.out : s.u;
                normalise(v);
                for (int port = 0; port < h.tx(); port++) {
                    layers.get(layer).set(t, port, v.re()[port], -v.im()[port]);
                }
                if (layer + 1 < count) {
                    deflate(s);
                }
            }
        }
        return layers;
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

    /** Leaves u^H in {@code s.u}. Each row of a high power of G is a multiple of it, and the strongest is taken. */
    private void strongestEigenvector(Scratch s) {
        FloatMatrix power = s.even;
        scaleToUnitDiagonal(s.g, power);
        for (int i = 0; i < SQUARINGS; i++) {
            FloatMatrix next = i % 2 == 0 ? s.odd : s.even;
            kernels.multiply(power, power, next);
            scaleToUnitDiagonal(next, next);
            power = next;
        }
        int from = power.index(largestOfDiagonal(power), 0);
        System.arraycopy(power.re(), from, s.u.re(), 0, power.columns());
        System.arraycopy(power.im(), from, s.u.im(), 0, power.columns());
        normalise(s.u);
    }

    /** Scales it so that no entry is above 1, which keeps its powers within a float's range. */
    private static void scaleToUnitDiagonal(FloatMatrix g, FloatMatrix out) {
        int row = largestOfDiagonal(g);
        float largest = Math.abs(g.re()[g.index(row, row)]);
        float scale = largest > Float.MIN_NORMAL ? 1 / largest : 0;
        scale(g.re(), scale, out.re());
        scale(g.im(), scale, out.im());
    }

    private static void scale(float[] values, float scale, float[] out) {
        for (int i = 0; i < values.length; i++) {
            out[i] = values[i] * scale;
        }
    }

    private static int largestOfDiagonal(FloatMatrix g) {
        return IndexChoice.highest(g.rows(), i -> Math.abs(g.re()[g.index(i, i)]));
    }

    /** A row without power, as on a dead channel, becomes the first unit vector. */
    private static void normalise(FloatMatrix row) {
        double power = 0;
        for (int i = 0; i < row.columns(); i++) {
            power += (double) row.re()[i] * row.re()[i] + (double) row.im()[i] * row.im()[i];
        }
        if (power < Float.MIN_NORMAL) {
            row.set(0, 0, 1, 0);
            return;
        }
        scale(row.re(), (float) (1 / Math.sqrt(power)), row.re());
        scale(row.im(), (float) (1 / Math.sqrt(power)), row.im());
    }

    /** G becomes G - u (u^H G). */
    private void deflate(Scratch s) {
        FloatMatrix along = s.even.rowRange(0, 1);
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
