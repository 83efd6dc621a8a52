package csiloop.lab.plot;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The range and the ticks of one axis. Both ends are ticks. */
record Scale(boolean logarithmic, List<Double> ticks) {
    private static final int MOST_STEPS = 8;

    /** The tightest round range that holds these values, all of which the axis shows. */
    static Scale covering(Axis axis, double[] values) {
        double low = Arrays.stream(values).min().orElse(1);
        double high = Arrays.stream(values).max().orElse(1);
        if (!axis.categories().isEmpty()) {
            return new Scale(false, List.of(-0.5, axis.categories().size() - 0.5));
        }
        if (axis.fromZero()) {
            low = Math.min(low, 0);
            high = high == 0 && low == 0 ? 1 : Math.max(high, 0);
        }
        if (axis.logarithmic()) {
            int first = (int) Math.floor(StrictMath.log10(low) + 1e-9);
            int last = Math.max(first + 1, (int) Math.ceil(StrictMath.log10(high) - 1e-9));
            return new Scale(
                    true,
                    IntStream.rangeClosed(first, last)
                            .mapToObj(power -> StrictMath.pow(10, power))
                            .toList());
        }
        if (high - low <= 1e-5 * Math.abs(high)) {
            double margin = high == 0 ? 1 : Math.abs(high) / 10;
            low -= margin;
            high += margin;
        }
        boolean whole = Arrays.stream(values).allMatch(value -> value == Math.rint(value));
        double step =
                Math.max(whole && (high - low > 2 || axis.fromZero()) ? 1 : 0, roundStep((high - low) / MOST_STEPS));
        return new Scale(
                false,
                IntStream.rangeClosed((int) Math.floor(low / step + 1e-9), (int) Math.ceil(high / step - 1e-9))
                        .mapToObj(i -> i * step)
                        .toList());
    }

    /** 1, 2 or 5 times a power of ten. */
    private static double roundStep(double least) {
        double decade = StrictMath.pow(10, Math.floor(StrictMath.log10(least)));
        return decade
                * IntStream.of(1, 2, 5)
                        .filter(m -> m * decade >= least)
                        .findFirst()
                        .orElse(10);
    }

    /** From 0 at the first tick to 1 at the last. Values beyond them, as the ends of error bars may be, stop there. */
    double share(double value) {
        double low = ticks.get(0);
        double high = ticks.get(ticks.size() - 1);
        double held = Math.max(low, Math.min(high, value));
        return logarithmic ? StrictMath.log(held / low) / StrictMath.log(high / low) : (held - low) / (high - low);
    }

    /** The ticks whose labels keep clear of each other along an axis of this length. */
    List<Double> labelled(double length) {
        int letters = logarithmic
                ? 4
                : ticks.stream()
                        .mapToInt(tick -> Csv.number(tick).length())
                        .max()
                        .orElse(0);
        int stride = (int) Math.ceil(Canvas.LETTER * (letters + 1) * (ticks.size() - 1) / length);
        int zero = Math.max(0, ticks.indexOf(0.0));
        return IntStream.range(0, ticks.size())
                .filter(i -> (i - zero) % stride == 0)
                .mapToObj(ticks::get)
                .toList();
    }

    /** 2 to 9 times each decade. */
    List<Double> minorTicks() {
        return ticks.stream()
                .limit(logarithmic ? ticks.size() - 1 : 0)
                .flatMap(decade -> IntStream.range(2, 10).mapToObj(m -> m * decade))
                .toList();
    }
}
