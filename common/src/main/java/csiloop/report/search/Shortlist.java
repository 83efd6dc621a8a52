package csiloop.report.search;

/** The few indices with the highest values among those offered, from the highest down. */
final class Shortlist {
    private final int[] indices;
    private final double[] values;
    private int length;
    private int size;

    Shortlist(int longest) {
        indices = new int[longest + 1];
        values = new double[longest + 1];
    }

    /** From now on it keeps so many. */
    void clear(int newLength) {
        length = newLength;
        size = 0;
    }

    /** In a tie, the one that was offered first stays ahead. */
    void offer(int index, double value) {
        if (size < length || value > values[length - 1]) {
            insert(index, value, Integer.MAX_VALUE);
        }
    }

    /** In a tie, the lower index is ahead. */
    void offerInOrder(int index, double value) {
        insert(index, value, index);
    }

    /** It passes the equal values whose index is above {@code rival}. */
    private void insert(int index, double value, int rival) {
        int place = size;
        for (;
                place > 0 && (values[place - 1] < value || (values[place - 1] == value && indices[place - 1] > rival));
                place--) {
            indices[place] = indices[place - 1];
            values[place] = values[place - 1];
        }
        indices[place] = index;
        values[place] = value;
        size = Math.min(length, size + 1);
    }

    int size() {
        return size;
    }

    int index(int place) {
        return indices[place];
    }

    double value(int place) {
        return values[place];
    }
}
