package csiloop.channel.uma;

import csiloop.channel.Propagation;
import csiloop.channel.uma.Condition.Parameter;
import csiloop.math.Draws;
import csiloop.math.RandomKey;
import java.util.List;
import java.util.function.ToDoubleFunction;

/**
 * The large-scale parameters of one site and user, which its sectors share (TR 38.901, 7.5 step 4). Spreads of angles are in degrees.
 *
 * @param shadowingDb positive for more received power
 * @param riceDb minus infinity without a line of sight
 */
record LargeScale(
        double shadowingDb, double riceDb, double delaySpreadS, double asd, double asa, double zsd, double zsa) {
    /** The plane waves of each map. Their sum has a kurtosis of 3 - 1.5 / this. */
    private static final int WAVES = 40;

    private static final double MAX_AZIMUTH_SPREAD = 104;
    private static final double MAX_ZENITH_SPREAD = 52;

    static LargeScale draw(RandomKey key, Propagation.Spot spot, int floor, Condition condition, Sight sight) {
        List<Parameter> parameters = List.of(Parameter.values());
        double[] independent = parameters.stream()
                .mapToDouble(each -> map(key, spot, floor, condition, each))
                .toArray();
        ToDoubleFunction<Parameter> normal = parameter -> {
            double sum = 0;
            for (int column = 0; column < independent.length; column++) {
                sum += condition.root().getReal(parameters.indexOf(parameter), column) * independent[column];
            }
            return sum;
        };
        ToDoubleFunction<Parameter> spread = parameter -> StrictMath.pow(
                10,
                condition.get("mean_" + parameter)
                        + condition.get("dev_" + parameter) * normal.applyAsDouble(parameter));
        return new LargeScale(
                condition.get("dev_SF_db") * normal.applyAsDouble(Parameter.SF),
                condition.has(Parameter.K)
                        ? condition.get("mean_K_db") + condition.get("dev_K_db") * normal.applyAsDouble(Parameter.K)
                        : Double.NEGATIVE_INFINITY,
                spread.applyAsDouble(Parameter.DS),
                Math.min(MAX_AZIMUTH_SPREAD, spread.applyAsDouble(Parameter.ASD)),
                Math.min(MAX_AZIMUTH_SPREAD, spread.applyAsDouble(Parameter.ASA)),
                Math.min(
                        MAX_ZENITH_SPREAD,
                        StrictMath.pow(
                                10,
                                sight.meanLogZsd() + sight.deviationOfLogZsd() * normal.applyAsDouble(Parameter.ZSD))),
                Math.min(MAX_ZENITH_SPREAD, spread.applyAsDouble(Parameter.ZSA)));
    }

    /** The shadowing of {@link #draw} alone. It comes first, so the others do not touch it. */
    static double shadowingDb(RandomKey key, Propagation.Spot spot, int floor, Condition condition) {
        return condition.get("dev_SF_db") * map(key, spot, floor, condition, Parameter.SF);
    }

    /**
     * A unit normal that is a function of the place, so that any process can evaluate it for any user. It is a sum of plane waves
     * whose wavenumbers k have the distribution 1 - 1 / sqrt(1 + (k d)^2), which gives the correlation exp(-distance / d).
     */
    private static double map(
            RandomKey key, Propagation.Spot spot, int floor, Condition condition, Parameter parameter) {
        if (!condition.has(parameter)) {
            return 0;
        }
        Draws draws = key.draws("uma-map-" + condition.name() + parameter, spot.site(), floor);
        double distanceM = condition.get("distance_" + parameter + "_m");
        double sum = 0;
        for (int wave = 0; wave < WAVES; wave++) {
            double above = (wave + draws.uniform()) / WAVES;
            double wavenumber = Math.sqrt(1 / (above * above) - 1) / distanceM;
            // Two normals point in a uniform direction.
            double x = draws.normal();
            double y = draws.normal();
            double along = (x * spot.xM() + y * spot.yM()) / Math.sqrt(x * x + y * y);
            sum += StrictMath.cos(wavenumber * along + draws.uniform(-Math.PI, Math.PI));
        }
        return Math.sqrt(2.0 / WAVES) * sum;
    }
}
