package csiloop.bs.cell;

import csiloop.link.CqiTable;
import csiloop.link.EffectiveSinr;
import csiloop.math.Logs;
import java.util.OptionalDouble;

/** Picks one UE's MCS from its CQIs, with an outer loop that learns from first transmissions how far to trust them. */
final class LinkAdaptation {
    private static final double STEP_DOWN_DB = 0.5;
    private static final double MAX_OFFSET_DB = 10;

    private final CqiTable table;
    private final OptionalDouble targetBler;
    private double offsetDb;
    private double offset = 1;

    LinkAdaptation(CqiTable table, OptionalDouble targetBler) {
        this.table = table;
        this.targetBler = targetBler;
    }

    /** What the outer loop makes of a predicted linear SINR. */
    double corrected(double sinr) {
        return sinr * offset;
    }

    /** The MCS for a block with these corrected SINRs. */
    int mcs(EffectiveSinr corrected) {
        return Math.max(1, table.levelFor(corrected));
    }

    /** The steps balance when the share of failures is the target. */
    void learn(boolean decoded) {
        if (targetBler.isPresent()) {
            double target = targetBler.getAsDouble();
            offsetDb += decoded ? STEP_DOWN_DB * target / (1 - target) : -STEP_DOWN_DB;
            offsetDb = Math.max(-MAX_OFFSET_DB, Math.min(MAX_OFFSET_DB, offsetDb));
            offset = Logs.fromDb(offsetDb);
        }
    }
}
