package csiloop.arrays;

import java.util.function.LongToDoubleFunction;

/** An array's numbers by their position in storage. Any thread may read them. A real array's {@code im} is 0. */
public interface Entries {
    double re(long position);

    double im(long position);

    /** Real and imaginary parts in turn. */
    static Entries ofPairs(double[] pairs) {
        return of(position -> pairs[(int) (2 * position)], position -> pairs[(int) (2 * position + 1)]);
    }

    static Entries ofReal(double[] values) {
        return of(position -> values[(int) position], position -> 0);
    }

    static Entries of(LongToDoubleFunction re, LongToDoubleFunction im) {
        return new Entries() {
            @Override
            public double re(long position) {
                return re.applyAsDouble(position);
            }

            @Override
            public double im(long position) {
                return im.applyAsDouble(position);
            }
        };
    }
}
