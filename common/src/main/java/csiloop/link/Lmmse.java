package csiloop.link;

import csiloop.math.Logs;
import csiloop.radio.Response;
import org.ejml.data.ZMatrixRMaj;
import org.ejml.dense.row.CommonOps_ZDRM;

/**
 * The linear MMSE receiver for y = H W s + n, in double precision. With G = I + W^H H^H H W / N0, layer k has the
 * error variance [G^-1]_kk and the SINR 1 / [G^-1]_kk - 1. An instance reuses its matrices, so one thread owns it.
 */
public final class Lmmse {
    private final ZMatrixRMaj h = new ZMatrixRMaj(1, 1);
    private final ZMatrixRMaj hw = new ZMatrixRMaj(1, 1);
    private final ZMatrixRMaj g = new ZMatrixRMaj(1, 1);

    /** The linear SINR of each layer. */
    public double[] sinr(ZMatrixRMaj channel, ZMatrixRMaj w, double noise) {
        double[] sinr = new double[w.numCols];
        sinr(channel, w, noise, sinr, 0);
        return sinr;
    }

    /** Writes the linear SINR of each layer at one frequency sample to {@code out}, from {@code offset} on. */
    public void sinr(Response response, int sample, ZMatrixRMaj w, double noise, double[] out, int offset) {
        sinr(load(response, sample), w, noise, out, offset);
    }

    /** log2 det G: what a receiver that is not limited to be linear could carry, in bits per resource element. */
    public double capacityBits(ZMatrixRMaj channel, ZMatrixRMaj w, double noise) {
        formGram(channel, w, noise);
        return Logs.log2(g.numRows <= 2 ? smallDeterminant() : CommonOps_ZDRM.det(g).real);
    }

    public double capacityBits(Response response, int sample, ZMatrixRMaj w, double noise) {
        return capacityBits(load(response, sample), w, noise);
    }

    private void sinr(ZMatrixRMaj channel, ZMatrixRMaj w, double noise, double[] out, int offset) {
        formGram(channel, w, noise);
        int rank = g.numRows;
        if (rank <= 2) {
            // By cofactors, since EJML's general inverse allocates and these ranks run in every subframe.
            double determinant = smallDeterminant();
            for (int k = 0; k < rank; k++) {
                out[offset + k] = Math.max(0, determinant / (rank == 1 ? 1 : g.getReal(1 - k, 1 - k)) - 1);
            }
            return;
        }
        CommonOps_ZDRM.invert(g);
        for (int k = 0; k < rank; k++) {
            out[offset + k] = Math.max(0, 1 / g.getReal(k, k) - 1);
        }
    }

    private ZMatrixRMaj load(Response response, int sample) {
        h.reshape(response.rx(), response.tx());
        response.copy(sample, h);
        return h;
    }

    private void formGram(ZMatrixRMaj channel, ZMatrixRMaj w, double noise) {
        hw.reshape(channel.numRows, w.numCols);
        CommonOps_ZDRM.mult(channel, w, hw);
        g.reshape(w.numCols, w.numCols);
        CommonOps_ZDRM.setIdentity(g);
        CommonOps_ZDRM.multAddTransA(1 / noise, 0, hw, hw, g);
    }

    private double smallDeterminant() {
        if (g.numRows == 1) {
            return g.getReal(0, 0);
        }
        return g.getReal(0, 0) * g.getReal(1, 1)
                - g.getReal(0, 1) * g.getReal(0, 1)
                - g.getImag(0, 1) * g.getImag(0, 1);
    }
}
