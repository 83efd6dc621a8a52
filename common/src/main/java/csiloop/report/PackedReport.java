package csiloop.report;

import com.google.protobuf.ByteString;
import csiloop.coding.Bits;
import csiloop.math.Draws;
import csiloop.math.Logs;
import csiloop.v1.CsiReport;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A report as it travels.
 *
 * @param unquantised the eigenvectors of codebook {@code ideal}; otherwise empty
 */
public record PackedReport(Bits bits, float[] unquantised) {
    public static PackedReport of(CsiReport message) {
        float[] floats = new float[message.getEigenvectorsCount()];
        for (int i = 0; i < floats.length; i++) {
            floats[i] = message.getEigenvectors(i);
        }
        return new PackedReport(Bits.fromBytes(message.getBits().toByteArray(), message.getBitCount()), floats);
    }

    public CsiReport toMessage(int ue, int measuredSubframe) {
        CsiReport.Builder message = CsiReport.newBuilder()
                .setUe(ue)
                .setMeasuredSubframe(measuredSubframe)
                .setBits(ByteString.copyFrom(bits.toBytes()))
                .setBitCount(bits.length());
        for (float value : unquantised) {
            message.addEigenvectors(value);
        }
        return message.build();
    }

    /**
     * Reads the bits as a receiver must, who finds the length from what it has decoded: bits past the format's end are
     * ignored, and missing ones are taken at random from {@code padding}.
     */
    public UnpackedReport unpack(ReportFormat format, Draws padding) {
        Unpacker unpacker = new Unpacker(padding);
        format.describe(unpacker);
        return new UnpackedReport(unpacker.fields, unpacker.layout, Optional.ofNullable(unpacker.rejection));
    }

    private final class Unpacker implements ReportFormat.Cursor {
        private final Draws padding;
        private final Fields fields = new Fields();
        private final List<UnpackedReport.Field> layout = new ArrayList<>();
        private @Nullable String rejection;
        private int position;

        Unpacker(Draws padding) {
            this.padding = padding;
        }

        @Override
        public int field(String name, FieldKind kind, int values, Labelling labelling) {
            int width = Logs.bitsFor(values);
            int label = 0;
            for (int bit = position; bit < position + width; bit++) {
                label = 2 * label + ((bit < bits.length() ? bits.get(bit) : padding.chance(0.5)) ? 1 : 0);
            }
            int value = labelling.index(label, values);
            layout.add(new UnpackedReport.Field(name, kind, position, width, value));
            position += width;
            if (value >= values) {
                require(false, "invalid " + name);
                value = 0;
            }
            fields.add(name, value);
            return value;
        }

        @Override
        public float[] unquantised(int count) {
            require(unquantised.length == count, "wrong number of unquantised values");
            fields.setUnquantised(Arrays.copyOf(unquantised, count));
            return fields.unquantised();
        }

        @Override
        public void require(boolean condition, String reason) {
            if (!condition && rejection == null) {
                rejection = reason;
            }
        }
    }
}
