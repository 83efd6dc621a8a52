package csiloop.channel.uma;

import csiloop.math.Draws;
import csiloop.math.Logs;
import csiloop.math.RandomKey;

/** Who the users are: indoors or out, on which floor, in which kind of building, and how they move (TR 38.901, 7.2 and 7.4.3). */
record Users(
        double indoorShare,
        double highLossShare,
        double indoorDopplerHz,
        double outdoorDopplerHz,
        double frequencyGhz) {
    private static final double MAX_DEPTH_M = 25;

    /**
     * One user, the same towards every site.
     *
     * @param floor 0 outdoors, and from 1 indoors
     * @param depthM behind the outer wall
     * @param orientationRad the broadside of its antennas
     */
    record User(
            int floor,
            double depthM,
            double penetrationDb,
            double orientationRad,
            double headingRad,
            double dopplerHz) {
        boolean indoors() {
            return floor > 0;
        }

        double heightM() {
            return 1.5 + 3 * Math.max(0, floor - 1);
        }
    }

    User draw(RandomKey key, long user) {
        Draws draws = key.draws("uma-user", user);
        double orientationRad = draws.uniform(-Math.PI, Math.PI);
        double headingRad = draws.uniform(-Math.PI, Math.PI);
        if (!draws.chance(indoorShare)) {
            return new User(0, 0, 0, orientationRad, headingRad, outdoorDopplerHz);
        }
        int floor = 1 + draws.below(4 + draws.below(5));
        double depthM = MAX_DEPTH_M * Math.min(draws.uniform(), draws.uniform());
        double concrete = Logs.fromDb(-5 - 4 * frequencyGhz);
        double wallDb = draws.chance(highLossShare)
                ? 5 - Logs.toDb(0.7 * Logs.fromDb(-23 - 0.3 * frequencyGhz) + 0.3 * concrete) + 6.5 * draws.normal()
                : 5 - Logs.toDb(0.3 * Logs.fromDb(-2 - 0.2 * frequencyGhz) + 0.7 * concrete) + 4.4 * draws.normal();
        return new User(floor, depthM, wallDb + 0.5 * depthM, orientationRad, headingRad, indoorDopplerHz);
    }
}
