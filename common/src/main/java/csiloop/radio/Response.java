package csiloop.radio;

import csiloop.math.FloatMatrix;
import csiloop.math.Matrices;
import java.util.Arrays;
import java.util.List;
import org.ejml.data.ZMatrixRMaj;

/** A link's channel at one instant: the receive x transmit matrix H at each frequency sample. Mutable, and reused. */
public final class Response {
    private final int rx;
    private final int tx;
    private final FloatMatrix values;
    private final FloatMatrix[] bySample;

    public Response(int samples, int rx, int tx) {
        this.rx = rx;
        this.tx = tx;
        values = FloatMatrix.zeros(samples, rx * tx);
        bySample = new FloatMatrix[samples];
        Arrays.setAll(bySample, sample -> values.view(sample, 0, rx, tx, tx));
    }

    /** One sample for each matrix, rounded to float. */
    public static Response of(List<ZMatrixRMaj> matrices) {
        Response response = new Response(matrices.size(), matrices.get(0).numRows, matrices.get(0).numCols);
        for (int sample = 0; sample < matrices.size(); sample++) {
            double[] data = matrices.get(sample).data;
            for (int pair = 0; pair < response.rx * response.tx; pair++) {
                response.values.set(sample, pair, data[2 * pair], data[2 * pair + 1]);
            }
        }
        return response;
    }

    public int samples() {
        return bySample.length;
    }

    public int rx() {
        return rx;
    }

    public int tx() {
        return tx;
    }

    /** All of it: a row for each sample, with H[r][t] in column r * tx + t. */
    public FloatMatrix values() {
        return values;
    }

    /** H at one sample, as a view whose rows are not padded. */
    public FloatMatrix at(int sample) {
        return bySample[sample];
    }

    /** The matrices of a band on top of each other. For the result A, A^H A is the band's sum of H^H H. */
    public ZMatrixRMaj stacked(Band band) {
        ZMatrixRMaj stack = new ZMatrixRMaj(band.samples() * rx, tx);
        for (int i = 0; i < band.samples(); i++) {
            copy(band.first() + i, stack.data, 2 * i * rx * tx);
        }
        return stack;
    }

    /** Overwrites {@code out}, which is rx x layers, with H W at one sample. It spares the copy that EJML would need. */
    public void times(int sample, ZMatrixRMaj w, ZMatrixRMaj out) {
        float[] hRe = values.re();
        float[] hIm = values.im();
        int layers = w.numCols;
        for (int r = 0; r < rx; r++) {
            int row = values.index(sample, r * tx);
            for (int layer = 0; layer < layers; layer++) {
                double re = 0;
                double im = 0;
                for (int t = 0, at = 2 * layer; t < tx; t++, at += 2 * layers) {
                    re += hRe[row + t] * w.data[at] - hIm[row + t] * w.data[at + 1];
                    im += hRe[row + t] * w.data[at + 1] + hIm[row + t] * w.data[at];
                }
                out.set(r, layer, re, im);
            }
        }
    }

    /** The mean of |H[r][t]|^2 over samples and antenna pairs. */
    public double meanPower() {
        return Matrices.power(stacked(new Band(0, samples()))) / (samples() * rx * tx);
    }

    private void copy(int sample, double[] out, int offset) {
        int first = values.index(sample, 0);
        for (int pair = 0; pair < rx * tx; pair++) {
            out[offset + 2 * pair] = values.re()[first + pair];
            out[offset + 2 * pair + 1] = values.im()[first + pair];
        }
    }
}
