package csiloop.report.search;

import java.nio.IntBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.ejml.data.ZMatrixRMaj;

/** Sorts complex vectors into classes whose members are multiples of each other. DFT beams have few such classes. */
final class Multiples {
    /** Entries that differ by less than this share of a vector's first are the same. */
    private static final double RESOLUTION = 1e-5;

    /** A vector is the factor (re, im) times the one that is kept for its class. */
    record Member(int of, double re, double im) {}

    private final Map<IntBuffer, Integer> classByKey = new HashMap<>();
    private final List<double[]> kept = new ArrayList<>();

    /** Real and imaginary parts come in turn, and the first entry is not zero. */
    Member add(double[] vector) {
        double re = vector[0];
        double im = vector[1];
        double power = re * re + im * im;
        double[] unit = new double[vector.length];
        int[] key = new int[vector.length];
        for (int at = 0; at < vector.length; at += 2) {
            unit[at] = (vector[at] * re + vector[at + 1] * im) / power;
            unit[at + 1] = (vector[at + 1] * re - vector[at] * im) / power;
        }
        Arrays.setAll(key, at -> (int) Math.round(unit[at] / RESOLUTION));
        int of = classByKey.computeIfAbsent(IntBuffer.wrap(key), unused -> {
            kept.add(unit);
            return kept.size() - 1;
        });
        return new Member(of, re, im);
    }

    int count() {
        return kept.size();
    }

    /** A row for each class, which begins with 1. */
    ZMatrixRMaj rows() {
        ZMatrixRMaj rows = new ZMatrixRMaj(kept.size(), kept.get(0).length / 2);
        for (int row = 0; row < kept.size(); row++) {
            System.arraycopy(kept.get(row), 0, rows.data, rows.getIndex(row, 0), kept.get(row).length);
        }
        return rows;
    }
}
