package csiloop.bs.cell;

import csiloop.math.Matrices;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.ZMatrixRMaj;
import org.ejml.dense.row.CommonOps_ZDRM;

/**
 * A layer that was reported at rank r with the SINR s and the unit column c is taken for a receiver with the channel
 * sqrt(g) c^H, where g = r s. For K such columns C, the precoder is C B with B = (C^H C + L)^-1 and L = diag(K / g), and each of
 * its columns is scaled to the power 1 / K. Since C^H C B = I - L B, all SINRs follow from B alone.
 */
final class RegularisedZeroForcing {
    /** A CQI of 0 counts as this gain, so that a retransmission still gets a precoder. */
    private static final double LEAST_GAIN = 1e-2;

    /**
     * @param reported its precoder, of which so many first layers are sent
     * @param sinr linear, of each reported layer when the UE is served alone
     * @param leakage the share of other UEs' power that reaches a layer because the report is coarse or old
     */
    record User(ZMatrixRMaj reported, int layers, double sinr, double leakage) {}

    private final List<User> users;
    private final int[] firstColumns;
    private final ZMatrixRMaj columns;
    private final ZMatrixRMaj gram;

    /** Some users' layers: for each its user's place among them, its column, and its g. */
    private record Solution(int[] owners, int[] columns, double[] gains, ZMatrixRMaj b) {
        double loading(int layer) {
            return gains.length / gains[layer];
        }

        double power(int row, int column) {
            int at = b.getIndex(row, column);
            return b.data[at] * b.data[at] + b.data[at + 1] * b.data[at + 1];
        }

        /** Of a column of C B: the diagonal of B - B L B. */
        double columnPower(int layer) {
            double power = b.getReal(layer, layer);
            for (int other = 0; other < gains.length; other++) {
                power -= loading(other) * power(other, layer);
            }
            return Math.max(Double.MIN_NORMAL, power);
        }
    }

    RegularisedZeroForcing(List<User> users) {
        this.users = users;
        firstColumns = new int[users.size()];
        List<ZMatrixRMaj> units = new ArrayList<>();
        for (int user = 0; user < users.size(); user++) {
            firstColumns[user] = units.size();
            for (int layer = 0; layer < users.get(user).layers; layer++) {
                ZMatrixRMaj column = Matrices.column(users.get(user).reported, layer);
                units.add(Matrices.scaled(column, 1 / Math.sqrt(Matrices.power(column))));
            }
        }
        columns = units.isEmpty() ? new ZMatrixRMaj(0, 0) : Matrices.sideBySide(units);
        gram = Matrices.adjointTimes(columns, columns);
    }

    /** For each of these users, if they are served together: the geometric mean over its layers, linear. */
    double[] predictedSinr(List<Integer> group) {
        Solution s = solve(group);
        int count = s.gains.length;
        double[] powers = new double[count];
        Arrays.setAll(powers, s::columnPower);
        double[] sinr = new double[group.size()];
        Arrays.fill(sinr, 1);
        for (int k = 0; k < count; k++) {
            User user = users.get(group.get(s.owners[k]));
            double own = 1 - s.loading(k) * s.b.getReal(k, k);
            // In units of one layer's power. The CQI already counts what a UE's own layers do to each other.
            double others = user.leakage * (count - user.layers);
            for (int j = 0; j < count; j++) {
                others += s.owners[j] == s.owners[k] ? 0 : s.loading(k) * s.loading(k) * s.power(k, j) / powers[j];
            }
            double ofLayer = own * own / powers[k] / (s.loading(k) + others);
            sinr[s.owners[k]] *= user.layers == 1 ? ofLayer : Math.sqrt(ofLayer);
        }
        return sinr;
    }

    /** For each user, if all are served. */
    List<ZMatrixRMaj> precoders() {
        ZMatrixRMaj w = Matrices.times(
                columns, solve(IntStream.range(0, users.size()).boxed().toList()).b);
        return IntStream.range(0, users.size())
                .mapToObj(user -> Matrices.sideBySide(IntStream.range(0, users.get(user).layers)
                        .mapToObj(layer -> Matrices.column(w, firstColumns[user] + layer))
                        .map(column -> Matrices.scaled(column, 1 / Math.sqrt(w.numCols * Matrices.power(column))))
                        .toList()))
                .toList();
    }

    private Solution solve(List<Integer> group) {
        int count = group.stream().mapToInt(user -> users.get(user).layers).sum();
        Solution s = new Solution(new int[count], new int[count], new double[count], new ZMatrixRMaj(count, count));
        for (int place = 0, k = 0; place < group.size(); place++) {
            User user = users.get(group.get(place));
            for (int layer = 0; layer < user.layers; layer++, k++) {
                s.owners[k] = place;
                s.columns[k] = firstColumns[group.get(place)] + layer;
                s.gains[k] = Math.max(LEAST_GAIN, user.reported.numCols * user.sinr);
            }
        }
        for (int k = 0; k < count; k++) {
            for (int j = 0; j < count; j++) {
                s.b.set(
                        k,
                        j,
                        gram.getReal(s.columns[k], s.columns[j]) + (k == j ? s.loading(k) : 0),
                        gram.getImag(s.columns[k], s.columns[j]));
            }
        }
        if (count > 0) {
            CommonOps_ZDRM.invert(s.b);
        }
        return s;
    }
}
