package csiloop.report;

import com.google.protobuf.ByteString;
import csiloop.coding.Bits;
import csiloop.math.Draws;
import csiloop.math.Logs;
import csiloop.v1.CsiReport;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A report as it travels.
 *
 * @param unquantised the eigenvectors of codebook {@code ideal}; otherwise empty
 * @param soft ln(P(0) / P(1)) of each bit, if it was received with more than a hard decision
 */
public record PackedReport(Bits bits, float[] unquantised, Optional<float[]> soft) {
    public PackedReport(Bits bits, float[] unquantised) {
        this(bits, unquantised, Optional.empty());
    }

    /** Whether its bytes match its bit count. */
    public static boolean wellFormed(CsiReport message) {
        return message.getBitCount() >= 0 && message.getBits().size() == (message.getBitCount() + 7L) / 8;
    }

    public static PackedReport of(CsiReport message) {
        float[] floats = new float[message.getEigenvectorsCount()];
        for (int i = 0; i < floats.length; i++) {
            floats[i] = message.getEigenvectors(i);
        }
        return new PackedReport(Bits.fromBytes(message.getBits().toByteArray(), message.getBitCount()), floats);
    }

    /** This report with a further flip wherever the two others differ. All three have the same length. */
    public PackedReport flipped(Bits before, Bits after) {
        Optional<float[]> turned = soft.map(float[]::clone);
        turned.ifPresent(llr -> IntStream.range(0, llr.length)
                .filter(i -> before.get(i) != after.get(i))
                .forEach(i -> llr[i] = -llr[i]));
        return new PackedReport(
                Bits.of(bits.length(), i -> bits.get(i) ^ before.get(i) ^ after.get(i)), unquantised, turned);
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
        return unpack(format, () -> padding.chance(0.5));
    }

    /** The soft values of some bits. One past the end is 0, since nothing is known of it. */
    float[] llr(int first, int count) {
        float[] llr = new float[count];
        for (int i = first; i < Math.min(first + count, bits.length()); i++) {
            llr[i - first] = soft.isPresent() ? soft.get()[i] : bits.get(i) ? -1 : 1;
        }
        return llr;
    }

    /** The same with faint noise past the end. A polar decoder would take silence for the word of zeros, whose CRC holds. */
    float[] llr(int first, int count, Draws noise) {
        float[] llr = llr(first, count);
        for (int i = Math.max(0, bits.length() - first); i < count; i++) {
            llr[i] = (float) (1e-3 * noise.normal());
        }
        return llr;
    }

    public UnpackedReport unpack(ReportFormat format, BooleanSupplier padding) {
        Unpacker unpacker = new Unpacker(padding);
        format.describe(unpacker);
        return new UnpackedReport(
                unpacker.fields, unpacker.layout, Optional.ofNullable(unpacker.rejection), unpacker.omittedLevels);
    }

    private final class Unpacker implements ReportFormat.Cursor {
        private final BooleanSupplier padding;
        private final Fields fields = new Fields();
        private final FieldLayout layout = new FieldLayout();
        private @Nullable String rejection;
        private int part;
        private int omittedLevels;

        Unpacker(BooleanSupplier padding) {
            this.padding = padding;
        }

        @Override
        public int field(String name, FieldKind kind, int values, Labelling labelling) {
            int width = Logs.bitsFor(values);
            int position = layout.bits();
            int present = Math.max(0, Math.min(width, bits.length() - position));
            int label = present > 0 ? bits.number(position, present) : 0;
            for (int bit = present; bit < width; bit++) {
                label = 2 * label + (padding.getAsBoolean() ? 1 : 0);
            }
            int value = labelling.index(label, values);
            layout.add(name, kind, part, width, value);
            if (value >= values) {
                require(false, "invalid " + name);
                value = 0;
            }
            fields.add(name, value);
            return value;
        }

        @Override
        public void endPart() {
            part++;
        }

        @Override
        public void omit(int levels) {
            omittedLevels = levels;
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
