package csiloop.lab.study;

import csiloop.lab.plot.Curve;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.statistics.descriptive.StandardDeviation;
import org.apache.commons.statistics.distribution.TDistribution;

/**
 * A measured figure. Samples must be independent of each other: whole drops or channels, never the subframes of one.
 *
 * @param standardError NaN if there was only one sample
 * @param halfWidth of the 95% interval, by Student's t
 */
public record Estimate(double value, double standardError, double halfWidth) {
    /** A figure without sampling error, such as a count. */
    public static Estimate exact(double value) {
        return new Estimate(value, 0, 0);
    }

    public static Estimate mean(double... samples) {
        return linearised(average(samples), samples);
    }

    /** The mean of a less that of b, where a[i] and b[i] come from the same draw. */
    public static Estimate difference(double[] a, double[] b) {
        return mean(residuals(a, b, 1));
    }

    /** The mean of a over that of b, where a[i] and b[i] come from the same draw. The error is by the delta method. */
    public static Estimate ratio(double[] a, double[] b) {
        double below = average(b);
        double ratio = average(a) / below;
        return linearised(
                ratio, Arrays.stream(residuals(a, b, ratio)).map(r -> r / below).toArray());
    }

    /** A figure whose error is, to first order, that of the mean of these terms. */
    static Estimate linearised(double value, double[] terms) {
        if (terms.length < 2) {
            return new Estimate(value, Double.NaN, Double.NaN);
        }
        double error = StandardDeviation.of(terms).getAsDouble() / Math.sqrt(terms.length);
        return new Estimate(
                value, error, error * TDistribution.of(terms.length - 1).inverseCumulativeProbability(0.975));
    }

    public Estimate times(double factor) {
        return new Estimate(value * factor, standardError * Math.abs(factor), halfWidth * Math.abs(factor));
    }

    public Estimate plus(double offset) {
        return new Estimate(value + offset, standardError, halfWidth);
    }

    /** This as a point of a curve, with its interval as the error bar. */
    public Curve.Point at(double x) {
        return new Curve.Point(x, value, halfWidth);
    }

    private static double[] residuals(double[] a, double[] b, double factor) {
        if (a.length != b.length) {
            throw new IllegalArgumentException("cannot pair " + a.length + " samples with " + b.length);
        }
        return IntStream.range(0, a.length)
                .mapToDouble(i -> a[i] - factor * b[i])
                .toArray();
    }

    private static double average(double[] samples) {
        return Arrays.stream(samples).average().orElse(Double.NaN);
    }
}
