package csiloop.arrays;

import java.util.Arrays;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/**
 * One numeric array of a file.
 *
 * @param name empty in a format that holds a single array
 * @param shape as the program that saved the array shows it
 * @param entries reads or maps the numbers when called, and may throw {@link InputException}
 */
public record Variable(String name, long[] shape, boolean complex, Order order, Supplier<Entries> entries) {
    /** How indices give a position. */
    public enum Order {
        /** The last index runs fastest. */
        C,
        /** The first index runs fastest. */
        FORTRAN,
        /** As {@link #FORTRAN}, and last axes of length 1 may be missing from the shape. */
        MATLAB
    }

    /** For each axis, the distance between the positions of neighbours. */
    public long[] strides() {
        long[] strides = new long[shape.length];
        long stride = 1;
        for (int step = 0; step < shape.length; step++) {
            int axis = order == Order.C ? shape.length - 1 - step : step;
            strides[axis] = stride;
            stride *= shape[axis];
        }
        return strides;
    }

    /** The number of entries, or {@link Long#MAX_VALUE} if there are more. */
    public long size() {
        return Limits.product(shape);
    }

    /** For example "H (complex 100x30x2x8)". */
    public String describe() {
        String sizes = Arrays.stream(shape).mapToObj(Long::toString).collect(Collectors.joining("x"));
        return (name.isEmpty() ? "the array" : Limits.printable(name)) + " (" + (complex ? "complex " : "real ")
                + (shape.length == 0 ? "scalar" : sizes) + ")";
    }
}
