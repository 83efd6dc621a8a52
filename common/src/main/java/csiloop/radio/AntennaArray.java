package csiloop.radio;

import csiloop.settings.Section;
import csiloop.settings.Unit;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Isotropic antenna elements in the horizontal plane. Azimuth 0 is the x axis, which is a linear array's broadside. */
public record AntennaArray(Shape shape, List<Element> elements) {
    /** How the elements are laid out. */
    public enum Shape {
        /** A circle, with element i at azimuth 2 pi i / n. */
        UCA,
        /** A line along the y axis. */
        ULA,
        /** A line of pairs: the first half of the elements has one slant, and the second half the other. */
        CROSS_POLAR
    }

    /** A position in wavelengths, and the slant of the polarisation from the vertical. */
    public record Element(double x, double y, double slantRad) {}

    /** Reads {@code array}, and {@code radius} or {@code spacing} in wavelengths, from the {@code bs} section. */
    public static AntennaArray read(Section settings, int antennas, Shape fallback) {
        Shape shape = readShape(settings, antennas, fallback);
        String key = shape == Shape.UCA ? "radius" : "spacing";
        return sized(shape, antennas, settings.quantity(key, Unit.NONE, usualSize(shape, antennas), 0.01, 100));
    }

    /** Reads {@code array} alone, and puts neighbours half a wavelength apart. */
    public static AntennaArray readUsual(Section settings, int antennas, Shape fallback) {
        Shape shape = readShape(settings, antennas, fallback);
        return sized(shape, antennas, usualSize(shape, antennas));
    }

    private static Shape readShape(Section settings, int antennas, Shape fallback) {
        Shape shape = settings.choice("array", fallback);
        if (shape == Shape.CROSS_POLAR && antennas % 2 != 0) {
            throw settings.refuse("array", "cross-polar needs an even number of antennas, not " + antennas);
        }
        return shape;
    }

    private static double usualSize(Shape shape, int antennas) {
        return shape == Shape.UCA ? defaultRadius(antennas) : 0.5;
    }

    private static AntennaArray sized(Shape shape, int antennas, double size) {
        return switch (shape) {
            case UCA -> circular(antennas, size);
            case ULA -> linear(antennas, size);
            case CROSS_POLAR -> crossPolar(antennas, size, Math.PI / 4);
        };
    }

    /** The radius in wavelengths that puts neighbours on a circle half a wavelength apart. */
    public static double defaultRadius(int antennas) {
        return 0.25 / StrictMath.sin(Math.PI / Math.max(antennas, 2));
    }

    public static AntennaArray circular(int antennas, double radius) {
        return of(Shape.UCA, antennas, i -> {
            double azimuth = 2 * Math.PI * i / antennas;
            return new Element(radius * StrictMath.cos(azimuth), radius * StrictMath.sin(azimuth), 0);
        });
    }

    public static AntennaArray linear(int antennas, double spacing) {
        return of(Shape.ULA, antennas, i -> new Element(0, i * spacing, 0));
    }

    /** The first half is slanted by {@code slantRad}, and the second half by a right angle less. */
    public static AntennaArray crossPolar(int antennas, double spacing, double slantRad) {
        int half = antennas / 2;
        return of(
                Shape.CROSS_POLAR,
                antennas,
                i -> new Element(0, i % half * spacing, i < half ? slantRad : slantRad - Math.PI / 2));
    }

    private static AntennaArray of(Shape shape, int antennas, IntFunction<Element> element) {
        return new AntennaArray(
                shape, IntStream.range(0, antennas).mapToObj(element).toList());
    }

    public int size() {
        return elements.size();
    }

    /** The phase lead, in turns, of an element for a plane wave to or from this azimuth. */
    public double phaseTurns(int element, double azimuthRad) {
        Element at = elements.get(element);
        return at.x * StrictMath.cos(azimuthRad) + at.y * StrictMath.sin(azimuthRad);
    }
}
