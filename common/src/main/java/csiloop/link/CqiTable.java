package csiloop.link;

import csiloop.api.Internal;
import csiloop.coding.Qam;
import csiloop.math.Logs;
import csiloop.settings.Section;
import csiloop.settings.Table;
import csiloop.v1.Configuration;
import csiloop.v1.CqiCurve;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** What the CQI levels 1 to 15 mean: the modulation and code rate of TS 36.213 table 7.2.3-1 or of one of NR's tables, and the SINRs that each needs. */
public final class CqiTable {
    public static final int LEVELS = 15;

    @Internal
    public static final List<Qam> MODULATIONS = List.of(Qam.QPSK, Qam.QAM16, Qam.QAM64);

    /** LTE's table is NR's first. */
    private static final List<Mcs> LTE_LEVELS =
            Table.load("nr-cqi").where("table", "1").stream().map(Mcs::of).toList();

    /** With this slope a block error rate falls from 50% to 10%, and from 10% to 1%, in about 0.3 dB each. */
    private static final double SHANNON_SLOPE_PER_DB = 7.5;

    /** An SINR that was made from a threshold must map back to its level, whatever the rounding on the way. */
    private static final double ROUNDING_DB = 1e-9;

    /** What {@code csiloop calibrate} measures on the bit-true link. */
    public static final CqiTable STANDARD = calibrated(Table.load("link-calibration"));

    /** The simple model of many system simulations: the mean of log2(1 + SINR), and thresholds in common use. */
    public static final CqiTable SHANNON =
            shannon(List.of(-6.7, -4.7, -2.3, 0.2, 2.4, 4.3, 5.9, 8.1, 10.3, 11.7, 14.1, 16.3, 18.7, 21.0, 22.7));

    private enum Abstraction {
        CALIBRATED,
        SHANNON
    }

    private final List<ErrorCurve> curves;
    private final Optional<NrTables> nr;
    private final List<Mcs> levels;
    private final double[] efficiencies = new double[LEVELS + 1];
    private final double[] linearThresholds;
    private final double[] leastSinr;

    /** The same on each level's curve, where comparing saves inverting it. */
    private final double[] leastBits = new double[LEVELS];

    /** For each level, a mapping that never gives fewer bits than its own, and that its neighbours share. */
    private final SinrMapping[] ceilings = new SinrMapping[LEVELS];

    /** The bits of the highest {@link #leastSinr} up to each level. Positive doubles have the order of their bits. */
    private final long[] ladder = new long[LEVELS];

    /** Takes the curves of levels 1 to 15. */
    @Internal
    public CqiTable(List<ErrorCurve> curves) {
        this(curves, Optional.empty());
    }

    CqiTable(List<ErrorCurve> curves, Optional<NrTables> nr) {
        if (curves.size() != LEVELS) {
            throw new IllegalArgumentException("expected 15 CQI thresholds, not " + curves.size());
        }
        this.curves = List.copyOf(curves);
        this.nr = nr;
        levels = nr.map(NrTables::cqis).orElse(LTE_LEVELS);
        Arrays.setAll(
                efficiencies, level -> level == 0 ? 0 : levels.get(level - 1).efficiency());
        linearThresholds = curves.stream()
                .mapToDouble(curve -> Logs.fromDb(curve.thresholdDb()))
                .toArray();
        leastSinr = curves.stream()
                .mapToDouble(curve -> Logs.fromDb(curve.thresholdDb() - ROUNDING_DB))
                .toArray();
        Arrays.setAll(
                leastBits,
                i -> EffectiveSinr.of(leastSinr[i]).meanBits(curves.get(i).mapping()));

        List<SinrMapping> mappings = curves.stream().map(ErrorCurve::mapping).toList();
        for (int i = 0; i < LEVELS; i++) {
            ladder[i] = Math.max(ladder[Math.max(0, i - 1)], Double.doubleToRawLongBits(leastSinr[i]));
            ceilings[i] =
                    mappings.get(i) instanceof MutualInformation own ? own.ceilingAmong(mappings) : mappings.get(i);
        }
    }

    /** The table of a scenario, from its {@code link} section. */
    @Internal
    public static CqiTable read(Section link) {
        return link.choice("abstraction", Abstraction.CALIBRATED) == Abstraction.CALIBRATED ? STANDARD : SHANNON;
    }

    /** The table that a host is told. */
    @Internal
    public static CqiTable of(Configuration told) {
        CqiTable table = fromMessages(told.getCqiThresholdsDbList(), told.getCqiCurvesList());
        return told.hasNrCarrier()
                ? new CqiTable(
                        table.curves,
                        Optional.of(NrTables.of(told.getNrCarrier().getMcsTable())))
                : table;
    }

    /** The tables that it belongs to, on an NR carrier. */
    @Internal
    public Optional<NrTables> nr() {
        return nr;
    }

