package csiloop.report.basic;

import csiloop.codebook.Codebook;
import csiloop.codebook.IndexField;
import csiloop.math.Kernels;
import csiloop.radio.Band;
import csiloop.report.FieldKind;
import csiloop.report.Fields;
import csiloop.report.Labelling;
import csiloop.report.ReportFormat;
import csiloop.report.ReportingUe;
import csiloop.report.search.BandScorer;
import csiloop.report.search.IndexChoice;
import csiloop.report.search.Restriction;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.ToIntFunction;
import org.ejml.data.ZMatrixRMaj;

/** Precoders as codebook indices: the fields of W1, then those of W2 for each band in turn. */
public record IndexedPmi(
        Codebook codebook,
        List<Integer> ranks,
        List<Band> bands,
        BandScorer.Source search,
        Labelling labelling,
        Restriction restriction)
        implements PmiFormat {

    @Override
    public boolean allows(int rank, int index) {
        return restriction.allows(rank, index);
    }

    @Override
    public boolean suitsMultiUser() {
        return true;
    }

    @Override
    public int firstW1(int rank) {
        return restriction.firstAllowed(rank) / IndexChoice.w2Values(codebook, rank);
    }

    @Override
    public Set<FieldKind> fieldKinds() {
        Set<FieldKind> kinds = EnumSet.noneOf(FieldKind.class);
        for (int rank : ranks) {
            List<IndexField> fields = codebook.fields(rank);
            fields.stream().filter(field -> field.values() > 1).forEach(field -> kinds.add(kind(fields, field)));
        }
        return kinds;
    }

    @Override
    public void describe(ReportFormat.Cursor cursor, int rank, OptionalInt heldW1) {
        List<IndexField> fields = codebook.fields(rank);
        ToIntFunction<IndexField> next =
                field -> cursor.field(field.name(), kind(fields, field), field.values(), labelling);
        int first = heldW1.orElseGet(() -> join(fields, true, next)) * IndexChoice.w2Values(codebook, rank);
        IntPredicate allowed = restriction.of(rank);
        for (int band = 0; band < bands.size(); band++) {
            cursor.require(allowed.test(first + join(fields, false, next)), Restriction.REJECTION);
        }
    }

    @Override
    public Pmi read(Fields values, int rank, OptionalInt heldW1) {
        List<IndexField> fields = codebook.fields(rank);
        int w1 = heldW1.orElseGet(() -> join(fields, true, field -> values.get(field.name())));
        int[] w2 = new int[bands.size()];
        Arrays.setAll(w2, band -> join(fields, false, field -> values.get(field.name(), band)));
        return pmi(rank, new IndexChoice(w1, w2), heldW1);
    }

    @Override
    public Selector selector(ReportingUe ue, Kernels kernels) {
        BandScorer scorer = search.scorer(kernels);
        return (observation, rank, heldW1) -> {
            int w2Values = IndexChoice.w2Values(codebook, rank);
            IndexChoice choice = heldW1.isPresent()
                    ? scorer.score(observation, rank, bands).within(heldW1.getAsInt(), w2Values, restriction.of(rank))
                    : scorer.best(observation, rank, bands, w2Values, restriction.of(rank));
            return pmi(rank, choice, heldW1);
        };
    }

    private Pmi pmi(int rank, IndexChoice choice, OptionalInt heldW1) {
        int first = choice.w1() * IndexChoice.w2Values(codebook, rank);
        ZMatrixRMaj[] precoders = new ZMatrixRMaj[bands.get(bands.size() - 1).end()];
        for (int i = 0; i < bands.size(); i++) {
            Arrays.fill(
                    precoders,
                    bands.get(i).first(),
                    bands.get(i).end(),
                    codebook.precoder(rank, first + choice.w2()[i]));
        }
        return new Pmi(rank, choice.w1(), Arrays.asList(precoders), values -> {
            List<IndexField> fields = codebook.fields(rank);
            if (heldW1.isEmpty()) {
                split(fields, true, choice.w1(), values);
            }
            for (int w2 : choice.w2()) {
                split(fields, false, w2, values);
            }
        });
    }

    public static FieldKind kind(List<IndexField> all, IndexField field) {
        if (field.wideband()) {
            return FieldKind.W1;
        }
        return all.get(0).wideband() ? FieldKind.W2 : FieldKind.PMI;
    }

    /** The mixed-radix number that the fields of one stage spell. */
    private static int join(List<IndexField> fields, boolean wideband, ToIntFunction<IndexField> digit) {
        int index = 0;
        for (IndexField field : fields) {
            if (field.wideband() == wideband) {
                index = index * field.values() + digit.applyAsInt(field);
            }
        }
        return index;
    }

    private static void split(List<IndexField> fields, boolean wideband, int index, Fields values) {
        int rest = index;
        for (int i = fields.size() - 1; i >= 0; i--) {
            IndexField field = fields.get(i);
            if (field.wideband() == wideband) {
                values.add(field.name(), rest % field.values());
                rest /= field.values();
            }
        }
    }
}
