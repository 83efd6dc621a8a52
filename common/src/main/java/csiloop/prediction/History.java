package csiloop.prediction;

import csiloop.math.FloatMatrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.ejml.data.ZMatrixRMaj;

/**
 * The newest observations x(0), x(1) and so on, and for each group of a {@link Domain} their covariance C[i][k]: the sum of
 * x(i) conj(x(k)) over the group's entries and over all whole windows so far. Unlike a matrix that is built from an estimated
 * autocorrelation, it is never indefinite, so a slow channel cannot make the filter blow up.
 */
final class History {
    /** Each window counts this much less than the next, which gives a memory of 200. */
    private static final float FORGETTING = 0.995f;

    private final Domain domain;
    private final int groups;
    private final List<FloatMatrix> values = new ArrayList<>();

    /** For each x(i), a row for each lag and a column for each group: the sum of x(i) conj(x(i + lag)). */
    private final List<FloatMatrix> products = new ArrayList<>();

    /** For each i, C[i][i + lag] in the same form. */
    private final List<FloatMatrix> sums = new ArrayList<>();

    private final float[] laneRe;
    private final float[] laneIm;
    private int observations;

    History(Domain domain, int length) {
        this.domain = domain;
        FloatMatrix shape = domain.zeros().values();
        groups = shape.rows() / domain.rowsTogether() * domain.groupsInRow();
        for (int i = 0; i < length; i++) {
            values.add(domain.zeros().values());
            products.add(FloatMatrix.compact(length, groups));
            sums.add(FloatMatrix.compact(length - i, groups));
        }
        laneRe = new float[shape.columns()];
        laneIm = new float[shape.columns()];
    }

    int groups() {
        return groups;
    }

    int observations() {
        return observations;
    }

    /** The observation that is so many periods old. */
    FloatMatrix values(int age) {
        return values.get(age);
    }

    void add(FloatMatrix channel) {
        Collections.rotate(values, 1);
        Collections.rotate(products, 1);
        domain.forward(channel, values.get(0));
        for (int lag = 0; lag < values.size(); lag++) {
            correlate(values.get(0), values.get(lag), products.get(0).rowRange(lag, 1));
        }
        if (++observations >= values.size()) {
            for (int i = 0; i < values.size(); i++) {
                accumulate(sums.get(i).re(), products.get(i).re());
                accumulate(sums.get(i).im(), products.get(i).im());
            }
        }
    }

    private static void accumulate(float[] sum, float[] more) {
        for (int at = 0; at < sum.length; at++) {
            sum[at] = FORGETTING * sum[at] + more[at];
        }
    }

    private void correlate(FloatMatrix x, FloatMatrix y, FloatMatrix out) {
        int inRow = domain.groupsInRow();
        for (int row = 0, first = out.offset(); row < x.rows(); first += inRow) {
            Arrays.fill(laneRe, 0);
            Arrays.fill(laneIm, 0);
            for (int end = row + domain.rowsTogether(); row < end; row++) {
                addProducts(x, y, x.index(row, 0));
            }
            for (int group = 0; group < inRow; group++) {
                float re = 0;
                float im = 0;
                for (int lane = group; lane < laneRe.length; lane += inRow) {
                    re += laneRe[lane];
                    im += laneIm[lane];
                }
                out.re()[first + group] = re;
                out.im()[first + group] = im;
            }
        }
    }

    private void addProducts(FloatMatrix x, FloatMatrix y, int from) {
        float[] xRe = x.re();
        float[] xIm = x.im();
        float[] yRe = y.re();
        float[] yIm = y.im();
        for (int lane = 0, at = from; lane < laneRe.length; lane++, at++) {
            laneRe[lane] += xRe[at] * yRe[at] + xIm[at] * yIm[at];
            laneIm[lane] += xIm[at] * yRe[at] - xRe[at] * yIm[at];
        }
    }

    /** A group's C[0][0]. */
    double power(int group) {
        return sums.get(0).re()[group];
    }

    /**
     * The sum of C over some groups. A stationary channel that is conjugated and run backwards has the same covariance, so that
     * is added too, which doubles the data.
     */
    ZMatrixRMaj covariance(int[] members) {
        int length = sums.size();
        ZMatrixRMaj c = new ZMatrixRMaj(length, length);
        for (int i = 0; i < length; i++) {
            for (int k = i; k < length; k++) {
                FloatMatrix forward = sums.get(i);
                FloatMatrix backward = sums.get(length - 1 - k);
                int first = forward.index(k - i, 0);
                double re = 0;
                double im = 0;
                for (int group : members) {
                    re += forward.re()[first + group] + backward.re()[first + group];
                    im += forward.im()[first + group] + backward.im()[first + group];
                }
                c.set(i, k, re, im);
                c.set(k, i, re, -im);
            }
        }
        return c;
    }
}
