package csiloop.arrays;

import csiloop.settings.InputException;
import csiloop.settings.Names;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The user's names for an array's axes, in the array's order. Besides those that the reader wants, {@code re-im} names
 * an axis of length 2 that holds real and imaginary parts.
 */
public final class Axes {
    public static final String PARTS = "re-im";

    private final List<String> given;
    private final List<String> wanted;

    /** A wanted axis that is not given has length 1. */
    public Axes(List<String> given, List<String> wanted) {
        this.given = given.stream().map(Names::value).toList();
        this.wanted = List.copyOf(wanted);
        for (String name : this.given) {
            if (!allowed(wanted).contains(name)) {
                throw new InputException("'" + name + "' is not an axis. " + Names.choices(name, allowed(wanted)));
            }
            if (Collections.frequency(this.given, name) > 1) {
                throw new InputException("the axis '" + name + "' is named twice");
            }
        }
    }

    /** The names that a user may give. */
    public static List<String> allowed(List<String> wanted) {
        return Stream.concat(wanted.stream(), Stream.of(PARTS)).toList();
    }

    /** Whether the array has as many axes as are named, not counting those of length 1. */
    public boolean fits(Variable variable) {
        return stored(variable).isPresent();
    }

    /** The array with the wanted axes in the wanted order. This reads or maps its numbers. */
    public View view(ArrayFile file, Variable variable) {
        if (variable.size() == 0) {
            throw file.refuse(variable.describe() + " is empty");
        }
        int[] stored = stored(variable).orElseThrow(() -> file.refuse(mismatch(variable)));
        long[] storedStrides = variable.strides();
        int[] lengths = new int[wanted.size()];
        Arrays.fill(lengths, 1);
        long[] strides = new long[wanted.size()];
        long partsStride = 0;
        for (int i = 0; i < given.size(); i++) {
            long length = i < stored.length ? variable.shape()[stored[i]] : 1;
            long stride = i < stored.length ? storedStrides[stored[i]] : 0;
            if (given.get(i).equals(PARTS)) {
                if (length != 2 || variable.complex()) {
                    throw file.refuse("the axis " + PARTS + " must have length 2, in a real array");
                }
                partsStride = stride;
            } else if (length > Integer.MAX_VALUE) {
                throw file.refuse("the axis " + given.get(i) + " is past the limit of 2^31 - 1 entries");
            } else {
                lengths[wanted.indexOf(given.get(i))] = (int) length;
                strides[wanted.indexOf(given.get(i))] = stride;
            }
        }
        Entries plain = variable.entries().get();
        long toImaginary = partsStride;
        Entries entries = given.contains(PARTS) ? Entries.of(plain::re, at -> plain.re(at + toImaginary)) : plain;
        String description = file.format() + ", " + variable.describe() + " as " + this;
        return new View(wanted, lengths, strides, entries, description);
    }

    @Override
    public String toString() {
        return given.toString();
    }

    private String mismatch(Variable variable) {
        long[] shape = variable.shape();
        boolean pairs = !variable.complex() && shape.length == given.size() + 1 && shape[given.size()] == 2;
        return "the axes " + this + " are " + given.size() + ", but " + variable.describe() + " has " + shape.length
                + "; name each of its axes in order, from " + String.join(", ", wanted)
                + (pairs ? ", and end with " + PARTS + " if the last holds real and imaginary parts" : "");
    }

    /** The stored axis for each name. Names past the end stand for axes that MATLAB dropped. */
    private Optional<int[]> stored(Variable variable) {
        long[] shape = variable.shape();
        if (shape.length == given.size()
                || (shape.length < given.size() && variable.order() == Variable.Order.MATLAB)) {
            return Optional.of(IntStream.range(0, shape.length).toArray());
        }
        int[] longer = IntStream.range(0, shape.length)
                .filter(axis -> shape[axis] != 1)
                .toArray();
        if (longer.length == given.size()) {
            return Optional.of(longer);
        }
        boolean onlyOnesBeyond =
                shape.length > given.size() && Arrays.stream(longer).allMatch(axis -> axis < given.size());
        return onlyOnesBeyond ? Optional.of(IntStream.range(0, given.size()).toArray()) : Optional.empty();
    }
}
