package csiloop.report.basic;

import csiloop.coding.Bits;
import csiloop.link.CqiTable;
import csiloop.link.Observation;
import csiloop.math.Kernels;
import csiloop.radio.Grid;
import csiloop.report.Csi;
import csiloop.report.FieldKind;
import csiloop.report.Fields;
import csiloop.report.Report;
import csiloop.report.ReportFormat;
import csiloop.report.ReportMode;
import csiloop.report.ReportingUe;
import csiloop.settings.Names;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reports of a fixed length, whose meaning only a {@link Codec} knows. A host attaches one before the first report. */
public final class ExternalMode implements ReportMode {
    /** What the two ends agree on. A report is the RI bits, then the PMI bits, then the CQI bits. */
    public record Setup(
            Grid grid, int ports, List<Integer> ranks, CqiTable cqiTable, int riBits, int pmiBits, int cqiBits) {
        public int bits() {
            return riBits + pmiBits + cqiBits;
        }
    }

    /** Makes and reads the bits. A stream is one reporter or reader, and so the key to any state. */
    public interface Codec {
        int newStream();

        Bits encode(int stream, int ue, Observation observation);

        Csi decode(int stream, int ue, int subframe, Bits bits);
    }

    /** Some neighbouring bits, as one field. The cuts show only in the record. */
    private record Piece(String name, FieldKind kind, int first, int bits) {}

    private final Setup setup;
    private final int periodSubframes;
    private final List<Piece> pieces = new ArrayList<>();
    private @Nullable Codec codec;
    private boolean withoutProgram;

    ExternalMode(Setup setup, int periodSubframes) {
        this.setup = setup;
        this.periodSubframes = periodSubframes;
        cut(FieldKind.RI, 0, setup.riBits, 8);
        cut(FieldKind.PMI, setup.riBits, setup.pmiBits, 8);
        cut(FieldKind.CQI, setup.riBits + setup.pmiBits, setup.cqiBits, 4);
    }

    public Setup setup() {
        return setup;
    }

    public void attach(Codec attached) {
        codec = attached;
    }

    /** In place of {@link #attach}: readers then know where the bits lie, but not what they mean. */
    public void doWithoutProgram() {
        withoutProgram = true;
    }

    @Override
    public boolean due(ReportingUe ue, int subframe) {
        return ue.hasTurn(subframe, periodSubframes);
    }

    @Override
    public Set<FieldKind> fieldKinds() {
        return EnumSet.copyOf(pieces.stream().map(Piece::kind).toList());
    }

    @Override
    public Reporter reporter(ReportingUe ue, Kernels kernels) {
        Codec encoder = attached();
        int stream = encoder.newStream();
        return observation -> {
            Bits bits = encoder.encode(stream, ue.id(), observation);
            Fields fields = new Fields();
            for (Piece piece : pieces) {
                fields.add(piece.name, bits.number(piece.first, piece.bits));
            }
            return new Report(this::describe, fields);
        };
    }

    @Override
    public ReportFormat firstFormat(ReportingUe ue) {
        return this::describe;
    }

    @Override
    public Reader reader(ReportingUe ue) {
        Optional<Codec> decoder = withoutProgram ? Optional.empty() : Optional.of(attached());
        int stream = decoder.map(Codec::newStream).orElse(0);
        ReportFormat layout = this::describe;
        // It is no FixedReader, since the program may build on the stream's earlier reports.
        return new Reader() {
            @Override
            public ReportFormat format(int subframe) {
                return layout;
            }

            @Override
            public Optional<Csi> accept(int subframe, Fields fields) {
                Bits bits = new Report(layout, fields).pack().bits();
                return decoder.map(program -> program.decode(stream, ue.id(), subframe, bits));
            }
        };
    }

    private void cut(FieldKind kind, int first, int bits, int width) {
        for (int done = 0; done < bits; done += width) {
            pieces.add(new Piece(Names.of(kind), kind, first + done, Math.min(width, bits - done)));
        }
    }

    private void describe(ReportFormat.Cursor cursor) {
        pieces.forEach(piece -> cursor.field(piece.name, piece.kind, 1 << piece.bits));
    }

    private Codec attached() {
        return Objects.requireNonNull(codec, "the host has attached no external program");
    }
}
