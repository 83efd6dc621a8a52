package csiloop.report.type2;

import java.util.Arrays;

/** The number that NR gives a set of k numbers a(0) &lt; a(1) &lt; ... out of 0 to n - 1: the sum of C(n - 1 - a(i), k - i). */
final class Subsets {
    private Subsets() {}

    /** C(n, k), and 0 if n is less than k. */
    static int count(int n, int k) {
        long count = 1;
        for (int i = 0; i < k; i++) {
            count = count * Math.max(0, n - i) / (i + 1);
        }
        return Math.toIntExact(count);
    }

    static int index(int[] rising, int n) {
        int index = 0;
        for (int i = 0; i < rising.length; i++) {
            index += count(n - 1 - rising[i], rising.length - i);
        }
        return index;
    }

    static int[] members(int index, int n, int k) {
        int[] rising = new int[k];
        int rest = index;
        for (int i = 0, x = n - 1; i < k; i++, x--) {
            while (count(x, k - i) > rest) {
                x--;
            }
            rest -= count(x, k - i);
            rising[i] = n - 1 - x;
        }
        return rising;
    }

    /** The places of the k largest values, which are not negative, from the largest down. In a tie, the lower place is first. */
    static int[] largest(double[] values, int k) {
        long[] keys = new long[values.length];
        Arrays.setAll(keys, place -> (long) -Float.floatToIntBits((float) values[place]) << Integer.SIZE | place);
        Arrays.sort(keys);
        int[] places = new int[k];
        Arrays.setAll(places, i -> (int) keys[i]);
        return places;
    }
}
