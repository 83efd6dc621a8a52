package csiloop.lab.payload;

import com.fasterxml.jackson.databind.node.ObjectNode;
import csiloop.report.FieldKind;
import csiloop.report.Fields;
import csiloop.report.ReportFormat;
import csiloop.report.ReportingUe;
import csiloop.report.UnpackedReport;
import csiloop.report.lte.PuschMode;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import org.ejml.data.ZMatrixRMaj;

/**
 * LTE's aperiodic report.
 *
 * @param rank that of a payload without the RI
 * @param guessed whether that rank is one of several that are tried
 */
record PuschDecoder(PuschMode mode, ReportingUe ue, OptionalInt rank, boolean guessed, Parts parts) implements Decoder {
    /** With {@code joined}, the RI stands before the other bits unless the rank is known. */
    static List<Decoder> all(PuschMode mode, ReportingUe ue, Setup.Known known, boolean joined) {
        List<Decoder> decoders = new ArrayList<>();
        if (known.rank().isEmpty() && (joined || mode.context().ranks().size() > 1)) {
            decoders.add(new PuschDecoder(
                    mode, ue, OptionalInt.empty(), false, joined ? Parts.APART_OR_JOINED : Parts.BOTH));
        }
        List<Integer> ranks = known.rank().isEmpty() && joined
                ? List.of()
                : known.among(mode.context().ranks());
        ranks.forEach(
                rank -> decoders.add(new PuschDecoder(mode, ue, OptionalInt.of(rank), ranks.size() > 1, Parts.ONE)));
        return decoders;
    }

    @Override
    public ReportFormat format(int slot) {
        return Cursors.riApart(mode.reader(ue).format(slot), rank);
    }

    @Override
    public ObjectNode values(int slot, UnpackedReport report, List<UnpackedReport.Field> layout, boolean whole) {
        OptionalInt told = layout.stream()
                .filter(field -> field.kind() == FieldKind.RI)
                .mapToInt(field -> field.value() + 1)
                .findFirst();
        return Values.of(
                layout,
                rank.isEmpty()
                        ? OptionalInt.of(told.orElse(1))
                        : guessed && mode.pmi().isEmpty() ? OptionalInt.empty() : rank,
                mode.context().grid().subbands().size());
    }

    @Override
    public List<ZMatrixRMaj> precoders(Fields fields, ObjectNode values) {
        return mode.pmi().isEmpty() ? List.of() : Values.precoders(mode.codebook(), values);
    }

    @Override
    public String premise(int slot) {
        return rank.isEmpty()
                ? "with its RI"
                : guessed && mode.pmi().isPresent() ? "if its RI told rank " + rank.getAsInt() : "";
    }
}
