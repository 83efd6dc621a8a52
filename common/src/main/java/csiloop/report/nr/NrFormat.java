package csiloop.report.nr;

import csiloop.codebook.PrecoderSet;
import csiloop.math.Kernels;
import csiloop.report.FieldKind;
import csiloop.report.Fields;
import csiloop.report.ModeKind;
import csiloop.report.ReportFormat;
import csiloop.report.ReportingUe;
import csiloop.report.basic.PmiFormat;
import csiloop.settings.Section;
import csiloop.v1.NrReport;
import java.util.List;
import java.util.Set;
import org.ejml.data.ZMatrixRMaj;

/** What mode {@code nr} leaves to its codebook: the bits of a report, the search, and the precoders that the fields name. */
public interface NrFormat extends ReportFormat {
    /** A codebook that brings its own format. */
    interface Source extends PrecoderSet.Combining {
        /** It refuses the options that it does not have. */
        NrFormat format(Section settings, ModeKind.Context context, NrReport options);
    }

    NrReport options();

    /** The kinds of field other than RI, CQI and LI. */
    Set<FieldKind> fieldKinds();

    /** The length of part 2's first level. */
    int firstLevelBits(int rank);

    /** With several, the selector sees the samples of each interval in turn, and the precoders are listed likewise. */
    default int intervals() {
        return 1;
    }

    /** Whether the second half of the intervals has a CQI of its own, in the fields of a second codeword. */
    default boolean hasSecondCqi() {
        return false;
    }

    /** The precoders that it selects hold only until the thread next selects at that rank, for whichever UE. */
    PmiFormat.Selector selector(ReportingUe ue, Kernels kernels);

    /** Completes what the UE has chosen, so that it can be packed. */
    default Fields asSent(Fields chosen) {
        return chosen;
    }

    /** The inverse. */
    default Fields inOrder(Fields sent) {
        return sent;
    }

    /** For each frequency sample, from the fields in order. What was omitted is made up for. */
    List<ZMatrixRMaj> precoders(Fields fields, int rank);

    /** Whether a report may name this precoder of a listed codebook. */
    default boolean allows(int rank, int index) {
        return true;
    }
}
