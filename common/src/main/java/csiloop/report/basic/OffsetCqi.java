package csiloop.report.basic;

import csiloop.link.CodewordLayers;
import csiloop.link.CqiTable;
import csiloop.radio.Band;
import csiloop.radio.Grid;
import csiloop.report.CqiFormat;
import csiloop.report.FieldKind;
import csiloop.report.Fields;
import csiloop.report.ReportFormat;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The CQIs of LTE's aperiodic reports and of NR's. Each codeword has four bits for the whole band, and then perhaps two for each
 * subband's offset from that (TS 36.213 table 7.2.1-2, TS 38.214 table 5.2.2.1-1).
 */
public record OffsetCqi(Grid grid, CqiTable table, boolean hasSubbands) {
    /** The names of the fields end in the number of their codeword. */
    public static final String WIDEBAND = "cqi";

    public static final String DIFFERENTIAL = "diff";

    private static final List<String> WIDEBAND_OF = List.of(WIDEBAND + 0, WIDEBAND + 1);
    private static final List<String> DIFFERENTIAL_OF = List.of(DIFFERENTIAL + 0, DIFFERENTIAL + 1);

    /** By the field's value. The last two also stand for all offsets beyond them. */
    public static final List<Integer> OFFSETS = List.of(0, 1, 2, -1);

    public void describe(ReportFormat.Cursor cursor, int codeword) {
        cursor.field(WIDEBAND_OF.get(codeword), FieldKind.CQI, CqiTable.LEVELS + 1);
        for (int subband = 0; hasSubbands && subband < grid.subbands().size(); subband++) {
            cursor.field(DIFFERENTIAL_OF.get(codeword), FieldKind.CQI, OFFSETS.size());
        }
    }

    /** Adds the fields of these codewords. Returns the bits per resource element that they promise, as the BS will read them. */
    public double write(CodewordCqi measured, List<CodewordLayers> codewords, Fields fields) {
        double promisedBits = 0;
        for (int codeword = 0; codeword < codewords.size(); codeword++) {
            CodewordLayers layers = codewords.get(codeword);
            int wideband = measured.wideband(layers);
            fields.add(WIDEBAND_OF.get(codeword), wideband);
            String differential = DIFFERENTIAL_OF.get(codeword);
            for (Band band : hasSubbands ? grid.subbands() : List.<Band>of()) {
                int offset = measured.level(layers, band) - wideband;
                fields.add(differential, OFFSETS.indexOf(Math.max(-1, Math.min(2, offset))));
            }
            promisedBits += new CqiFormat(grid, table, 1).promisedBits(layers.count(), subbandCqis(fields, codeword));
        }
        return promisedBits;
    }

    /** For each of so many codewords, the CQI of each subband, as far as the fields tell it. */
    public List<int[]> read(Fields fields, int codewords) {
        return IntStream.range(0, codewords)
                .mapToObj(codeword -> subbandCqis(fields, codeword))
                .toList();
    }

    private int[] subbandCqis(Fields fields, int codeword) {
        int wideband = fields.get(WIDEBAND_OF.get(codeword));

        int[] cqi = new int[grid.subbands().size()];
        for (int subband = 0; subband < cqi.length; subband++) {
            int offset = hasSubbands ? OFFSETS.get(fields.get(DIFFERENTIAL_OF.get(codeword), subband)) : 0;
            cqi[subband] = Math.max(0, Math.min(CqiTable.LEVELS, wideband + offset));
        }
        return cqi;
    }
}
