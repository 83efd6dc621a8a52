package csiloop.bs.cell;

import csiloop.math.Matrices;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.ejml.data.ZMatrixRMaj;
import org.ejml.dense.row.factory.LinearSolverFactory_ZDRM;
import org.ejml.interfaces.linsol.LinearSolverDense;

/**
 * A layer that was reported at rank r with the SINR s and the unit column c is taken for a receiver with the channel
 * sqrt(g) c^H, where g = r s. For K such columns C, the precoder is C B with B = (C^H C + L)^-1 and L = diag(K / g), and each of
 * its columns is scaled to the power 1 / K. Since C^H C B = I - L B, all SINRs follow from B alone. One thread owns it.
 */
final class RegularisedZeroForcing {
    /** A CQI of 0 counts as this gain, so that a retransmission still gets a precoder. */
    private static final double LEAST_GAIN = 1e-2;

    /** One layer that could be sent. */
    private static final class Layer {
        /** Its c, with real and imaginary parts in turn. */
        double[] column = {};

        double gain;
        double leakage;
        int user;

        /** The same for c^H times the column of this and each earlier layer. */
        final double[] gram;

        Layer(int number) {
            gram = new double[2 * (number + 1)];
        }
    }

    /** The first {@code firstLayers[users]} are in use. */
    private final List<Layer> layers = new ArrayList<>();

    private int[] firstLayers = {0};
    private int users;

    /** The layers that are served together, their B, and the power of each column of C B. */
    private final int[] served = new int[LayerPairing.MAX_LAYERS];

    private final ZMatrixRMaj b = new ZMatrixRMaj(served.length, served.length);
    private final double[] powers = new double[served.length];
    private final LinearSolverDense<ZMatrixRMaj> solver = LinearSolverFactory_ZDRM.lu(served.length);
    private int count;

    /** Takes all users out. */
    void clear() {
        users = 0;
    }

    /**
     * @param reported the user's precoder, of which so many first layers are sent
     * @param sinr linear, of each reported layer when the UE is served alone
     * @param leakage the share of other UEs' power that reaches a layer because the report is coarse or old
     */
    void add(ZMatrixRMaj reported, int sentLayers, double sinr, double leakage) {
        int first = firstLayers[users];
        for (int number = first; number < first + sentLayers; number++) {
            if (number == layers.size()) {
                layers.add(new Layer(number));
            }
            Layer layer = layers.get(number);
            layer.gain = Math.max(LEAST_GAIN, reported.numCols * sinr);
            layer.leakage = leakage;
            layer.user = users;
            takeColumn(reported, number - first, layer);
            for (int earlier = 0; earlier <= number; earlier++) {
                correlate(layer, earlier);
            }
        }
        firstLayers = firstLayers.length > users + 1 ? firstLayers : Arrays.copyOf(firstLayers, users + 2);
        firstLayers[++users] = first + sentLayers;
    }

    int layers(int user) {
        return firstLayers[user + 1] - firstLayers[user];
    }

    private static void takeColumn(ZMatrixRMaj reported, int column, Layer layer) {
        layer.column = layer.column.length == 2 * reported.numRows ? layer.column : new double[2 * reported.numRows];
        double scale = 1 / Math.sqrt(Matrices.columnPower(reported, column));
        for (int port = 0; port < reported.numRows; port++) {
            layer.column[2 * port] = reported.getReal(port, column) * scale;
            layer.column[2 * port + 1] = reported.getImag(port, column) * scale;
        }
    }

    private void correlate(Layer layer, int earlier) {
        double[] x = layer.column;
        double[] y = layers.get(earlier).column;
        double re = 0;
        double im = 0;
        for (int at = 0; at != x.length; at += 2) {
            re += x[at] * y[at] + x[at + 1] * y[at + 1];
            im += x[at] * y[at + 1] - x[at + 1] * y[at];
        }
        layer.gram[2 * earlier] = re;
        layer.gram[2 * earlier + 1] = im;
    }

