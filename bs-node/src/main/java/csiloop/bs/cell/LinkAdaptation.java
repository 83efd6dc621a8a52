package csiloop.bs.cell;

import csiloop.link.CqiTable;
import csiloop.link.EffectiveSinr;
import csiloop.math.Logs;
import java.util.OptionalDouble;

/** Picks one UE's MCS from its CQIs, with an outer loop that learns from first transmissions how far to trust them. */
public final class LinkAdaptation {
    private static final double STEP_DOWN_DB = 0.5;
    private static final double MAX_OFFSET_DB = 10;

    /** The leakage between UEs that share a subband starts here, and stays within this range. */
    private static final double FIRST_LEAKAGE_DB = -18;

    private static final double LEAST_LEAKAGE_DB = -30;
    private static final double MOST_LEAKAGE_DB = 0;

    /** Leakage is only a part of what disturbs a layer, so it takes a longer step to the same effect. */
    private static final double LEAKAGE_STEPS = 3;

    /** The share of its distance to a policy's choice that the offset covers with each block. */
    private static final double FOLLOWING = 0.25;

    /**
     * A block's MCS, and whether the offset was positive when it was picked.
     *
     * @param countsLeakage whether it was sized by {@link #leakage}
     */
    public record Choice(int mcs, boolean raised, boolean countsLeakage) {}

    private final CqiTable table;
    private final OptionalDouble targetBler;
    private final int lowestMcs;
    private final int highestMcs;
    private final EffectiveSinr uncorrected = new EffectiveSinr();
    private double offsetDb;
    private double offset = 1;
    private double leakageDb = FIRST_LEAKAGE_DB;
    private double leakage = Logs.fromDb(FIRST_LEAKAGE_DB);

    /** Whether the last block that failed had not been raised. */
    private boolean cqiHasFailed;

    public LinkAdaptation(CqiTable table, OptionalDouble targetBler) {
        this(table, targetBler, 1, CqiTable.LEVELS);
    }

    public LinkAdaptation(CqiTable table, OptionalDouble targetBler, int lowestMcs, int highestMcs) {
        this.table = table;
        this.targetBler = targetBler;
        this.lowestMcs = lowestMcs;
        this.highestMcs = highestMcs;
    }

    /** What the outer loop makes of a predicted linear SINR. */
    public double corrected(double sinr) {
        return sinr * offset;
    }

    /**
     * The MCS for a block with these corrected SINRs. It keeps the CQI's modulation until the CQI itself has failed. A
     * whole round trip of raised blocks fails before the first outcome is known, so the offset overshoots; and where the
     * SINR varies over the band, a lower modulation can fail where the CQI's own does not, and trap the loop below it.
     */
    public int mcs(EffectiveSinr corrected) {
        int level = table.levelFor(corrected);
        if (offset < 1 && !cqiHasFailed) {
            int reported = Math.max(1, table.levelFor(corrected.times(1 / offset, uncorrected)));
            level = Math.max(level, table.nearestLevelWith(table.modulation(reported), 1));
        }
        return Math.max(lowestMcs, Math.min(highestMcs, level));
    }

    /** What {@link #learn} must be told of a block that has just been given this MCS. */
    public Choice choice(int mcs) {
        return choice(mcs, false);
    }

    Choice choice(int mcs, boolean countsLeakage) {
        return new Choice(mcs, offset > 1, countsLeakage);
    }

    /** The share of another UE's layer that reaches one of this UE's, beyond what the reports let the cell foresee. */
    double leakage() {
        return leakage;
    }

    double leakageDb() {
        return leakageDb;
    }

    /**
     * A policy has sent a block that needs so much more SINR than the loop's choice. The offset moves that way, so that the
     * scheduler's promises stay near what is sent. On outcomes alone it would wind up under any policy with another error rate.
     */
    void follow(double aboveDb) {
        if (targetBler.isPresent()) {
            moveOffset(FOLLOWING * aboveDb);
        }
    }

    private void moveOffset(double stepDb) {
        offsetDb = Math.max(-MAX_OFFSET_DB, Math.min(MAX_OFFSET_DB, offsetDb + stepDb));
        offset = Logs.fromDb(offsetDb);
    }

    /**
     * Takes the outcome of a first transmission. The steps balance when the share of failures is the target. There is no
     * step toward an MCS that does not exist: the offset would wind up, and be wrong once the channel changes.
     */
    public void learn(Choice choice, boolean decoded) {
        if (targetBler.isPresent() && choice.mcs != (decoded ? highestMcs : lowestMcs)) {
            double target = targetBler.getAsDouble();
            double stepDb = decoded ? STEP_DOWN_DB * target / (1 - target) : -STEP_DOWN_DB;
            // Leakage also fades a little while the UE is served alone, so that pairing is tried again.
            double wantedDb = leakageDb - (choice.countsLeakage ? LEAKAGE_STEPS * stepDb : Math.max(0, stepDb));
            leakageDb = Math.max(LEAST_LEAKAGE_DB, Math.min(MOST_LEAKAGE_DB, wantedDb));
            leakage = Logs.fromDb(leakageDb);
            moveOffset(choice.countsLeakage && leakageDb == wantedDb ? 0 : stepDb);
            cqiHasFailed = decoded ? cqiHasFailed : !choice.raised;
        }
    }
}
