package csiloop.record;

/** A running mean with its extremes. All three are NaN until there is a value. */
final class Mean {
    private double sum;
    private long count;
    private double min = Double.NaN;
    private double max = Double.NaN;

    void add(double value) {
        min = count == 0 ? value : Math.min(min, value);
        max = count == 0 ? value : Math.max(max, value);
        sum += value;
        count++;
    }

    double mean() {
        return sum / (double) count;
    }

    double min() {
        return min;
    }

    double max() {
        return max;
    }
}
