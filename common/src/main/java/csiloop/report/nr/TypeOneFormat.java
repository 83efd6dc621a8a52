package csiloop.report.nr;

import csiloop.math.Kernels;
import csiloop.report.FieldKind;
import csiloop.report.Fields;
import csiloop.report.ReportingUe;
import csiloop.report.basic.EigenvectorPmi;
import csiloop.report.basic.PmiFormat;
import csiloop.v1.NrReport;
import java.util.EnumSet;
import java.util.List;
import java.util.OptionalInt;
import java.util.Set;
import org.ejml.data.ZMatrixRMaj;

/** Type I, or eigenvectors in its place. */
record TypeOneFormat(NrLayout layout, PmiFormat pmi) implements NrFormat {
    @Override
    public void describe(Cursor cursor) {
        int rank = layout.walk(cursor);
        if (pmi instanceof EigenvectorPmi) {
            pmi.describe(cursor, rank, OptionalInt.empty());
        }
    }

    @Override
    public NrReport options() {
        return layout.options();
    }

    @Override
    public Set<FieldKind> fieldKinds() {
        Set<FieldKind> kinds =
                layout.precoders().resources() > 1 ? EnumSet.of(FieldKind.OTHER) : EnumSet.noneOf(FieldKind.class);
        kinds.addAll(pmi.fieldKinds());
        return kinds;
    }

    @Override
    public int firstLevelBits(int rank) {
        return layout.levelBits(rank, 0);
    }

    @Override
    public PmiFormat.Selector selector(ReportingUe ue, Kernels kernels) {
        return pmi.selector(ue, kernels);
    }

    @Override
    public Fields asSent(Fields chosen) {
        return layout.asSent(chosen);
    }

    @Override
    public Fields inOrder(Fields sent) {
        return layout.inOrder(sent);
    }

    @Override
    public List<ZMatrixRMaj> precoders(Fields fields, int rank) {
        return pmi.read(fields, rank, OptionalInt.empty()).precoders();
    }

    @Override
    public boolean allows(int rank, int index) {
        return pmi.allows(rank, index);
    }
}
