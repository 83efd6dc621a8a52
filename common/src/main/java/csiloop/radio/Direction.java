package csiloop.radio;

/** Azimuth 0 is the x axis. The zenith angle is 0 straight up, and a right angle at the horizon. */
public record Direction(double azimuthRad, double zenithRad) {
    public static Direction horizontal(double azimuthRad) {
        return new Direction(azimuthRad, Math.PI / 2);
    }

    /** The scalar product of this direction's unit vector with (x, y, z). */
    public double along(double x, double y, double z) {
        return StrictMath.sin(zenithRad) * (x * StrictMath.cos(azimuthRad) + y * StrictMath.sin(azimuthRad))
                + z * StrictMath.cos(zenithRad);
    }
}
