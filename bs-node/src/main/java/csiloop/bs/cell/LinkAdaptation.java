package csiloop.bs.cell;

import csiloop.link.CqiTable;
import csiloop.link.EffectiveSinr;
import csiloop.math.Logs;
import java.util.List;
import java.util.OptionalDouble;

/** Picks one UE's MCS from its CQIs, with an outer loop that learns from first transmissions how far to trust them. */
final class LinkAdaptation {
    private static final double STEP_DOWN_DB = 0.5;
    private static final double MAX_OFFSET_DB = 10;

    private final CqiTable table;
    private final OptionalDouble targetBler;
    private double offsetDb;

    LinkAdaptation(CqiTable table, OptionalDouble targetBler) {
        this.table = table;
        this.targetBler = targetBler;
    }

    /** The MCS for a block with these predicted linear SINRs. */
    int mcs(List<Double> sinrs) {
        return Math.max(1, table.levelFor(corrected(sinrs)));
    }

    /** What the outer loop makes of these predicted linear SINRs. */
    EffectiveSinr corrected(List<Double> sinrs) {
        EffectiveSinr corrected = new EffectiveSinr();
        double offset = Logs.fromDb(offsetDb);
        sinrs.forEach(sinr -> corrected.add(sinr * offset));
        return corrected;
    }

    /** The steps balance when the share of failures is the target. */
    void learn(boolean decoded) {
        if (targetBler.isPresent()) {
            double target = targetBler.getAsDouble();
            offsetDb += decoded ? STEP_DOWN_DB * target / (1 - target) : -STEP_DOWN_DB;
            offsetDb = Math.max(-MAX_OFFSET_DB, Math.min(MAX_OFFSET_DB, offsetDb));
        }
    }
}
