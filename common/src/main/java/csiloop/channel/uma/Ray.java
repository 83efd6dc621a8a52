package csiloop.channel.uma;

import csiloop.radio.Direction;

/**
 * One way from a site to a user, before any antenna. Its directions are those of the layout.
 *
 * @param crossPower what it turns into the other polarisation, against what it keeps
 * @param direct whether it is the line of sight, whose polarisation is not random
 */
public record Ray(
        double delayS, double power, Direction departure, Direction arrival, double crossPower, boolean direct) {
    static Ray along(Sight sight, double power) {
        return new Ray(0, power, sight.departure(), sight.arrival(), 0, true);
    }
}
