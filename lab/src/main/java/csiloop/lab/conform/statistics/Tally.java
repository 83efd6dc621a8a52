package csiloop.lab.conform.statistics;

import csiloop.link.CqiTable;
import csiloop.link.EffectiveSinr;

/** Counts blocks that are sent once. It adds up their chances, which has the mean of drawing each and less variance. */
final class Tally {
    private double blocks;
    private double failed;
    private double bits;

    /** Nothing is sent for CQI 0. The weight is the chance that this is the block sent. */
    void add(McsTable table, int cqi, EffectiveSinr sinr, double weight) {
        if (cqi > 0) {
            TransportFormat format = table.formats().get(Math.min(cqi, CqiTable.LEVELS) - 1);
            double failing = format.curve().blockErrorRate(sinr);
            blocks += weight;
            failed += weight * failing;
            bits += weight * (1 - failing) * format.bits();
        }
    }

    double blockErrorRate() {
        return blocks == 0 ? 0 : failed / blocks;
    }

    double bits() {
        return bits;
    }
}
