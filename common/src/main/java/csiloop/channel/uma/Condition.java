package csiloop.channel.uma;

import csiloop.settings.Names;
import csiloop.settings.Table;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.ejml.data.ZMatrixRMaj;
import org.ejml.dense.row.CommonOps_ZDRM;
import org.ejml.dense.row.factory.DecompositionFactory_ZDRM;
import org.ejml.interfaces.decomposition.CholeskyDecomposition_F64;

/**
 * The table of one condition of a link at one carrier (TR 38.901, table 7.5-6).
 *
 * @param root the lower Cholesky factor of the correlations, in the order of {@link Parameter}
 */
record Condition(Name name, Map<String, Double> values, ZMatrixRMaj root, double logGhz) {
    /** Outdoors with a line of sight and without, and from outdoors to indoors. */
    enum Name {
        LOS,
        NLOS,
        O2I
    }

    /** The large-scale parameters: shadowing, Rice factor, delay spread, and the four angular spreads. */
    enum Parameter {
        SF,
        K,
        DS,
        ASD,
        ASA,
        ZSD,
        ZSA
    }

    /** In the order of their names. */
    static List<Condition> all(double frequencyHz) {
        double logGhz = StrictMath.log10(Math.max(6, frequencyHz / 1e9));
        return Arrays.stream(Name.values()).map(name -> load(name, logGhz)).toList();
    }

    /** An empty cell belongs to the Rice factor of a link that has none, which then correlates with nothing. */
    private static Condition load(Name name, double logGhz) {
        String column = Names.of(name);
        Map<String, Double> values = new HashMap<>();
        for (Table.Row row : Table.load("uma-parameters").rows()) {
            if (!row.text(column + "_a").isEmpty()) {
                values.put(row.text("parameter"), row.number(column + "_a") + logGhz * row.number(column + "_b"));
            }
        }
        ZMatrixRMaj correlation = CommonOps_ZDRM.identity(Parameter.values().length);
        for (Table.Row row : Table.load("uma-correlation").rows()) {
            int[] pair = Arrays.stream(row.text("pair").split("_", -1))
                    .map(Parameter::valueOf)
                    .mapToInt(List.of(Parameter.values())::indexOf)
                    .toArray();
            if (!row.text(column).isEmpty()) {
                correlation.setReal(pair[0], pair[1], row.number(column));
                correlation.setReal(pair[1], pair[0], row.number(column));
            }
        }
        CholeskyDecomposition_F64<ZMatrixRMaj> cholesky = DecompositionFactory_ZDRM.chol(correlation.numRows, true);
        if (!cholesky.decompose(correlation)) {
            throw new IllegalStateException("the correlations of " + column + " are not positive definite");
        }
        return new Condition(name, values, cholesky.getT(null), logGhz);
    }

    double get(String parameter) {
        return Objects.requireNonNull(values.get(parameter), parameter);
    }

    boolean has(Parameter parameter) {
        return parameter != Parameter.K || name == Name.LOS;
    }
}
