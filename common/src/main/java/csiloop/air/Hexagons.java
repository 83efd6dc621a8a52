package csiloop.air;

import csiloop.math.Draws;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;

/** 1, 7 or 19 sites in hexagonal cells, on a plane that wraps around so that every cell has the same neighbours. */
public final class Hexagons {
    /** A position or a step, in site distances. */
    public record Point(double x, double y) {
        /** i steps along the x axis and j at 60 degrees to it. */
        static Point lattice(int i, int j) {
            return new Point(i + j / 2.0, j * Math.sqrt(3) / 2);
        }

        Point plus(double factor, Point other) {
            return new Point(x + factor * other.x, y + factor * other.y);
        }

        public double length() {
            return Math.sqrt(x * x + y * y);
        }
    }

    private final List<Point> sites = new ArrayList<>();

    /** No shift, and those to the six copies of the whole layout around it. */
    private final List<Point> shifts = new ArrayList<>(List.of(new Point(0, 0)));

    public static Hexagons of(int sites) {
        return new Hexagons(sites == 1 ? 0 : sites == 7 ? 1 : 2);
    }

    /** The centre and so many rings around it. */
    Hexagons(int rings) {
        for (int ring = 0; ring <= rings; ring++) {
            for (int i = -ring; i <= ring; i++) {
                for (int j = -ring; j <= ring; j++) {
                    if (Math.abs(i) + Math.abs(j) + Math.abs(i + j) == 2 * ring) {
                        sites.add(Point.lattice(i, j));
                    }
                }
            }
        }
        int i = rings + 1;
        int j = rings;
        for (int turn = 0; turn < 6; turn++) {
            shifts.add(Point.lattice(i, j));
            // A sixth of a turn takes (i, j) to (-j, i + j).
            j += i;
            i -= j;
        }
    }

    public List<Point> sites() {
        return Collections.unmodifiableList(sites);
    }

    /** The step to a point from the nearest copy of a site. */
    Point stepFrom(int site, Point point) {
        return shortestStep(shifts, point.plus(-1, sites.get(site)));
    }

    /** Uniform over the plane: the parallelogram of two neighbouring shifts holds each point once. */
    Point draw(Draws draws) {
        Point anywhere = new Point(0, 0).plus(draws.uniform(), shifts.get(1)).plus(draws.uniform(), shifts.get(2));
        // Brought within reach of the shifts, as the step from the nearest corner of the parallelogram.
        Point opposite = shifts.get(1).plus(1, shifts.get(2));
        return shortestStep(List.of(shifts.get(0), shifts.get(1), shifts.get(2), opposite), anywhere);
    }

    private static Point shortestStep(List<Point> from, Point to) {
        List<Point> steps = from.stream().map(start -> to.plus(-1, start)).toList();
        return Collections.min(steps, Comparator.comparingDouble(Point::length));
    }
}
