package csiloop.channel.uma;

import csiloop.channel.Fading;
import csiloop.channel.Propagation;
import csiloop.math.Draws;
import csiloop.math.Kernels;
import csiloop.math.RandomKey;
import csiloop.radio.Carrier;
import java.util.List;

/**
 * The urban macro cell with all its settings.
 *
 * @param fades false for the calibration of TR 38.901 7.8.1, whose only ray is the straight line
 * @param radiusM of a single cell, which has no layout to place its users
 */
record UmaModel(
        Carrier carrier, Antennas antennas, Users users, List<Condition> conditions, boolean fades, double radiusM)
        implements Propagation {
    static final double MIN_DISTANCE_M = 35;

    /** Most links have 12 clusters of 20. */
    private static final int USUAL_RAYS = 240;

    /** In a single cell, a user stands anywhere in the 120 degrees before the panel. */
    @Override
    public Fading link(RandomKey key, int link, Kernels kernels) {
        Draws draws = key.draws("uma-spot", link);
        double distanceM = Math.sqrt(draws.uniform(MIN_DISTANCE_M * MIN_DISTANCE_M, radiusM * radiusM));
        double azimuthRad = draws.uniform(-Math.PI / 3, Math.PI / 3);
        Spot spot = new Spot(link, 0, distanceM * StrictMath.cos(azimuthRad), distanceM * StrictMath.sin(azimuthRad));
        return links(key, spot, List.of(0.0)).get(0).fading(kernels);
    }

    @Override
    public List<Link> links(RandomKey key, Spot spot, List<Double> bearingsRad) {
        Users.User user = users.draw(key, spot.user());
        Sight sight = Sight.draw(key, spot, user);
        double pathGainDb = LargeScale.shadowingDb(key, spot, user.floor(), condition(user, sight))
                - sight.pathLossDb(carrier.frequencyHz() / 1e9)
                - user.penetrationDb();
        List<Ray> rays = rays(key, spot);
        return bearingsRad.stream()
                .<Link>map(bearingRad ->
                        new UmaLink(this, key, spot, bearingRad, antennas.gain(rays, bearingRad), pathGainDb))
                .toList();
    }

    List<Ray> rays(RandomKey key, Spot spot) {
        Users.User user = users.draw(key, spot.user());
        Sight sight = Sight.draw(key, spot, user);
        if (!fades) {
            return List.of(Ray.along(sight, 1));
        }
        Condition condition = condition(user, sight);
        return Clusters.draw(
                condition,
                LargeScale.draw(key, spot, user.floor(), condition, sight),
                sight,
                key.draws("uma-clusters", spot.user(), spot.site()));
    }

    private Condition condition(Users.User user, Sight sight) {
        Condition.Name name =
                user.indoors() ? Condition.Name.O2I : sight.clear() ? Condition.Name.LOS : Condition.Name.NLOS;
        return conditions.stream()
                .filter(each -> each.name() == name)
                .findFirst()
                .orElseThrow();
    }

    /** Only the few links that fade hold their rays, so this counts a serving link's share among the others. */
    @Override
    public long linkBytes(int pairs) {
        return fades ? (long) USUAL_RAYS * pairs / 2 : 0;
    }
}
