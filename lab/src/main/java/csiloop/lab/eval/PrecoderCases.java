package csiloop.lab.eval;

import csiloop.codebook.Codebook;
import csiloop.codebook.Codebooks;
import csiloop.codebook.IndexField;
import csiloop.codebook.NrType1;
import csiloop.settings.InputException;
import csiloop.settings.Settings;
import java.util.List;
import java.util.OptionalInt;

/** Cases that ask for a precoder by its index. */
final class PrecoderCases {
    private PrecoderCases() {}

    static void codeword(EvalCase c) {
        Codebook codebook = c.codebook("codebook", OptionalInt.empty());
        int rank = c.rank(codebook);
        c.put("w", codebook.precoder(rank, c.integer("index", 0, codebook.size(rank) - 1)));
    }

    static void lte8tx(EvalCase c) {
        byFields(c, lte(8));
    }

    static void lte2tx4tx(EvalCase c) {
        byFields(c, lte(twoOrFourPorts(c)));
    }

    static void nrByPorts(EvalCase c) {
        byFields(c, nrOfPorts(c));
    }

    static void nrByPanel(EvalCase c) {
        byFields(c, nrOfPanel(c));
    }

    static NrType1 nrOfPorts(EvalCase c) {
        return (NrType1) Codebooks.named("nr-type1", OptionalInt.of(twoOrFourPorts(c)), Settings.empty());
    }

    /** The panel (1, 1) stands for two ports. */
    static NrType1 nrOfPanel(EvalCase c) {
        int n1 = c.integer("n1", 1, 16);
        int n2 = c.integer("n2", 1, 4);
        List<String> keys = List.of("n1=" + n1, "n2=" + n2, "codebook_mode=" + c.integer("codebook_mode", 1, 2));
        return (NrType1) Codebooks.named(
                "nr-type1", OptionalInt.of(2 * n1 * n2), Settings.empty().with(n1 * n2 == 1 ? List.of() : keys));
    }

    static Codebook lte(int ports) {
        return EvalCase.finite("lte-" + ports + "tx", OptionalInt.empty(), Settings.empty());
    }

    static int twoOrFourPorts(EvalCase c) {
        int ports = c.integer("ports", 2, 4);
        if (ports == 3) {
            throw new InputException("'ports' must be 2 or 4");
        }
        return ports;
    }

    /** The case has each field of the PMI under its name, except that one with a single value may be left out. */
    private static void byFields(EvalCase c, Codebook codebook) {
        int rank = c.rank(codebook);
        int index = 0;
        for (IndexField field : codebook.fields(rank)) {
            index = index * field.values() + c.index(field.name(), field.values());
        }
        c.put("w", codebook.precoder(rank, index));
    }
}
