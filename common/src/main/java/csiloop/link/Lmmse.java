package csiloop.link;

import csiloop.api.Internal;
import csiloop.math.FloatMatrix;
import csiloop.math.Logs;
import csiloop.math.Matrices;
import csiloop.radio.Response;
import java.util.Arrays;
import org.ejml.data.ZMatrixRMaj;
import org.ejml.dense.row.CommonOps_ZDRM;

/**
 * The linear MMSE receiver for y = H W s + n, in double precision. With G = I + W^H H^H H W / N0, layer k has the
 * error variance [G^-1]_kk and the SINR 1 / [G^-1]_kk - 1. An instance reuses its matrices, so one thread owns it.
 */
public final class Lmmse {

    private final LayerGram gram = new LayerGram();
    private final EffectiveSinr effective = new EffectiveSinr();
    private double[] ofSample = {};

    /** Room to gather SINRs in, which each call empties. */
    @Internal
    public EffectiveSinr gathered() {
        effective.clear();
        return effective;
    }

    /** Room for so many numbers of one sample. */
    @Internal
    public double[] room(int count) {
        ofSample = ofSample.length < count ? new double[count] : ofSample;
        return ofSample;
    }

    /** The linear SINR of each layer, as the formula has it. */
    public double[] sinr(ZMatrixRMaj channel, ZMatrixRMaj w, double noise) {
        ZMatrixRMaj g = gram(channel, w, noise);
        CommonOps_ZDRM.invert(g);
        double[] sinr = new double[w.numCols];
        Arrays.setAll(sinr, k -> Math.max(0, 1 / g.getReal(k, k) - 1));
        return sinr;
    }

    /** The same at one frequency sample, with nothing allocated. It writes to {@code out} from {@code offset} on. */
    public void sinr(Response response, int sample, ZMatrixRMaj w, double noise, double[] out, int offset) {
        if (response.rx() == 2 && w.numCols == 1) {
            out[offset] = TwoAntennas.power(response.at(sample), w.data) / noise;
        } else if (response.rx() == 2 && w.numCols == 2) {
            TwoAntennas.sinrOfTwo(response.at(sample), w.data, noise, out, offset);
        } else {
            gram.form(response, sample, w, noise);
            gram.writeSinr(0, w.numCols, out, offset);
        }
    }

    /** The same for {@code count} layers from {@code first} on, given H W in the first {@code layers} columns of {@code hw}. */
    @Internal
    public void sinr(FloatMatrix hw, int layers, double noise, int first, int count, double[] out, int offset) {
        if (hw.rows() == 2 && layers > 2) {
            for (int k = 0; k < count; k++) {
                out[offset + k] = TwoAntennas.sinrAmongMany(hw, layers, noise, first + k);
            }
        } else {
            gram.form(hw, layers, noise);
            gram.writeSinr(first, count, out, offset);
        }
    }

    /** log2 det G: what a receiver that is not limited to be linear could carry, in bits per resource element. */
    public double capacityBits(ZMatrixRMaj channel, ZMatrixRMaj w, double noise) {
        return Logs.log2(CommonOps_ZDRM.det(gram(channel, w, noise)).real);
    }

    public double capacityBits(Response response, int sample, ZMatrixRMaj w, double noise) {
        gram.form(response, sample, w, noise);
        return Logs.log2(gram.determinant());
    }

    private ZMatrixRMaj gram(ZMatrixRMaj channel, ZMatrixRMaj w, double noise) {
        ZMatrixRMaj hw = Matrices.times(channel, w);
        ZMatrixRMaj g = CommonOps_ZDRM.identity(w.numCols);
        CommonOps_ZDRM.multAddTransA(1 / noise, 0, hw, hw, g);
        return g;
    }
}
