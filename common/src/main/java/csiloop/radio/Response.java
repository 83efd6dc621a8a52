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

    /** Copies H at one sample into an rx x tx matrix. */
    public void copy(int sample, ZMatrixRMaj out) {
        copy(sample, out.data, 0);
    }

    /** The matrices of a band on top of each other. For the result A, A^H A is the band's sum of H^H H. */
    public ZMatrixRMaj stacked(Band band) {
        ZMatrixRMaj stack = new ZMatrixRMaj(band.samples() * rx, tx);
        for (int i = 0; i < band.samples(); i++) {
            copy(band.first() + i, stack.data, 2 * i * rx * tx);
        }
        return stack;
    }

    /** |H W|_F^2 at one sample. */
    public double receivedPower(int sample, ZMatrixRMaj w) {
        double power = 0;
        for (int r = 0; r < rx; r++) {
            int row = values.index(sample, r * tx);
            for (int layer = 0; layer < w.numCols; layer++) {
                double re = 0;
                double im = 0;
                for (int t = 0; t < tx; t++) {
                    int at = 2 * (t * w.numCols + layer);
                    re += values.re()[row + t] * w.data[at] - values.im()[row + t] * w.data[at + 1];
                    im += values.re()[row + t] * w.data[at + 1] + values.im()[row + t] * w.data[at];
                }
                power += re * re + im * im;
            }
        }
        return power;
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
