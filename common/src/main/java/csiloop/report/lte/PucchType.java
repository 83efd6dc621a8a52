package csiloop.report.lte;

import csiloop.codebook.Codebook;
import csiloop.report.search.IndexChoice;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The types of LTE's periodic reports (TS 36.213, 7.2.2), and the precoders that each can name. With 2 or 4 ports, the
 * PMI counts as an i2 under the single i1 0.
 */
public enum PucchType {
    /** A subband's CQI. */
    TYPE_1,
    /** A subband's CQI and i2. */
    TYPE_1A,
    /** Wideband CQI and PMI. */
    TYPE_2,
    /** i1. */
    TYPE_2A,
    /** Wideband CQI and i2. */
    TYPE_2B,
    /** Wideband CQI, i1 and i2. */
    TYPE_2C,
    /** RI. */
    TYPE_3,
    /** Wideband CQI. */
    TYPE_4,
    /** RI and i1 in one field. */
    TYPE_5,
    /** RI and PTI. */
    TYPE_6;

    /** The values of i1 that it can send, in the order of its field; none if it has no i1. Tables 7.2.2-1D and -1E. */
    public List<Integer> i1Values(Codebook codebook, int rank) {
        int all = codebook.size(rank) / IndexChoice.w2Values(codebook, rank);
        return switch (this) {
            case TYPE_2A -> below(all, 1);
            case TYPE_2C -> below(all, rank <= 4 ? 2 : 1);
            case TYPE_5 -> below(all, 2);
            default -> List.of();
        };
    }

    /** The same for i2. Tables 7.2.2-1D and -1F. */
    public List<Integer> i2Values(Codebook codebook, int rank) {
        List<Integer> all = below(IndexChoice.w2Values(codebook, rank), 1);
        return switch (this) {
            case TYPE_2, TYPE_2B -> all;
            case TYPE_2C ->
                switch (rank) {
                    case 1 -> List.of(0, 2);
                    case 2 -> List.of(0, 1);
                    case 3 -> List.of(0, 1, 2, 3, 8, 9, 10, 11);
                    default -> all;
                };
            case TYPE_1A ->
                switch (rank) {
                    case 2, 4 -> List.of(0, 2, 4, 6);
                    case 3 -> List.of(2, 3, 10, 11);
                    default -> all;
                };
            default -> List.of();
        };
    }

    public boolean tellsRank() {
        return this == TYPE_3 || this == TYPE_5 || this == TYPE_6;
    }

    public boolean coversSubband() {
        return this == TYPE_1 || this == TYPE_1A;
    }

    private static List<Integer> below(int end, int step) {
        return IntStream.iterate(0, i -> i < end, i -> i + step).boxed().toList();
    }
}
