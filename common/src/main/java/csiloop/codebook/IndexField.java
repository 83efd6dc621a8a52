package csiloop.codebook;

import java.util.List;

/**
 * One named part of a PMI.
 *
 * @param values the field holds 0 .. values - 1
 * @param wideband whether it is a part of W1, which is chosen once for the whole band
 */
public record IndexField(String name, int values, boolean wideband) {
    /** The only field of a one-stage codebook. */
    public static List<IndexField> oneStage(int size) {
        return List.of(new IndexField("pmi", size, false));
    }

    /** The fields of a codebook W = W1 W2. */
    public static List<IndexField> twoStage(int w1Values, int w2Values) {
        return List.of(new IndexField("i1", w1Values, true), new IndexField("i2", w2Values, false));
    }
}
