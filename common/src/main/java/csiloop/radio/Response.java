package csiloop.radio;

import csiloop.api.Internal;
import csiloop.math.FloatMatrix;
import csiloop.math.Kernels;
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

    /** The samples of responses of one shape, one after the other. */
    @Internal
    public static Response joined(List<Response> parts) {
        Response first = parts.get(0);
        Response all = new Response(parts.size() * first.samples(), first.rx, first.tx);
        int length = first.values.re().length;
        for (int part = 0; part < parts.size(); part++) {
            System.arraycopy(parts.get(part).values.re(), 0, all.values.re(), part * length, length);
            System.arraycopy(parts.get(part).values.im(), 0, all.values.im(), part * length, length);
        }
        return all;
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
            int first = values.index(band.first() + i, 0);
            for (int pair = 0, at = 2 * i * rx * tx; pair < rx * tx; pair++, at += 2) {
                stack.data[at] = values.re()[first + pair];
                stack.data[at + 1] = values.im()[first + pair];
            }
        }
        return stack;
    }

    /** Writes H W at one sample: layer by layer, with real and imaginary parts in turn. */
    public void times(int sample, ZMatrixRMaj w, double[] out) {
        float[] hRe = values.re();
        float[] hIm = values.im();
        double[] weights = w.data;
        int step = 2 * w.numCols;
        int next = 0;
        for (int column = 0; column != step; column += 2) {
            for (int x = values.index(sample, 0), last = x + rx * tx; x != last; ) {
                double re = 0;
                double im = 0;
                for (int at = column, end = column + tx * step; at != end; at += step, x++) {
                    re += hRe[x] * weights[at] - hIm[x] * weights[at + 1];
                    im += hRe[x] * weights[at + 1] + hIm[x] * weights[at];
                }
                out[next++] = re;
                out[next++] = im;
            }
        }
    }

    /** {@link #meanPower()} in single precision, where the kernels can take it. */
    @Internal
    public double meanPower(Kernels kernels) {
        return values.stride() == rx * tx ? (double) kernels.power(values) / (samples() * rx * tx) : meanPower();
    }

    /** The mean of |H[r][t]|^2 over samples and antenna pairs. */
    public double meanPower() {
        float[] re = values.re();
        float[] im = values.im();
        double ofRe = 0;
        double ofIm = 0;
        for (int sample = 0; sample < samples(); sample++) {
            for (int at = values.index(sample, 0), end = at + rx * tx; at != end; at++) {
                ofRe += (double) re[at] * re[at];
                ofIm += (double) im[at] * im[at];
            }
        }
        return (ofRe + ofIm) / (samples() * rx * tx);
    }
}
