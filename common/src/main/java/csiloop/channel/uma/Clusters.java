package csiloop.channel.uma;

import csiloop.math.Draws;
import csiloop.math.Logs;
import csiloop.radio.Direction;
import csiloop.settings.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/** Draws the clusters and rays of one site and user (TR 38.901, 7.5 steps 5 to 9). Angles are in degrees. */
final class Clusters {
    private static final double[] OFFSETS = Table.load("cdl-ray-offsets").rows().stream()
            .mapToDouble(row -> row.number("offset"))
            .toArray();

    /** Some rays of a cluster, counted from 0, which come so many of its delay spreads late. */
    private record Part(double lateness, int[] rays) {}

    private static final List<Part> WHOLE =
            List.of(new Part(0, IntStream.range(0, OFFSETS.length).toArray()));

    /** Table 7.5-5, for the two strongest clusters. */
    private static final List<Part> SPLIT = List.of(
            new Part(0, new int[] {0, 1, 2, 3, 4, 5, 6, 7, 18, 19}),
            new Part(1.28, new int[] {8, 9, 10, 11, 16, 17}),
            new Part(2.56, new int[] {12, 13, 14, 15}));

    private static final double WEAKEST_DB = -25;

    /** One of the four angles: its centre in each cluster, and the spread of a cluster's rays. */
    private record Angle(double[] centres, double raySpread) {}

    private final Condition condition;
    private final LargeScale scale;
    private final Sight sight;
    private final Draws draws;
    private final boolean hasDirect;
    private final double directPower;
    private final double[] delaysS;
    private final double[] powers;

    private Clusters(Condition condition, LargeScale scale, Sight sight, Draws draws) {
        this.condition = condition;
        this.scale = scale;
        this.sight = sight;
        this.draws = draws;
        hasDirect = condition.name() == Condition.Name.LOS;
        directPower = 1 / (1 + Logs.fromDb(-scale.riceDb()));
        double ratio = condition.get("delay_ratio");
        double[] drawn = new double[(int) condition.get("clusters")];
        Arrays.setAll(drawn, cluster -> -ratio * scale.delaySpreadS() * StrictMath.log(draws.uniform()));
        Arrays.sort(drawn);
        double[] weights = new double[drawn.length];
        Arrays.setAll(
                weights,
                cluster -> StrictMath.exp((drawn[0] - drawn[cluster]) * (ratio - 1) / (ratio * scale.delaySpreadS()))
                        * Logs.fromDb(condition.get("cluster_shadow_db") * draws.normal()));
        double sum = Arrays.stream(weights).sum();
        powers = Arrays.stream(weights)
                .map(weight -> weight * (1 - directPower) / sum)
                .toArray();
        double stretch = byRice(0.7705, -0.0433, 0.0002, 0.000017);
        delaysS = Arrays.stream(drawn)
                .map(delayS -> (delayS - drawn[0]) / stretch)
                .toArray();
    }

    static List<Ray> draw(Condition condition, LargeScale scale, Sight sight, Draws draws) {
        return new Clusters(condition, scale, sight, draws).rays();
    }

    /** A cubic in the Rice factor, which keeps a spread right beside the direct ray. */
    private double byRice(double constant, double linear, double square, double cube) {
        double db = scale.riceDb();
        return hasDirect ? constant + db * (linear + db * (square + db * cube)) : 1;
    }

    private List<Ray> rays() {
        double azimuthScale = 0.7 * condition.get("scale_azimuth") * byRice(1.1035, -0.028, -0.002, 0.0001);
        double zenithScale = condition.get("scale_zenith") * byRice(1.3086, 0.0339, -0.0077, 0.0002);
        DoubleUnaryOperator wrappedNormal = weakness -> Math.sqrt(weakness) / azimuthScale;
        DoubleUnaryOperator laplacian = weakness -> weakness / zenithScale;
        Direction departure = sight.departure();
        Direction arrival = sight.arrival();
        double zod = StrictMath.toDegrees(departure.zenithRad()) + sight.zenithShiftDeg(condition.logGhz());
        double zoa = condition.name() == Condition.Name.O2I ? 90 : StrictMath.toDegrees(arrival.zenithRad());
        List<Angle> angles = List.of(
                angle(
                        StrictMath.toDegrees(departure.azimuthRad()),
                        scale.asd(),
                        wrappedNormal,
                        condition.get("c_ASD_deg")),
                angle(zod, scale.zsd(), laplacian, 0.375 * StrictMath.pow(10, sight.meanLogZsd())),
                angle(
                        StrictMath.toDegrees(arrival.azimuthRad()),
                        scale.asa(),
                        wrappedNormal,
                        condition.get("c_ASA_deg")),
                angle(zoa, scale.zsa(), laplacian, condition.get("c_ZSA_deg")));
        double[] rising = Arrays.stream(powers).sorted().toArray();
        double weakest = rising[rising.length - 1] * Logs.fromDb(WEAKEST_DB);
        List<Ray> rays = new ArrayList<>(powers.length * OFFSETS.length + 1);
        for (int cluster = 0; cluster < powers.length; cluster++) {
            if (powers[cluster] >= weakest) {
                for (Part part : powers[cluster] >= rising[rising.length - 2] ? SPLIT : WHOLE) {
                    addRays(cluster, part, angles, rays);
                }
            }
        }
        if (hasDirect) {
            rays.add(Ray.along(sight, directPower));
        }
        return rays;
    }

    /** The weaker a cluster, the further it lies from the centre: {@code reach} gives that in spreads, from ln(most power / its power). */
    private Angle angle(double centre, double spread, DoubleUnaryOperator reach, double raySpread) {
        double[] withDirect = powers.clone();
        withDirect[0] += directPower;
        double most = Arrays.stream(withDirect).max().orElseThrow();
        double[] offsets = Arrays.stream(withDirect)
                .map(power -> spread
                        * ((draws.chance(0.5) ? 1 : -1) * reach.applyAsDouble(StrictMath.log(most / power))
                                + draws.normal() / 7))
                .toArray();
        double base = hasDirect ? centre - offsets[0] : centre;
        return new Angle(Arrays.stream(offsets).map(offset -> base + offset).toArray(), raySpread);
    }

    private void addRays(int cluster, Part part, List<Angle> angles, List<Ray> rays) {
        double delayS = delaysS[cluster] + part.lateness * 1e-9 * Math.max(0.25, condition.get("c_DS_ns"));
        double[][] radians = new double[angles.size()][part.rays.length];
        for (int kind = 0; kind < radians.length; kind++) {
            Angle angle = angles.get(kind);
            int[] order = draws.permutation(part.rays.length);
            Arrays.setAll(radians[kind], ray -> {
                double degrees = angle.centres[cluster] + angle.raySpread * OFFSETS[part.rays[order[ray]]];
                return StrictMath.toRadians(degrees - 360 * Math.rint(degrees / 360));
            });
        }
        double meanXprDb = condition.get("mean_XPR_db");
        double deviationDb = condition.get("dev_XPR_db");
        for (int ray = 0; ray < part.rays.length; ray++) {
            rays.add(new Ray(
                    delayS,
                    powers[cluster] / OFFSETS.length,
                    new Direction(radians[0][ray], Math.abs(radians[1][ray])),
                    new Direction(radians[2][ray], Math.abs(radians[3][ray])),
                    Logs.fromDb(-meanXprDb - deviationDb * draws.normal()),
                    false));
        }
    }
}
