package csiloop.link;

import csiloop.coding.Qam;
import csiloop.math.Logs;
import csiloop.settings.Section;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** The 15 modulation and coding levels of TS 36.213 table 7.2.3-1, and the SINR that each needs. */
public final class CqiTable {
    public static final int LEVELS = 15;
    public static final List<Qam> MODULATIONS = List.of(Qam.QPSK, Qam.QAM16, Qam.QAM64);

    private static final int[] BITS_PER_SYMBOL = {2, 2, 2, 2, 2, 2, 4, 4, 4, 6, 6, 6, 6, 6, 6};
    private static final int[] RATE_TIMES_1024 = {
        78, 120, 193, 308, 449, 602, 378, 490, 616, 466, 567, 666, 772, 873, 948
    };

    /** The 10% points of the Vienna LTE simulator's AWGN curves. */
    public static final CqiTable STANDARD = new CqiTable(
            List.of(-6.94, -5.15, -3.18, -1.25, 0.76, 2.7, 4.69, 6.52, 8.57, 10.37, 12.29, 14.17, 15.89, 17.81, 19.83));

    /** With this slope a block error rate falls from 50% to 10%, and from 10% to 1%, in about 0.3 dB each. */
    private static final double SLOPE_PER_DB = 7.5;

    /** An SINR that was made from a threshold must map back to its level, whatever the rounding on the way. */
    private static final double ROUNDING_DB = 1e-9;

    private final double[] thresholdsDb;
    private final double[] linearThresholds;

    /** The SINRs at which levels 1 to 15 fail 10% of their blocks. */
    public CqiTable(List<Double> thresholdsDb) {
        if (thresholdsDb.size() != LEVELS) {
            throw new IllegalArgumentException("expected 15 CQI thresholds, not " + thresholdsDb.size());
        }
        this.thresholdsDb =
                thresholdsDb.stream().mapToDouble(Double::doubleValue).toArray();
        linearThresholds = Arrays.stream(this.thresholdsDb).map(Logs::fromDb).toArray();
    }

    /** The table of a scenario, from its {@code link} section. */
    public static CqiTable read(Section link) {
        return STANDARD;
    }

    public List<Double> thresholdsDb() {
        return Arrays.stream(thresholdsDb).boxed().toList();
    }

    public double thresholdDb(int level) {
        return thresholdsDb[level - 1];
    }

    /** Information bits per resource element and layer; none at level 0, which means "out of range". */
    public double efficiency(int level) {
        return level == 0 ? 0 : BITS_PER_SYMBOL[level - 1] * RATE_TIMES_1024[level - 1] / 1024.0;
    }

    public Qam modulation(int level) {
        return Qam.withBits(BITS_PER_SYMBOL[level - 1]);
    }

    /** Of the levels with this modulation, the nearest to the one wanted. */
    public int nearestLevelWith(Qam modulation, int wanted) {
        return IntStream.rangeClosed(1, LEVELS)
                .boxed()
                .filter(level -> modulation(level) == modulation)
                .min(Comparator.comparingInt(level -> Math.abs(level - wanted)))
                .orElseThrow();
    }

    /** The highest level that fails at most 10% of its blocks at this effective SINR, or 0. */
    public int levelFor(double sinrDb) {
        int level = 0;
        while (level < LEVELS && thresholdsDb[level] <= sinrDb + ROUNDING_DB) {
            level++;
        }
        return level;
    }

    /** The same for a flat, linear SINR. */
    public int levelForLinear(double sinr) {
        int level = 0;
        while (level < LEVELS && linearThresholds[level] <= sinr) {
            level++;
        }
        return level;
    }

    /** The lowest linear SINR that a CQI can stand for. */
    public double sinrOf(int level) {
        return level == 0 ? 0 : linearThresholds[level - 1];
    }

    /** A logistic curve through 10% at the level's threshold. */
    public double blockErrorRate(int level, double sinrDb) {
        return 1 / (1 + 9 * StrictMath.exp(SLOPE_PER_DB * (sinrDb - thresholdDb(level))));
    }
}
