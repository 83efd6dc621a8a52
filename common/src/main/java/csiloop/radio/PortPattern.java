package csiloop.radio;

import csiloop.math.Logs;
import csiloop.settings.Section;
import csiloop.settings.Unit;
import java.util.List;

/**
 * How one port of a BS's panel radiates (TR 38.901, 7.3). The port drives a block of elements, whose rows are steered downwards
 * by their phases. The whole panel may lean forwards too.
 *
 * @param directional whether each element has the sector pattern of table 7.3-1, and is not isotropic
 * @param rowSpacing between a port's elements, in wavelengths. Its columns are half a wavelength apart
 */
public record PortPattern(
        boolean directional,
        int rows,
        int columns,
        double rowSpacing,
        double electricalTiltRad,
        double mechanicalTiltRad) {
    public static final PortPattern ISOTROPIC = new PortPattern(false, 1, 1, 0.5, 0, 0);

    static final double COLUMN_SPACING = 0.5;

    private static final double PEAK_DB = 8;
    private static final double MOST_ATTENUATION_DB = 30;
    private static final double BEAMWIDTH_RAD = StrictMath.toRadians(65);

    /**
     * What a port sends in one direction.
     *
     * @param local that direction as the panel sees it
     * @param amplitude against an isotropic element, with the phase of the port's centre
     * @param rotationRad by which the mechanical tilt turns the polarisation
     */
    public record Field(Direction local, double amplitude, double rotationRad) {}

    /** Reads the {@code bs} section. {@code leans} says whether the model can tilt the panel itself. */
    public static PortPattern read(Section bs, boolean directionalByDefault, boolean leans) {
        boolean directional = bs.choice(
                        "element", directionalByDefault ? "sector" : "isotropic", List.of("isotropic", "sector"))
                .equals("sector");
        int rows = bs.integer("port_rows", 1, 1, 32);
        return new PortPattern(
                directional,
                rows,
                bs.integer("port_columns", 1, 1, 32),
                rows > 1 ? bs.quantity("element_spacing", Unit.NONE, 0.5, 0.1, 10) : 0.5,
                rows > 1 ? StrictMath.toRadians(bs.quantity("electrical_tilt", Unit.DEG, 12, -60, 60)) : 0,
                leans ? StrictMath.toRadians(bs.quantity("mechanical_tilt", Unit.DEG, 0, -60, 60)) : 0);
    }

    /** The element's loss against its peak, at these angles from its boresight. */
    public static double attenuationDb(double azimuthRad, double elevationRad) {
        double across = Math.IEEEremainder(azimuthRad, 2 * Math.PI) / BEAMWIDTH_RAD;
        double up = elevationRad / BEAMWIDTH_RAD;
        return Math.min(MOST_ATTENUATION_DB, 12 * (across * across + up * up));
    }

    /** Azimuth 0 is the panel's bearing. */
    public Field towards(Direction direction) {
        if (mechanicalTiltRad == 0) {
            return new Field(direction, amplitude(direction), 0);
        }
        double cos = StrictMath.cos(mechanicalTiltRad);
        double sin = StrictMath.sin(mechanicalTiltRad);
        Direction local = new Direction(
                StrictMath.atan2(direction.along(0, 1, 0), direction.along(cos, 0, -sin)),
                StrictMath.acos(Math.max(-1, Math.min(1, direction.along(sin, 0, cos)))));
        double rotationRad = StrictMath.atan2(
                sin * StrictMath.sin(direction.azimuthRad()),
                cos * StrictMath.sin(direction.zenithRad())
                        - sin * StrictMath.cos(direction.zenithRad()) * StrictMath.cos(direction.azimuthRad()));
        return new Field(local, amplitude(local), rotationRad);
    }

    private double amplitude(Direction local) {
        double amplitude = directional
                ? Logs.fromDb((PEAK_DB - attenuationDb(local.azimuthRad(), local.zenithRad() - Math.PI / 2)) / 2)
                : 1;
        if (rows > 1) {
            amplitude *=
                    inLine(rows, rowSpacing * (StrictMath.cos(local.zenithRad()) + StrictMath.sin(electricalTiltRad)));
        }
        return columns > 1 ? amplitude * inLine(columns, local.along(0, COLUMN_SPACING, 0)) : amplitude;
    }

    /** The sum of so many elements that share a power of 1, each of which leads the last by these turns. */
    private static double inLine(int elements, double turns) {
        double below = StrictMath.sin(Math.PI * turns);
        return Math.abs(below) < 1e-9
                ? Math.sqrt(elements)
                : StrictMath.sin(Math.PI * turns * elements) / (Math.sqrt(elements) * below);
    }
}
