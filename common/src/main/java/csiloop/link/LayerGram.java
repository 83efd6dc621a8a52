package csiloop.link;

import csiloop.math.FloatMatrix;
import csiloop.radio.Response;
import org.ejml.data.ZMatrixRMaj;

/** {@link Lmmse}'s G for the samples of a {@link Response}, in arrays that are reused. One thread owns it. */
final class LayerGram {
    /** Layer by layer, with real and imaginary parts in turn. */
    private double[] received = new double[0];

    /** Row by row, the same. */
    private double[] g = new double[0];

    private int layers;

    void form(Response response, int sample, ZMatrixRMaj w, double noise) {
        reserve(response.rx(), w.numCols);
        response.times(sample, w, received);
        form(2 * response.rx(), noise);
    }

    /** From H W, in the first columns of a matrix. */
    void form(FloatMatrix hw, int columns, double noise) {
        reserve(hw.rows(), columns);
        for (int layer = 0, next = 0; layer < layers; layer++) {
            for (int row = 0; row < hw.rows(); row++) {
                received[next++] = hw.re()[hw.index(row, layer)];
                received[next++] = hw.im()[hw.index(row, layer)];
            }
        }
        form(2 * hw.rows(), noise);
    }

    private void reserve(int rx, int columns) {
        layers = columns;
        if (received.length < 2 * layers * rx || g.length < 2 * layers * layers) {
            received = new double[2 * layers * rx];
            g = new double[2 * layers * layers];
        }
    }

    private void form(int width, double noise) {
        double scale = 1 / noise;
        for (int i = 0; i < layers; i++) {
            for (int j = i; j < layers; j++) {
                double re = 0;
                double im = 0;
                for (int x = i * width, y = j * width, end = x + width; x != end; x += 2, y += 2) {
                    re += received[x] * received[y] + received[x + 1] * received[y + 1];
                    im += received[x] * received[y + 1] - received[x + 1] * received[y];
                }
                g[at(i, j)] = re * scale + (i == j ? 1 : 0);
                g[at(i, j) + 1] = im * scale;
            }
        }
    }

    /** Uses G up. */
    void writeSinr(int first, int count, double[] out, int offset) {
        if (layers == 1) {
            out[offset] = g[0] - 1;
        } else if (layers == 2) {
            double determinant = determinantOfTwo();
            for (int k = first; k != first + count; k++) {
                out[offset + k - first] = Math.max(0, determinant / g[at(1 - k, 1 - k)] - 1);
            }
        } else {
            sweep();
            for (int k = first; k != first + count; k++) {
                out[offset + k - first] = Math.max(0, -1 / g[at(k, k)] - 1);
            }
        }
    }

    /** Uses G up. */
    double determinant() {
        return layers == 2 ? determinantOfTwo() : sweep();
    }

    private double determinantOfTwo() {
        return g[0] * g[at(1, 1)] - g[2] * g[2] - g[3] * g[3];
    }

    /** Gauss-Jordan on the upper triangle alone, which ends as that of -G^-1. Returns the product of the pivots. */
    private double sweep() {
        double determinant = 1;
        for (int k = 0; k < layers; k++) {
            determinant *= g[at(k, k)];
            double reciprocal = 1 / g[at(k, k)];
            for (int i = 0; i < layers; i++) {
                if (i != k) {
                    eliminate(i, k, reciprocal);
                }
            }
            for (int i = 0; i < layers; i++) {
                int x = at(Math.min(i, k), Math.max(i, k));
                g[x] *= reciprocal;
                g[x + 1] *= reciprocal;
            }
            g[at(k, k)] = -reciprocal;
        }
        return determinant;
    }

    /** G[i][j] -= G[i][k] G[k][j] / G[k][k], for each j from i on but k. */
    private void eliminate(int i, int k, double reciprocal) {
        double re = re(i, k) * reciprocal;
        double im = im(i, k) * reciprocal;
        for (int j = i; j < layers; j++) {
            if (j != k) {
                g[at(i, j)] -= re * re(k, j) - im * im(k, j);
                g[at(i, j) + 1] -= re * im(k, j) + im * re(k, j);
            }
        }
    }

    private double re(int i, int j) {
        return g[i <= j ? at(i, j) : at(j, i)];
    }

    private double im(int i, int j) {
        return i <= j ? g[at(i, j) + 1] : -g[at(j, i) + 1];
    }

    private int at(int i, int j) {
        return 2 * (i * layers + j);
    }
}
