package csiloop.report;

import csiloop.link.CqiTable;
import csiloop.link.EffectiveSinr;
import csiloop.link.Lmmse;
import csiloop.link.Observation;
import csiloop.link.ZeroForcing;
import csiloop.radio.Band;
import csiloop.radio.Grid;
import java.util.List;
import org.ejml.data.ZMatrixRMaj;

/**
 * The CQI part of a report: four bits for each group of subbands, covering all layers.
 *
 * @param groupSize the subbands that share one CQI
 * @param forPairing whether it is the lower bound for MU-MIMO
 */
public record CqiFormat(Grid grid, CqiTable table, int groupSize, boolean forPairing) {
    private static final String NAME = "cqi";

    public CqiFormat(Grid grid, CqiTable table, int groupSize) {
        this(grid, table, groupSize, false);
    }

    public CqiFormat lowerBound() {
        return new CqiFormat(grid, table, groupSize, true);
    }

    public void describe(ReportFormat.Cursor cursor) {
        for (int first = 0; first < grid.subbands().size(); first += groupSize) {
            cursor.field(NAME, FieldKind.CQI, CqiTable.LEVELS + 1);
        }
    }

    /** The CQI of each group, if each frequency sample were sent with its precoder. */
    public int[] measure(Observation observation, List<ZMatrixRMaj> precoders, Lmmse receiver) {
        List<Band> subbands = grid.subbands();
        int[] cqi = new int[(subbands.size() + groupSize - 1) / groupSize];
        int rank = precoders.get(0).numCols;
        double[] sinr = receiver.room(Math.max(rank, 2 * observation.h().rx()));
        for (int group = 0, sample = 0; group < cqi.length; group++) {
            EffectiveSinr effective = receiver.gathered();
            for (int end = subbands.get(Math.min((group + 1) * groupSize, subbands.size()) - 1)
                            .end();
                    sample < end;
                    sample++) {
                if (forPairing) {
                    sinr[0] = ZeroForcing.lowerBoundSinr(
                            observation.h(), sample, precoders.get(sample), observation.noise(), sinr);
                } else {
                    receiver.sinr(observation.h(), sample, precoders.get(sample), observation.noise(), sinr, 0);
                }
                for (int layer = 0; layer < rank; layer++) {
                    effective.add(sinr[layer]);
                }
            }
            cqi[group] = table.levelFor(effective);
        }
        return cqi;
    }

    /** What these CQIs promise for the whole band, in bits per resource element. A UE reports the rank with the most. */
    public double promisedBits(int rank, int[] cqiByGroup) {
        double bits = 0;
        for (int subband = 0; subband < grid.subbands().size(); subband++) {
            bits += table.efficiency(cqiByGroup[subband / groupSize])
                    * grid.subbands().get(subband).samples();
        }
        return rank * bits / grid.samples();
    }

    public void write(int[] cqiByGroup, Fields fields) {
        fields.addAll(NAME, cqiByGroup);
    }

    /** The CQI of each subband. */
    public int[] read(Fields fields) {
        int[] cqi = new int[grid.subbands().size()];
        for (int subband = 0; subband < cqi.length; subband++) {
            cqi[subband] = fields.get(NAME, subband / groupSize);
        }
        return cqi;
    }
}
