package csiloop.report.nr;

import csiloop.codebook.IndexField;
import csiloop.codebook.NrType1;
import csiloop.link.CodewordLayers;
import csiloop.link.CqiTable;
import csiloop.math.Logs;
import csiloop.report.FieldKind;
import csiloop.report.Fields;
import csiloop.report.ReportFormat;
import csiloop.report.basic.IndexedPmi;
import csiloop.report.basic.OffsetCqi;
import csiloop.report.search.Restriction;
import csiloop.v1.NrReport;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * The bits of NR's Type I report (TS 38.212, 6.3.1.1.2 and 6.3.2.1.2). One part is padded to the same length at every allowed
 * rank. Of two parts, the second has three levels: the wideband fields, those of the even subbands, and those of the odd ones.
 *
 * @param ranks those allowed, rising; the RI is a position among them
 * @param firstCqi the name of the first codeword's wideband CQI in a report of one part
 */
public record NrLayout(Precoders precoders, List<Integer> ranks, int subbands, NrReport options, String firstCqi)
        implements ReportFormat {
    public static final String RI = "ri";
    public static final String LI = "li";
    public static final String CQI0 = OffsetCqi.WIDEBAND + 0;
    public static final int LEVELS = 3;

    public static final String CQI1 = OffsetCqi.WIDEBAND + 1;
    public static final String DIFF1 = OffsetCqi.DIFFERENTIAL + 1;
    private static final String I2 = "i2";
    private static final String PADDING = "padding";

    /** What the name of a subband's field ends with in levels 1 and 2. */
    public static final List<String> PARITIES = List.of("_even", "_odd");

    /**
     * What a report can name.
     *
     * @param resources the CSI-RS resources that the CRI chooses from
     * @param fields the PMI's at each rank, of which only the last, i2, can be by subband
     */
    public record Precoders(int resources, IntFunction<List<IndexField>> fields, Restriction restriction) {}

    public static boolean hasTwoParts(NrReport options) {
        return options.getAperiodic() || options.getSubbandPmi() || options.getSubbandCqi();
    }

    @Override
    public void describe(Cursor cursor) {
        int unused = walk(cursor);
    }

    /** Describes the report, and returns its rank. */
    int walk(Cursor cursor) {
        int cri = cursor.field(NrType1.CRI, FieldKind.OTHER, precoders.resources);
        int rank = ranks.get(cursor.field(RI, FieldKind.RI, ranks.size()));
        if (hasTwoParts(options)) {
            firstCodeword(cursor, options, subbands);
            cursor.endPart();
            partTwo(cursor, cri, rank);
        } else {
            cursor.field(LI, FieldKind.OTHER, layerChoices(rank));
            int longest =
                    ranks.stream().mapToInt(each -> levelBits(each, 0)).max().orElseThrow();
            int padding = cursor.field(PADDING, FieldKind.OTHER, 1 << (longest - levelBits(rank, 0)));
            cursor.require(padding == 0, "padding that is not zero");
            i2(cursor, I2, rank, w1(cursor, cri, rank), 1);
            cqi(cursor, firstCqi);
            if (hasSecondCodeword(rank)) {
                cqi(cursor, CQI1);
            }
        }
        return rank;
    }

    private void partTwo(Cursor cursor, int cri, int rank) {
        int levels = levelsSent(options, level -> levelBits(rank, level));
        cursor.omit(LEVELS - levels);
        if (levels == 0) {
            return;
        }
        if (hasSecondCodeword(rank)) {
            cqi(cursor, CQI1);
        }
        cursor.field(LI, FieldKind.OTHER, layerChoices(rank));
        int w1 = w1(cursor, cri, rank);
        i2(cursor, I2, rank, w1, options.getSubbandPmi() ? 0 : 1);
        for (int level = 1; level < levels; level++) {
            String parity = PARITIES.get(level - 1);
            offsets(cursor, options, DIFF1 + parity, hasSecondCodeword(rank) ? subbandsOf(level) : 0);
            i2(cursor, I2 + parity, rank, w1, options.getSubbandPmi() ? subbandsOf(level) : 0);
        }
    }

    private static void cqi(Cursor cursor, String name) {
        cursor.field(name, FieldKind.CQI, CqiTable.LEVELS + 1);
    }

    /** The CQIs in part 1, which are the same with every codebook. */
    public static void firstCodeword(Cursor cursor, NrReport options, int subbands) {
        cqi(cursor, CQI0);
        offsets(cursor, options, OffsetCqi.DIFFERENTIAL + 0, subbands);
    }

    private static void offsets(Cursor cursor, NrReport options, String name, int count) {
        for (int i = 0; options.getSubbandCqi() && i < count; i++) {
            cursor.field(name, FieldKind.CQI, OffsetCqi.OFFSETS.size());
        }
    }

    /** Returns the number that the CRI and the wideband fields spell. */
    private int w1(Cursor cursor, int cri, int rank) {
        int w1 = cri;
        for (IndexField field : precoders.fields.apply(rank)) {
            w1 = field.wideband() ? w1 * field.values() + cursor.field(field.name(), FieldKind.W1, field.values()) : w1;
        }
        return w1;
    }

    private void i2(Cursor cursor, String name, int rank, int w1, int count) {
        List<IndexField> fields = precoders.fields.apply(rank);
        for (int i = 0; !fields.isEmpty() && i < count; i++) {
            IndexField last = fields.get(fields.size() - 1);
            int index = w1 * last.values() + cursor.field(name, IndexedPmi.kind(fields, last), last.values());
            cursor.require(precoders.restriction.allows(rank, index), Restriction.REJECTION);
        }
    }

    /** The length of a level before any omission. Level 0 is also what varies with the rank in a report of one part. */
    public int levelBits(int rank, int level) {
        int pmiBits = 0;
        for (IndexField field : precoders.fields.apply(rank)) {
            boolean bySubband = !field.wideband() && options.getSubbandPmi();
            pmiBits += bySubband == (level > 0) ? Logs.bitsFor(field.values()) : 0;
        }
        return level == 0
                ? (hasSecondCodeword(rank) ? 4 : 0) + Logs.bitsFor(layerChoices(rank)) + pmiBits
                : subbandsOf(level) * (pmiBits + (hasSecondCodeword(rank) && options.getSubbandCqi() ? 2 : 0));
    }

    /** Whole levels are omitted, from the last, until the rest fits (TS 38.214, 5.2.3). */
    public static int levelsSent(NrReport options, IntUnaryOperator levelBits) {
        long room = options.hasMaxPart2Bits() ? Integer.toUnsignedLong(options.getMaxPart2Bits()) : Long.MAX_VALUE;
        int levels = 0;
        while (levels < LEVELS && (room -= levelBits.applyAsInt(levels)) >= 0) {
            levels++;
        }
        return levels;
    }

    /** Completes fields that have the PMI, the RI and the CQIs with their subbands in order, so that they can be packed. */
    public Fields asSent(Fields chosen) {
        chosen.add(PADDING, 0);
        for (String name : List.of(NrType1.CRI, LI)) {
            if (chosen.all(name).length == 0) {
                chosen.add(name, 0);
            }
        }
        if (!firstCqi.equals(CQI0)) {
            chosen.add(firstCqi, chosen.get(CQI0));
        }
        if (hasTwoParts(options)) {
            splitByParity(chosen, DIFF1);
            splitByParity(chosen, I2);
        }
        return chosen;
    }

    /** Adds a field's values again, as those of the even and of the odd subbands. */
    public static void splitByParity(Fields fields, String name) {
        int[] values = fields.all(name);
        for (int subband = 0; subband < values.length; subband++) {
            fields.add(name + PARITIES.get(subband % 2), values[subband]);
        }
    }

    /** The inverse, in a copy. An odd subband that was omitted takes the values of the even one below it, and an even one 0. */
    public Fields inOrder(Fields sent) {
        Fields fields = sent.under("");
        if (!firstCqi.equals(CQI0)) {
            fields.add(CQI0, sent.get(firstCqi));
        }
        if (options.getSubbandCqi()) {
            fields.addAll(DIFF1, interleaved(sent, DIFF1, subbands));
        }
        if (options.getSubbandPmi()) {
            fields.addAll(I2, interleaved(sent, I2, subbands));
        }
        return fields;
    }

    public static int[] interleaved(Fields sent, String name, int subbands) {
        int[] even = sent.all(name + PARITIES.get(0));
        int[] odd = sent.all(name + PARITIES.get(1));
        return IntStream.range(0, subbands)
                .map(subband ->
                        subband % 2 == 1 && odd.length > 0 ? odd[subband / 2] : even.length > 0 ? even[subband / 2] : 0)
                .toArray();
    }

    private int subbandsOf(int level) {
        return level == 1 ? (subbands + 1) / 2 : subbands / 2;
    }

    /** The LI counts within one codeword. */
    public int layerChoices(int rank) {
        return options.getLayerIndicator() ? Math.min(rank, 4) : 1;
    }

    private static boolean hasSecondCodeword(int rank) {
        return CodewordLayers.ofNrRank(rank).size() > 1;
    }
}
