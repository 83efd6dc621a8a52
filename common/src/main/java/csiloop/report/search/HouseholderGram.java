package csiloop.report.search;

import csiloop.math.FloatMatrix;
import csiloop.math.Kernels;
import java.util.Arrays;

/**
 * The Gram matrices of a Householder codebook, without W. With R = H^H H, p = R u, q = u^H p and z = p - q u, the
 * reflection V has (V^H R V)_ik = R_ik - 2 (u_i conj(z_k) + z_i conj(u_k)). Only the product R u runs on the kernels; the
 * rest is the same float code under both.
 */
final class HouseholderGram implements GramSource {
    private final Kernels kernels;
    private final FloatMatrix u;
    private final int rank;
    private final FloatMatrix r;
    private final FloatMatrix z;
    private final float[] q;

    HouseholderGram(Kernels kernels, FloatMatrix u, int rank) {
        this.kernels = kernels;
        this.u = u;
        this.rank = rank;
        r = FloatMatrix.zeros(u.rows(), u.rows());
        z = FloatMatrix.zeros(u.rows(), u.columns());
        q = new float[u.columns()];
    }

    @Override
    public void form(FloatMatrix h, float scale, FloatMatrix gram) {
        formR(h, scale / rank);
        formZ();
        for (int i = 0; i < rank; i++) {
            for (int k = i; k < rank; k++) {
                formEntry(i, k, gram);
            }
        }
    }

    private void formR(FloatMatrix h, float scale) {
        for (int i = 0; i < r.rows(); i++) {
            for (int k = i; k < r.rows(); k++) {
                float re = 0;
                float im = 0;
                for (int row = 0; row < h.rows(); row++) {
                    int x = h.index(row, i);
                    int y = h.index(row, k);
                    re += h.re()[x] * h.re()[y] + h.im()[x] * h.im()[y];
                    im += h.re()[x] * h.im()[y] - h.im()[x] * h.re()[y];
                }
                r.set(k, i, re * scale, im * -scale);
                r.set(i, k, re * scale, im * scale);
            }
        }
    }

    /** Leaves z in the first {@code rank} rows, which are all that G needs, and p in the others. */
    private void formZ() {
        kernels.multiply(r, u, z);
        Arrays.fill(q, 0);
        for (int port = 0; port < u.rows(); port++) {
            for (int lane = 0; lane < q.length; lane++) {
                int x = u.index(port, lane);
                q[lane] += u.re()[x] * z.re()[x] + u.im()[x] * z.im()[x];
            }
        }
        for (int port = 0; port < rank; port++) {
            for (int lane = 0; lane < q.length; lane++) {
                int x = u.index(port, lane);
                z.re()[x] -= q[lane] * u.re()[x];
                z.im()[x] -= q[lane] * u.im()[x];
            }
        }
    }

    private void formEntry(int i, int k, FloatMatrix gram) {
        float[] uRe = u.re();
        float[] uIm = u.im();
        float[] zRe = z.re();
        float[] zIm = z.im();
        float rRe = r.re()[r.index(i, k)];
        float rIm = r.im()[r.index(i, k)];
        for (int lane = 0; lane < q.length; lane++) {
            int x = u.index(i, lane);
            int y = u.index(k, lane);
            float re = rRe - 2 * (uRe[x] * zRe[y] + uIm[x] * zIm[y] + zRe[x] * uRe[y] + zIm[x] * uIm[y]);
            if (i == k) {
                gram.set(i * rank + i, lane, re + 1, 0);
            } else {
                float im = rIm - 2 * (uIm[x] * zRe[y] - uRe[x] * zIm[y] + zIm[x] * uRe[y] - zRe[x] * uIm[y]);
                gram.set(i * rank + k, lane, re, im);
            }
        }
    }
}
