package csiloop.report.lte;

import csiloop.codebook.Codebook;
import csiloop.link.CqiTable;
import csiloop.math.Logs;
import csiloop.report.FieldKind;
import csiloop.report.ReportFormat;
import csiloop.report.search.Restriction;
import java.util.List;
import java.util.OptionalInt;

/**
 * The layouts of LTE's periodic reports: TS 36.212, 5.2.3.3.1 and 5.2.3.3.2. The fields {@code i1} and {@code pmi} hold
 * a position among the values that the type can send.
 *
 * @param spatial whether a report above rank 1 has the second codeword's CQI, as in modes 1-1 and 2-1
 */
public record PucchFormats(Codebook codebook, boolean spatial) {
    public static final String CQI = "cqi";
    public static final String SPATIAL = "spatial_diff";
    public static final String PMI = "pmi";
    public static final String LABEL = "label";
    static final String I1 = "i1";
    static final String RI = LteModeKind.RI;
    static final String JOINT = "ri_i1";
    static final String PTI = "pti";

    private static final int SPATIAL_VALUES = 8;

    /** What a value of type 5 stands for. */
    record Joint(int rank, int i1) {}

    /** Whether a report may name these indices. One that it does not carry is absent. */
    interface Check {
        Check ANY = (rank, i1, i2) -> true;

        boolean allows(int rank, OptionalInt i1, OptionalInt i2);
    }

    /** Table 7.2.2-1E, by value. */
    List<Joint> joints() {
        return codebook.ranks().stream()
                .flatMap(rank ->
                        PucchType.TYPE_5.i1Values(codebook, rank).stream().map(i1 -> new Joint(rank, i1)))
                .toList();
    }

    /** Table 7.2-2: the first CQI less the second, held to -4 .. 3, in two's complement. */
    static int spatialValue(int cqi0, int cqi1) {
        return Math.floorMod(Math.max(-4, Math.min(3, cqi0 - cqi1)), SPATIAL_VALUES);
    }

    /** Only wrong bits lead outside the table, and then give its nearest end. */
    public static int secondCqi(int cqi0, int spatialValue) {
        int offset = spatialValue < 4 ? spatialValue : spatialValue - SPATIAL_VALUES;
        return Math.max(0, Math.min(CqiTable.LEVELS, cqi0 - offset));
    }

    /** Types 3, 5 and 6. The width follows from the most layers that the UE could take, not from the ranks allowed. */
    ReportFormat rank(PucchType type, int maxLayers, List<Integer> ranks, Check check) {
        return cursor -> {
            int rank;
            if (type == PucchType.TYPE_5) {
                List<Joint> joints = joints();
                int values = maxLayers <= 2 ? 16 : joints.size();
                Joint joint = joints.get(cursor.field(JOINT, FieldKind.RI, values));
                rank = joint.rank();
                cursor.require(
                        check.allows(rank, OptionalInt.of(joint.i1()), OptionalInt.empty()), Restriction.REJECTION);
            } else {
                rank = 1 + cursor.field(RI, FieldKind.RI, Math.max(2, 1 << Logs.bitsFor(maxLayers)));
            }
            cursor.require(ranks.contains(rank), "forbidden rank");
            if (type == PucchType.TYPE_6) {
                cursor.field(PTI, FieldKind.OTHER, 2);
            }
        };
    }

    /** Types 2, 2a, 2b, 2c and 4. */
    public ReportFormat wideband(PucchType type, int rank) {
        return wideband(type, rank, Check.ANY);
    }

    ReportFormat wideband(PucchType type, int rank, Check check) {
        return cursor -> {
            if (type != PucchType.TYPE_2A) {
                cursor.field(CQI, FieldKind.CQI, CqiTable.LEVELS + 1);
                if (spatial && rank > 1) {
                    cursor.field(SPATIAL, FieldKind.CQI, SPATIAL_VALUES);
                }
            }
            OptionalInt i1 = index(cursor, I1, FieldKind.W1, type.i1Values(codebook, rank));
            FieldKind i2Kind = type == PucchType.TYPE_2 ? FieldKind.PMI : FieldKind.W2;
            OptionalInt i2 = index(cursor, PMI, i2Kind, type.i2Values(codebook, rank));
            cursor.require(check.allows(rank, i1, i2), Restriction.REJECTION);
        };
    }

    private static OptionalInt index(ReportFormat.Cursor cursor, String name, FieldKind kind, List<Integer> values) {
        return values.isEmpty()
                ? OptionalInt.empty()
                : OptionalInt.of(values.get(cursor.field(name, kind, values.size())));
    }

    /** Types 1 and 1a. The label has the width that the largest bandwidth part needs. */
    public ReportFormat subband(PucchType type, int rank, BandwidthParts parts, int part) {
        return subband(type, rank, parts, part, Check.ANY);
    }

    ReportFormat subband(PucchType type, int rank, BandwidthParts parts, int part, Check check) {
        return cursor -> {
            wideband(type, rank, check).describe(cursor);
            int label = cursor.field(LABEL, FieldKind.OTHER, parts.size(0));
            cursor.require(label < parts.size(part), "invalid " + LABEL);
        };
    }
}
