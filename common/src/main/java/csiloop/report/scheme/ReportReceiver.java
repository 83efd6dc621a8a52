package csiloop.report.scheme;

import csiloop.math.RandomKey;
import csiloop.report.Csi;
import csiloop.report.FieldKind;
import csiloop.report.FixedReader;
import csiloop.report.LayoutCheck;
import csiloop.report.PackedReport;
import csiloop.report.ReportFormat;
import csiloop.report.ReportMode;
import csiloop.report.ReportingUe;
import csiloop.report.UnpackedReport;
import java.util.Arrays;
import java.util.Optional;
import java.util.OptionalInt;

/** The receiving end of one UE's reports: unpacks each, and applies the rules for invalid and overtaken ones. */
public final class ReportReceiver {
    /**
     * What became of one report.
     *
     * @param scheme the one that it was made and read with; none for uplink codewords
     * @param overtaken whether a newer report had been accepted; this one is then read, but not used
     * @param csi what is known after it, if it was used
     * @param rankInForce the reader's after it, if it was used
     */
    public record Reception(
            Optional<Scheme> scheme,
            UnpackedReport report,
            boolean overtaken,
            Optional<Csi> csi,
            OptionalInt rankInForce) {
        /** Of uplink codewords, which build on no earlier report. */
        public static Reception ofCodewords(UnpackedReport report, boolean overtaken) {
            return new Reception(Optional.empty(), report, overtaken, Optional.empty(), OptionalInt.empty());
        }

        /**
         * Whether this reader took the report to mean what another did. Equal fields are not enough, since a report can
         * build on the rank and W1 of an earlier one, which only one of the two may have.
         */
        @SuppressWarnings("ReferenceEquality")
        public boolean agreesWith(Reception other) {
            return other == this
                    || (report.fields().equals(other.report.fields())
                            && rankInForce.equals(other.rankInForce)
                            && (csi.isEmpty() || other.csi.isEmpty() || agree(csi.get(), other.csi.get())));
        }

        private boolean agree(Csi one, Csi other) {
            return one.rank() == other.rank()
                    && (sharePrecoder(one, other) || !namesPrecoder())
                    && (one.forPairing().isEmpty()
                            || other.forPairing().isEmpty()
                            || agree(one.forPairing().get(), other.forPairing().get()));
        }

        private boolean namesPrecoder() {
            return report.layout().stream()
                    .anyMatch(field -> field.kind() == FieldKind.W2 || field.kind() == FieldKind.PMI);
        }

        /** A report may name the precoder of one subband only, so one that both have shows that it was understood. */
        private static boolean sharePrecoder(Csi one, Csi other) {
            for (int sample = 0; sample < one.precoders().size(); sample++) {
                if (Arrays.equals(
                        one.precoders().get(sample).data, other.precoders().get(sample).data)) {
                    return true;
                }
            }
            return false;
        }
    }

    private final SchemeHistory history;
    private final RandomKey key;
    private ReportingUe readerFor;
    private ReportMode.Reader reader;
    private int newestSubframe = -1;

    public ReportReceiver(SchemeHistory history, RandomKey key) {
        this.history = history;
        this.key = key;
        readerFor = history.at(0).ue();
        reader = history.at(0).scheme().mode().reader(readerFor);
    }

    public SchemeHistory history() {
        return history;
    }

    /** The layout that a report on this subframe would be read with. */
    public ReportFormat format(int measuredSubframe) {
        return format(readerOf(history.at(measuredSubframe)), measuredSubframe);
    }

    private ReportFormat format(ReportMode.Reader activeReader, int measuredSubframe) {
        ReportFormat format = activeReader.format(measuredSubframe);
        return history.reportsCorrelation() ? Correlation.prefixed(format) : format;
    }

    private ReportMode.Reader readerOf(SchemeHistory.Activation activation) {
        return activation.ue().equals(readerFor)
                ? reader
                : activation.scheme().mode().reader(activation.ue());
    }

    /** A rejected or overtaken report leaves the state as it was. Each change of scheme starts a fresh reader. */
    public Reception receive(int measuredSubframe, PackedReport packed) {
        return receive(measuredSubframe, packed, Optional.empty());
    }

    /**
     * The same, given another receiver's reception of those very bits. That saves decoding if its layout is the one expected. If
     * each report stands by itself, it also means the same.
     */
    @SuppressWarnings("ReferenceEquality")
    public Reception receive(int measuredSubframe, PackedReport packed, Optional<Reception> earlier) {
        SchemeHistory.Activation activation = history.at(measuredSubframe);
        ReportMode.Reader activeReader = readerOf(activation);
        if (activeReader instanceof FixedReader
                && measuredSubframe >= newestSubframe
                && earlier.isPresent()
                && earlier.get().csi().isPresent()
                && earlier.get().scheme().orElseThrow() == activation.scheme()) {
            use(activation, activeReader, measuredSubframe);
            return earlier.get();
        }
        ReportFormat format = format(activeReader, measuredSubframe);
        UnpackedReport report = earlier.map(Reception::report)
                .filter(decoded -> LayoutCheck.fits(decoded, format))
                .orElseGet(() -> history.coding(measuredSubframe)
                        .decode(
                                packed,
                                format,
                                key.draws("padding", activation.ue().id(), measuredSubframe)));
        boolean overtaken = measuredSubframe < newestSubframe;
        if (overtaken || report.rejection().isPresent()) {
            return new Reception(
                    Optional.of(activation.scheme()), report, overtaken, Optional.empty(), OptionalInt.empty());
        }
        use(activation, activeReader, measuredSubframe);
        Optional<Csi> known =
                reader.accept(measuredSubframe, report.fields()).map(csi -> CsiCheck.checked(csi, activation.scheme()));
        return new Reception(Optional.of(activation.scheme()), report, false, known, reader.rankInForce());
    }

    private void use(SchemeHistory.Activation activation, ReportMode.Reader activeReader, int measuredSubframe) {
        newestSubframe = measuredSubframe;
        readerFor = activation.ue();
        reader = activeReader;
    }
}
