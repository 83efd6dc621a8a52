package csiloop.channel.uma;

import csiloop.channel.Propagation;
import csiloop.math.RandomKey;
import csiloop.radio.Direction;

/**
 * The straight line from a site to a user (TR 38.901, tables 7.4.1-1, 7.4.2-1 and 7.5-7).
 *
 * @param distanceM along the ground
 * @param clear whether the way is free, as far as the outer wall of an indoor user
 */
record Sight(double distanceM, double azimuthRad, double heightM, boolean clear) {
    /** The only one that the model's formulas hold for. */
    private static final double BS_HEIGHT_M = 25;

    private static final double SURROUNDINGS_M = 1;

    static Sight draw(RandomKey key, Propagation.Spot spot, Users.User user) {
        double distanceM = StrictMath.hypot(spot.xM(), spot.yM());
        return new Sight(
                distanceM,
                StrictMath.atan2(spot.yM(), spot.xM()),
                user.heightM(),
                key.draws("uma-sight", spot.user(), spot.site())
                        .chance(chanceOfClear(distanceM - user.depthM(), user.heightM())));
    }

    static double chanceOfClear(double outdoorsM, double heightM) {
        if (outdoorsM <= 18) {
            return 1;
        }
        double aloft = StrictMath.pow(Math.max(0, heightM - 13) / 10, 1.5)
                * 1.25
                * StrictMath.pow(outdoorsM / 100, 3)
                * StrictMath.exp(-outdoorsM / 150);
        return (18 / outdoorsM + StrictMath.exp(-outdoorsM / 63) * (1 - 18 / outdoorsM)) * (1 + aloft);
    }

    double directM() {
        return StrictMath.hypot(distanceM, BS_HEIGHT_M - heightM);
    }

    Direction departure() {
        return new Direction(azimuthRad, Math.PI / 2 + StrictMath.atan2(BS_HEIGHT_M - heightM, distanceM));
    }

    Direction arrival() {
        return new Direction(azimuthRad + Math.PI, Math.PI - departure().zenithRad());
    }

    double pathLossDb(double frequencyGhz) {
        double breakM = 4 * (BS_HEIGHT_M - SURROUNDINGS_M) * (heightM - SURROUNDINGS_M) * frequencyGhz / 0.3;
        double logDistance = StrictMath.log10(directM());
        double ofFrequency = 20 * StrictMath.log10(frequencyGhz);
        double drop = BS_HEIGHT_M - heightM;
        double clearDb = 28
                + ofFrequency
                + (distanceM <= breakM
                        ? 22 * logDistance
                        : 40 * logDistance - 9 * StrictMath.log10(breakM * breakM + drop * drop));
        return clear ? clearDb : Math.max(clearDb, 13.54 + 39.08 * logDistance + ofFrequency - 0.6 * (heightM - 1.5));
    }

    /** The mean of log10 of the zenith spread of departure, in degrees. */
    double meanLogZsd() {
        return Math.max(-0.5, (clear ? 0.75 : 0.9) - 0.0021 * distanceM - 0.01 * (heightM - 1.5));
    }

    double deviationOfLogZsd() {
        return clear ? 0.40 : 0.49;
    }

    /** How far the clusters' zenith of departure lies from the straight line. {@code logGhz} is that of the carrier, or of 6 GHz at least. */
    double zenithShiftDeg(double logGhz) {
        double exponent = (0.208 * logGhz - 0.782) * StrictMath.log10(Math.max(25, distanceM))
                + 2.03
                - 0.13 * logGhz
                - 0.07 * (heightM - 1.5);
        return clear ? 0 : 7.66 * logGhz - 5.96 - StrictMath.pow(10, exponent);
    }
}
