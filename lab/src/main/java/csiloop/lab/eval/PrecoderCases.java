package csiloop.lab.eval;

import csiloop.codebook.Codebook;
import csiloop.codebook.IndexField;
import csiloop.settings.Settings;
import java.util.OptionalInt;

/** Cases that ask for a precoder by its index. */
final class PrecoderCases {
    private PrecoderCases() {}

    static void codeword(Case c) {
        Codebook codebook = c.codebook("codebook", OptionalInt.empty());
        int rank = c.rank(codebook);
        c.put("w", codebook.precoder(rank, c.integer("index", 0, codebook.size(rank) - 1)));
    }

    static void lte8tx(Case c) {
        byFields(c, Case.finite("lte-8tx", OptionalInt.empty(), Settings.empty()));
    }

    /** The case has each field of the PMI under its name, except that one with a single value may be left out. */
    private static void byFields(Case c, Codebook codebook) {
        int rank = c.rank(codebook);
        int index = 0;
        for (IndexField field : codebook.fields(rank)) {
            boolean implied = field.values() == 1 && !c.has(field.name());
            index = index * field.values() + (implied ? 0 : c.integer(field.name(), 0, field.values() - 1));
        }
        c.put("w", codebook.precoder(rank, index));
    }
}
