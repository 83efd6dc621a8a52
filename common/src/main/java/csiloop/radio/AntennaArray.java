package csiloop.radio;

import csiloop.api.Internal;
import csiloop.settings.Section;
import csiloop.settings.Unit;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Isotropic antenna elements. The z axis points up. Azimuth 0 is the x axis, which is a linear array's broadside. */
public record AntennaArray(Shape shape, List<Element> elements) {
    /** How the elements are laid out. */
    public enum Shape {
        /** A circle, with element i at azimuth 2 pi i / n. */
        UCA,
        /** A line along the y axis. */
        ULA,
        /** A line of pairs: the first half of the elements has one slant, and the second half the other. */
        CROSS_POLAR,
        /** Like {@link #ULA}, but with several rows unless told otherwise. */
        PLANAR
    }

    /** A position in wavelengths, and the slant of the polarisation from the vertical. */
    public record Element(double x, double y, double z, double slantRad) {
        /** In the horizontal plane. */
        public Element(double x, double y, double slantRad) {
            this(x, y, 0, slantRad);
        }
    }

    /** Reads {@code array}, and {@code radius} or {@code spacing} in wavelengths, from the {@code bs} section. */
    @Internal
    public static AntennaArray read(Section settings, int antennas, Shape fallback) {
        return readSize(settings, readFlatShape(settings, antennas, fallback), antennas);
    }

    /**
     * Like {@link #read}, with {@code rows} and {@code row_spacing} as well. Within a slant, element a * rows + b stands
     * in column a and row b, as in TS 38.214, 5.2.2.2.1. By default, the blocks of elements that the ports drive touch.
     */
    @Internal
    public static AntennaArray readPanel(Section settings, int antennas, Shape fallback, PortPattern port) {
        Shape shape = readShape(settings, antennas, fallback);
        if (shape == Shape.UCA) {
            return readSize(settings, shape, antennas);
        }
        int rows = readRows(settings, shape, antennas);
        double width = port.columns() * PortPattern.COLUMN_SPACING;
        double height = Math.round(1e9 * port.rows() * port.rowSpacing()) / 1e9;
        return sized(shape, antennas / rows, settings.quantity("spacing", Unit.NONE, width, 0.01, 100))
                .stacked(rows, rows == 1 ? 0 : settings.quantity("row_spacing", Unit.NONE, height, 0.01, 400));
    }

    private static int readRows(Section settings, Shape shape, int antennas) {
        int places = shape == Shape.CROSS_POLAR ? antennas / 2 : antennas;
        int rows = settings.integer("rows", shape == Shape.PLANAR ? squarestRows(places) : 1, 1, places);
        if (places % rows != 0) {
            throw settings.refuse(
                    "rows",
                    "must divide the " + places + (shape == Shape.CROSS_POLAR ? " pairs" : " antennas") + " evenly");
        }
        return rows;
    }

    private AntennaArray stacked(int rows, double rowSpacing) {
        return of(shape, size() * rows, i -> {
            Element foot = elements.get(i / rows);
            return new Element(foot.x, foot.y, i % rows * rowSpacing, foot.slantRad);
        });
    }

    private static int squarestRows(int places) {
        return IntStream.rangeClosed(1, places)
                .filter(rows -> rows * rows <= places && places % rows == 0)
                .max()
                .orElseThrow();
    }

    private static AntennaArray readSize(Section settings, Shape shape, int antennas) {
        String key = shape == Shape.UCA ? "radius" : "spacing";
        return sized(shape, antennas, settings.quantity(key, Unit.NONE, usualSize(shape, antennas), 0.01, 100));
    }

    /** Reads {@code array} alone, and puts neighbours half a wavelength apart. */
    @Internal
    public static AntennaArray readUsual(Section settings, int antennas, Shape fallback) {
        Shape shape = readFlatShape(settings, antennas, fallback);
        return sized(shape, antennas, usualSize(shape, antennas));
    }

    /** Like {@link #readUsual}, but a cross-polar array may have {@code rows}, in the order of {@link #readPanel}. */
    @Internal
    public static AntennaArray readUsualPanel(Section settings, int antennas, Shape fallback) {
        if (!settings.has("rows") || readShape(settings, antennas, fallback) != Shape.CROSS_POLAR) {
            return readUsual(settings, antennas, fallback);
        }
        int rows = readRows(settings, Shape.CROSS_POLAR, antennas);
        return sized(Shape.CROSS_POLAR, antennas / rows, 0.5).stacked(rows, 0.5);
    }

    private static Shape readFlatShape(Section settings, int antennas, Shape fallback) {
        Shape shape = readShape(settings, antennas, fallback);
        // One row is flat, and the resolved scenario states it if another group has a model with elevation.
        if (shape == Shape.PLANAR || (settings.has("rows") && settings.integer("rows", 1, 1, antennas) > 1)) {
            throw settings.refuse(
                    shape == Shape.PLANAR ? "array" : "rows",
                    "needs a channel model with elevation angles, uma or cdl-a to cdl-e, or array: cross-polar with a fixed profile such as tdla30");
        }
        return shape;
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
            case ULA, PLANAR -> linear(antennas, size);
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

    /** Whether the elements stand in more than one place, seen from above. */
    public boolean hasWidth() {
        Element first = elements.get(0);
        return elements.stream().anyMatch(at -> at.x != first.x || at.y != first.y);
    }

    /** The number of different heights. */
    public int rows() {
        return (int) elements.stream().mapToDouble(Element::z).distinct().count();
    }

    /** The phase lead, in turns, of an element for a horizontal plane wave to or from this azimuth. */
    public double phaseTurns(int element, double azimuthRad) {
        return phaseTurns(element, Direction.horizontal(azimuthRad));
    }

    /** That of each element, for any direction. */
    @Internal
    public double[] phaseTurns(Direction direction) {
        double x = direction.along(1, 0, 0);
        double y = direction.along(0, 1, 0);
        double z = direction.along(0, 0, 1);
        return elements.stream()
                .mapToDouble(at -> x * at.x + y * at.y + z * at.z)
                .toArray();
    }

    /** That of one. */
    @Internal
    public double phaseTurns(int element, Direction direction) {
        Element at = elements.get(element);
        return direction.along(at.x, at.y, at.z);
    }
}