    /** The inverse of {@link #thresholdsDb} and {@link #toMessages}. */
    @Internal
    public static CqiTable fromMessages(List<Double> thresholdsDb, List<CqiCurve> messages) {
        if (messages.isEmpty()) {
            return shannon(thresholdsDb);
        }
        if (messages.size() != thresholdsDb.size()) {
            throw new IllegalArgumentException("expected one CQI curve for each threshold, or none");
        }
        List<ErrorCurve> curves = new ArrayList<>();
        for (CqiCurve message : messages) {
            curves.add(new ErrorCurve(
                    thresholdsDb.get(curves.size()),
                    message.getSlopePerDb(),
                    MutualInformation.of(message.getBitsList(), message.getBeta())));
        }
        return new CqiTable(curves);
    }

    /** None for a table that averages log2(1 + SINR). */
    @Internal
    public List<CqiCurve> toMessages() {
        List<CqiCurve> messages = new ArrayList<>();
        for (ErrorCurve curve : curves) {
            if (curve.mapping() instanceof MutualInformation information) {
                messages.add(CqiCurve.newBuilder()
                        .setBeta(information.beta())
                        .addAllBits(information.bits())
                        .setSlopePerDb(curve.slopePerDb())
                        .build());
            }
        }
        return messages;
    }

    @Internal
    public ErrorCurve curve(int level) {
        return curves.get(level - 1);
    }

    /** The same, with the threshold that {@link #levelFor} allows for rounding. */
    @Internal
    public ErrorCurve leastCurve(int level) {
        return curve(level).lowered(ROUNDING_DB);
    }

    public List<Double> thresholdsDb() {
        return curves.stream().map(ErrorCurve::thresholdDb).toList();
    }

    /** The effective SINR at which a level fails 10% of its blocks. */
    public double thresholdDb(int level) {
        return curve(level).thresholdDb();
    }

    /** Information bits per resource element and layer; none at level 0, which means "out of range". */
    public double efficiency(int level) {
        return efficiencies[level];
    }

    @Internal
    public Qam modulation(int level) {
        return levels.get(level - 1).modulation();
    }

    /** Of the levels with this modulation, the nearest to the one wanted. */
    @Internal
    public int nearestLevelWith(Qam modulation, int wanted) {
        int nearest = -1;
        for (int level = 1; level <= LEVELS; level++) {
            boolean nearer = nearest < 0 || Math.abs(level - wanted) < Math.abs(nearest - wanted);
            nearest = modulation(level) == modulation && nearer ? level : nearest;
        }
        if (nearest < 0) {
            throw new IllegalArgumentException("no level has " + modulation);
        }
        return nearest;
    }

    /** The highest level that fails at most 10% of its blocks at this flat SINR, or 0. */
    public int levelForDb(double sinrDb) {
        return levelForLinear(Logs.fromDb(sinrDb));
    }

    /** The same for a flat, linear SINR. */
    public int levelForLinear(double sinr) {
        // A binary search without branches, which pairing would mispredict thousands of times in a subframe.
        long bits = sinr > 0 ? Double.doubleToRawLongBits(sinr) : 0;
        int level = 0;
        for (int step = (LEVELS + 1) / 2; step > 0; step /= 2) {
            level += step & ~(int) ((bits - ladder[level + step - 1]) >> 63);
        }
        return level;
    }

    /** The lowest linear SINR that a CQI can stand for. */
    public double sinrOf(int level) {
        return level == 0 ? 0 : linearThresholds[level - 1];
    }

    /** The highest level that fails at most 10% of its blocks at these SINRs, or 0. */
    @Internal
    public int levelFor(EffectiveSinr sinrs) {
        double largest = sinrs.largest();
        SinrMapping ceiling = null;
        double mostBits = 0;
        for (int level = LEVELS; level > 0; level--) {
            if (largest >= leastSinr[level - 1]) {
                if (!ceilings[level - 1].equals(ceiling)) {
                    ceiling = ceilings[level - 1];
                    mostBits = sinrs.meanBits(ceiling);
                }
                SinrMapping own = curve(level).mapping();
                if (mostBits >= leastBits[level - 1]
                        && (own.equals(ceiling) || sinrs.meanBits(own) >= leastBits[level - 1])) {
                    return level;
                }
            }
        }
        return 0;
    }

    private static CqiTable shannon(List<Double> thresholdsDb) {
        return new CqiTable(thresholdsDb.stream()
                .map(db -> new ErrorCurve(db, SHANNON_SLOPE_PER_DB, new SinrMapping.Shannon()))
                .toList());
    }

    private static CqiTable calibrated(Table table) {
        Map<Qam, MutualInformation> information = new EnumMap<>(Qam.class);
        List<ErrorCurve> curves = new ArrayList<>();
        for (Table.Row row : table.rows()) {
            curves.add(new ErrorCurve(
                    row.number("threshold_db"),
                    row.number("slope_per_db"),
                    information
                            .computeIfAbsent(LTE_LEVELS.get(curves.size()).modulation(), MutualInformation::of)
                            .withBeta(row.number("beta"))));
        }
        return new CqiTable(curves);
    }
}
