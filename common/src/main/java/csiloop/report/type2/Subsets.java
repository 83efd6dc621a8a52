package csiloop.report.type2;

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

    /** Fills {@code places} with those of the largest values, from the largest down. In a tie, the lower place is first. */
    static void largest(double[] values, int[] places) {
        for (int place = 0; place < values.length; place++) {
            insert(place, Math.min(place, places.length), places, values);
        }
    }

    /** Puts all places in that order, which is quick if they nearly are. */
    static void sort(int[] places, double[] values) {
        for (int next = 1; next < places.length; next++) {
            insert(places[next], next, places, values);
        }
    }

    /** Among the first {@code count}, which are in order. What is pushed past the end is dropped. Values that differ only by the rounding of doubles are a tie. */
    private static void insert(int place, int count, int[] places, double[] values) {
        float value = (float) values[place];
        int at = count;
        for (; at > 0; at--) {
            float before = (float) values[places[at - 1]];
            if (before > value || (before == value && places[at - 1] < place)) {
                break;
            }
            if (at < places.length) {
                places[at] = places[at - 1];
            }
        }
        if (at < places.length) {
            places[at] = place;
        }
    }
}
