package csiloop.report.basic;

import csiloop.link.Observation;
import csiloop.math.Kernels;
import csiloop.report.FieldKind;
import csiloop.report.Fields;
import csiloop.report.Labelling;
import csiloop.report.ReportFormat;
import csiloop.report.ReportingUe;
import java.util.List;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Consumer;
import org.ejml.data.ZMatrixRMaj;

/** The precoder part of a report: how it is chosen, laid out and read. It has one precoder for each of its bands. */
public interface PmiFormat {
    /**
     * A precoder report, chosen or received.
     *
     * @param precoders for each frequency sample
     * @param writer adds the values that tell it to a report's fields
     */
    record Pmi(int rank, int w1, List<ZMatrixRMaj> precoders, Consumer<Fields> writer) {}

    /** One UE's search, with its scratch space. */
    interface Selector {
        Pmi select(Observation observation, int rank, OptionalInt heldW1);

        /** As {@link csiloop.report.ReportMode.Reporter#prepare}. */
        default void prepare(Observation observation) {}
    }

    Set<FieldKind> fieldKinds();

    /** Whether a report may name this precoder of the codebook. */
    default boolean allows(int rank, int index) {
        return true;
    }

    /** The labelling of the codebook's own PMI fields. */
    default Labelling labelling() {
        return Labelling.NATURAL;
    }

    /** Whether a report can repeat it at rank 1, for MU-MIMO. */
    default boolean suitsMultiUser() {
        return false;
    }

    /** The W1 that both ends assume until one is reported. */
    default int firstW1(int rank) {
        return 0;
    }

    /** Here and below, {@code heldW1} is the W1 of an earlier report, if this report has none of its own. */
    void describe(ReportFormat.Cursor cursor, int rank, OptionalInt heldW1);

    Pmi read(Fields fields, int rank, OptionalInt heldW1);

    Selector selector(ReportingUe ue, Kernels kernels);
}
