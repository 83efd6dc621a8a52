package csiloop.report.search;

import csiloop.codebook.Codebook;
import csiloop.codebook.IndexField;
import csiloop.settings.Section;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;

/** Codebook subset restriction: the precoders that a UE may not report. Each rank keeps at least one. */
public final class Restriction {
    private static final String RANK = "rank";

    public static final String KEY = "restriction";
    public static final String REJECTION = "forbidden precoder";
    public static final Restriction NONE = new Restriction(Map.of());

    /** By rank, the indices left. A rank that is missing here has all its precoders. */
    private final Map<Integer, BitSet> allowed;

    private Restriction(Map<Integer, BitSet> allowed) {
        this.allowed = allowed;
    }

    /** Reads {@code restriction}: entries that each give a rank and the values allowed in its PMI fields. */
    public static Restriction read(Section settings, Codebook codebook, List<Integer> ranks) {
        Map<Integer, BitSet> allowed = new HashMap<>();
        for (Section entry : settings.sections(KEY)) {
            if (!entry.has(RANK)) {
                throw entry.refuse(RANK, "is missing; name one of the ranks " + ranks);
            }
            int rank = entry.integer(RANK, 1, 1, 8);
            if (!ranks.contains(rank)) {
                throw entry.refuse(RANK, rank + " is never reported: max_rank or ranks allows only " + ranks);
            }
            allowed.computeIfAbsent(rank, unused -> new BitSet()).or(readIndices(entry, codebook.fields(rank)));
        }
        return new Restriction(allowed);
    }

    /** From the indices that are left at each rank. A rank that is missing has all its precoders. */
    public static Restriction to(Map<Integer, BitSet> allowed) {
        return new Restriction(allowed);
    }

    private static BitSet readIndices(Section entry, List<IndexField> fields) {
        BitSet indices = new BitSet();
        indices.set(0);
        for (IndexField field : fields) {
            List<Integer> digits = entry.ids(field.name(), field.values());
            BitSet longer = new BitSet();
            indices.stream().forEach(prefix -> digits.forEach(digit -> longer.set(prefix * field.values() + digit)));
            indices = longer;
        }
        return indices;
    }

    public boolean allows(int rank, int index) {
        return of(rank).test(index);
    }

    public int firstAllowed(int rank) {
        BitSet indices = allowed.get(rank);
        return indices == null ? 0 : indices.nextSetBit(0);
    }

    /** Which indices of a rank are allowed. */
    public IntPredicate of(int rank) {
        BitSet indices = allowed.get(rank);
        return indices == null ? index -> true : indices::get;
    }
}
