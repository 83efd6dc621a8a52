package csiloop.report.nr;

import csiloop.math.Kernels;
import csiloop.radio.Band;
import csiloop.report.Csi;
import csiloop.report.FieldKind;
import csiloop.report.Fields;
import csiloop.report.ReportFormat;
import csiloop.report.ReportingUe;
import csiloop.report.basic.PmiFormat;
import java.util.Collections;
import java.util.List;
import java.util.OptionalInt;
import java.util.Set;
import org.ejml.data.ZMatrixRMaj;

/** One port has no precoder to choose, so its report has none (TS 38.212, table 6.3.1.1.2-3). */
record OnePortPmi(List<Band> bands) implements PmiFormat {
    @Override
    public Set<FieldKind> fieldKinds() {
        return Set.of();
    }

    @Override
    public void describe(ReportFormat.Cursor cursor, int rank, OptionalInt heldW1) {}

    @Override
    public Pmi read(Fields fields, int rank, OptionalInt heldW1) {
        return pmi();
    }

    @Override
    public Selector selector(ReportingUe ue, Kernels kernels) {
        return (observation, rank, heldW1) -> pmi();
    }

    private Pmi pmi() {
        ZMatrixRMaj one = new ZMatrixRMaj(new double[][] {{1, 0}});
        return new Pmi(1, 0, Csi.perSample(bands, Collections.nCopies(bands.size(), one)), fields -> {});
    }
}
