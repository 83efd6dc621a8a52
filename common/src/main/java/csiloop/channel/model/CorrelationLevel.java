package csiloop.channel.model;

import csiloop.math.HermitianEigen;
import csiloop.radio.AntennaArray;
import csiloop.settings.Names;
import csiloop.settings.Section;
import csiloop.settings.Table;
import java.util.List;
import java.util.Map;
import org.ejml.data.ZMatrixRMaj;

/**
 * The antenna correlation of TS 36.101, B.2.3 for linear arrays and B.2.3A for cross-polarised ones. A panel has
 * the Kronecker product of its columns' and its rows' correlation, as in TS 38.101-4, B.2.3.2.
 */
final class CorrelationLevel {
    private static final String KEY = "correlation";

    /** The a of (R + a I) / (1 + a), by which the standard keeps its rounded matrices positive. Sizes are tx x rx. */
    private static final Map<String, Double> REGULARISATION = Map.of(
            "ula 4x2 high", 1e-4,
            "ula 2x4 medium", 1e-4,
            "ula 4x4 high", 1.2e-4,
            "ula 4x4 medium", 1.2e-4,
            "cross-polar 8x2 high", 1e-4);

    interface Entries {
        double at(int row, int column);
    }

    private CorrelationLevel() {}

    /**
     * The square root of the covariance of a tap's entries. H[r][t] is at r * tx + t, as in {@link Response}, where the
     * standard stacks it at t * rx + r.
     */
    static ZMatrixRMaj readColouring(Section settings, AntennaArray bs, int rx) {
        int tx = bs.size();
        Table.Row level = readLevel(settings, bs.shape(), rx);
        boolean crossPolar = bs.shape() == AntennaArray.Shape.CROSS_POLAR;
        int txPlaces = crossPolar ? tx / 2 : tx;
        int rxPlaces = crossPolar ? rx / 2 : rx;
        // R is a permuted Kronecker product, so its root is the same product of the factors' roots.
        int rows = bs.rows();
        ZMatrixRMaj across = root(line(txPlaces / rows, level.number("alpha")));
        ZMatrixRMaj up = root(line(rows, level.number("alpha")));
        ZMatrixRMaj receive = root(line(rxPlaces, level.number("beta")));
        ZMatrixRMaj slants = root(slants(crossPolar ? level.number("gamma") : 0));
        ZMatrixRMaj colouring = real(rx * tx, (i, k) -> {
            int slantsI = 2 * (i % tx / txPlaces) + i / tx / rxPlaces;
            int slantsK = 2 * (k % tx / txPlaces) + k / tx / rxPlaces;
            return across.getReal(i % txPlaces / rows, k % txPlaces / rows)
                    * up.getReal(i % rows, k % rows)
                    * receive.getReal(i / tx % rxPlaces, k / tx % rxPlaces)
                    * slants.getReal(slantsI, slantsK);
        });
        Double a = REGULARISATION.get(level.text("array") + " " + tx + "x" + rx + " " + level.text("level"));
        return a == null
                ? colouring
                : HermitianEigen.of(colouring).map(value -> Math.sqrt((value * value + a) / (1 + a)));
    }

    private static Table.Row readLevel(Section settings, AntennaArray.Shape shape, int rx) {
        String array = Names.of(shape);
        List<Table.Row> levels = Table.load("correlation-levels").where("array", array);
        if (levels.isEmpty()) {
            throw settings.refuse(
                    KEY, "TS 36.101 has no levels for bs.array: " + array + "; use ula or cross-polar, or a CDL model");
        }
        if (shape == AntennaArray.Shape.CROSS_POLAR && rx % 2 != 0) {
            throw settings.refuse(
                    KEY,
                    "the cross-polar levels of TS 36.101 need an even ue.antennas, not " + rx
                            + "; change it, or use bs.array: ula");
        }
        List<String> names = levels.stream().map(row -> row.text("level")).toList();
        String name = settings.name(KEY, names.get(0));
        if (!names.contains(name)) {
            throw settings.refuse(
                    KEY,
                    "TS 36.101 has no level '" + name + "' for bs.array: " + array + ". " + Names.choices(name, names));
        }
        return levels.get(names.indexOf(name));
    }

    /** R[i][k] = ends^(((i - k) / (size - 1))^2). */
    private static ZMatrixRMaj line(int size, double ends) {
        return real(size, (i, k) -> i == k ? 1 : StrictMath.pow(ends, StrictMath.pow((i - k) / (size - 1.0), 2)));
    }

    /** Index 2 p + q is BS slant p and UE slant q. The BS's slants correlate by -gamma at q = 0, and +gamma at q = 1. */
    private static ZMatrixRMaj slants(double gamma) {
        return real(4, (i, k) -> {
            if (i % 2 != k % 2) {
                return 0;
            }
            double acrossSlants = i % 2 == 0 ? -gamma : gamma;
            return i == k ? 1 : acrossSlants;
        });
    }

    static ZMatrixRMaj root(ZMatrixRMaj correlation) {
        return HermitianEigen.of(correlation).map(value -> Math.sqrt(Math.max(value, 0)));
    }

    static ZMatrixRMaj real(int size, Entries entry) {
        ZMatrixRMaj matrix = new ZMatrixRMaj(size, size);
        for (int i = 0; i < size; i++) {
            for (int k = 0; k < size; k++) {
                matrix.setReal(i, k, entry.at(i, k));
            }
        }
        return matrix;
    }
}