    /** Writes, for each of the first users of a group if those are served together, the linear geometric mean over its layers. */
    void predictSinr(int[] group, int size, double[] sinr) {
        count = 0;
        for (int place = 0; place < size; place++) {
            serve(group[place]);
        }
        solve();
        for (int k = 0; k < count; k++) {
            powers[k] = columnPower(k);
        }
        for (int place = 0, k = 0; place < size; place++) {
            sinr[place] = 1;
            for (int end = k + layers(group[place]); k < end; k++) {
                sinr[place] *= layers(group[place]) == 1 ? layerSinr(k) : Math.sqrt(layerSinr(k));
            }
        }
    }

    private double layerSinr(int k) {
        Layer layer = layers.get(served[k]);
        double own = 1 - loading(k) * b.getReal(k, k);
        // In units of one layer's power. The CQI already counts what a UE's own layers do to each other.
        double others = layer.leakage * (count - layers(layer.user));
        for (int j = 0; j < count; j++) {
            others += layers.get(served[j]).user == layer.user ? 0 : loading(k) * loading(k) * power(k, j) / powers[j];
        }
        return own * own / powers[k] / (loading(k) + others);
    }

    /** For each user, if all are served. */
    List<ZMatrixRMaj> precoders() {
        count = 0;
        for (int user = 0; user < users; user++) {
            serve(user);
        }
        solve();
        List<ZMatrixRMaj> precoders = new ArrayList<>(users);
        for (int user = 0; user < users; user++) {
            ZMatrixRMaj w = new ZMatrixRMaj(layers.get(0).column.length / 2, layers(user));
            for (int column = 0; column < w.numCols; column++) {
                combine(firstLayers[user] + column, w, column);
            }
            precoders.add(w);
        }
        return precoders;
    }

    /** Column k of C B, scaled. */
    private void combine(int k, ZMatrixRMaj w, int column) {
        for (int j = 0; j < count; j++) {
            double[] c = layers.get(j).column;
            double re = b.getReal(j, k);
            double im = b.getImag(j, k);
            for (int at = 0, to = 2 * column; at != c.length; at += 2, to += 2 * w.numCols) {
                w.data[to] += c[at] * re - c[at + 1] * im;
                w.data[to + 1] += c[at] * im + c[at + 1] * re;
            }
        }
        double scale = 1 / Math.sqrt(count * Matrices.columnPower(w, column));
        for (int to = 2 * column; to < w.data.length; to += 2 * w.numCols) {
            w.data[to] *= scale;
            w.data[to + 1] *= scale;
        }
    }

    private void serve(int user) {
        for (int layer = firstLayers[user]; layer < firstLayers[user + 1]; layer++) {
            served[count++] = layer;
        }
    }

    private void solve() {
        b.reshape(count, count);
        for (int k = 0; k < count; k++) {
            for (int j = 0; j < count; j++) {
                double[] gram = layers.get(Math.max(served[k], served[j])).gram;
                int at = 2 * Math.min(served[k], served[j]);
                b.set(k, j, gram[at] + (k == j ? loading(k) : 0), served[k] < served[j] ? -gram[at + 1] : gram[at + 1]);
            }
        }
        if (count > 0 && solver.setA(b)) {
            solver.invert(b);
        }
    }

    private double loading(int k) {
        return count / layers.get(served[k]).gain;
    }

    private double power(int row, int column) {
        int at = b.getIndex(row, column);
        return b.data[at] * b.data[at] + b.data[at + 1] * b.data[at + 1];
    }

    /** Of a column of C B: the diagonal of B - B L B. */
    private double columnPower(int k) {
        double power = b.getReal(k, k);
        for (int other = 0; other < count; other++) {
            power -= loading(other) * power(other, k);
        }
        return Math.max(Double.MIN_NORMAL, power);
    }
}
