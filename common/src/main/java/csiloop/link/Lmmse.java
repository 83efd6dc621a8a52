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

    private final ZMatrixRMaj hw = new ZMatrixRMaj(1, 1);
    private final ZMatrixRMaj g = new ZMatrixRMaj(1, 1);

    /** The linear SINR of each layer. */
    public double[] sinr(ZMatrixRMaj channel, ZMatrixRMaj w, double noise) {
        double[] sinr = new double[w.numCols];
        formGram(channel, w, noise);
        writeSinr(sinr, 0);
        return sinr;
    }

    /** Writes the linear SINR of each layer at one frequency sample to {@code out}, from {@code offset} on. */
    public void sinr(Response response, int sample, ZMatrixRMaj w, double noise, double[] out, int offset) {
        formGram(response, sample, w, noise);
        writeSinr(out, offset);
    }

    /** log2 det G: what a receiver that is not limited to be linear could carry, in bits per resource element. */
    public double capacityBits(ZMatrixRMaj channel, ZMatrixRMaj w, double noise) {
        formGram(channel, w, noise);
        return log2Determinant();
    }

    public double capacityBits(Response response, int sample, ZMatrixRMaj w, double noise) {
        formGram(response, sample, w, noise);
        return log2Determinant();
    }

    private double log2Determinant() {
        return Logs.log2(g.numRows <= 2 ? smallDeterminant() : CommonOps_ZDRM.det(g).real);
    }

    private void writeSinr(double[] out, int offset) {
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

    private void formGram(Response response, int sample, ZMatrixRMaj w, double noise) {
        hw.reshape(response.rx(), w.numCols);
        response.times(sample, w, hw);
        formGram(noise);
    }

    private void formGram(ZMatrixRMaj channel, ZMatrixRMaj w, double noise) {
        hw.reshape(channel.numRows, w.numCols);
        CommonOps_ZDRM.mult(channel, w, hw);
        formGram(noise);
    }

    private void formGram(double noise) {
        g.reshape(hw.numCols, hw.numCols);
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
