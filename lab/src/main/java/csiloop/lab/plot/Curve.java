package csiloop.lab.plot;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Points that are joined in the order given. */
public record Curve(String name, List<Point> points, Style style) {
    /** The error bar reaches {@code halfWidth} to either side of y; 0 draws none. */
    public record Point(double x, double y, double halfWidth) {}

    /** How a curve is drawn. Curves without markers differ by their dashes, so that grey print keeps them apart. */
    public enum Style {
        MARKED,
        LINE,
        /** Markers alone, for points with nothing between them. */
        POINTS,
        /** Small crosses, which can stand inside the markers of another curve. */
        CROSSES
    }

    public static Curve marked(String name, List<Point> points) {
        return new Curve(name, points, Style.MARKED);
    }

    public static Curve line(String name, List<Point> points) {
        return new Curve(name, points, Style.LINE);
    }

    /** The empirical distribution function, as a staircase from 0 to 1. */
    public static Curve cdf(String name, double[] samples) {
        double[] sorted = Arrays.stream(samples).sorted().toArray();
        List<Point> points = new ArrayList<>();
        for (int i = 0; i < sorted.length; i++) {
            points.add(new Point(sorted[i], (double) i / sorted.length, 0));
            points.add(new Point(sorted[i], (i + 1.0) / sorted.length, 0));
        }
        return line(name, points);
    }
}
