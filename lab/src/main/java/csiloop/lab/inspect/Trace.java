package csiloop.lab.inspect;

import csiloop.lab.plot.Curve;
import java.util.ArrayList;
import java.util.List;

/** One value of one UE over time. When it is full, it drops every second point, and from then on takes half as many. */
final class Trace {
    private static final int MAX_POINTS = 400;

    private final List<Curve.Point> points = new ArrayList<>();
    private long stride = 1;
    private long count;

    void add(double x, int value) {
        if (count++ % stride == 0) {
            points.add(new Curve.Point(x, value, 0));
        }
        if (points.size() == MAX_POINTS) {
            for (int i = 0; i < MAX_POINTS / 2; i++) {
                points.set(i, points.get(2 * i));
            }
            points.subList(MAX_POINTS / 2, MAX_POINTS).clear();
            stride *= 2;
        }
    }

    long stride() {
        return stride;
    }

    Curve curve(String name) {
        return new Curve(name, points, Curve.Style.POINTS);
    }
}
