package csiloop.report;

import csiloop.api.Internal;
import csiloop.coding.Bits;
import csiloop.math.Logs;
import java.util.function.ToIntFunction;

/** A report before packing: a value for each field that its format describes. */
public record Report(ReportFormat format, Fields fields) {
    /** Fails if the fields do not fit the format, which is a fault of the reporter. */
    @Internal
    public PackedReport pack() {
        Packer packer = new Packer(fields);
        format.describe(packer);
        return new PackedReport(packer.bits.build(), fields.unquantised());
    }

    private static final class Packer implements ReportFormat.Cursor {
        private final Fields fields;
        private final ToIntFunction<String> next;
        private final Bits.Builder bits = new Bits.Builder();

        Packer(Fields fields) {
            this.fields = fields;
            next = fields.reader();
        }

        @Override
        public int field(String name, FieldKind kind, int values, Labelling labelling) {
            int value = next.applyAsInt(name);
            if (value < 0 || value >= values) {
                throw new IllegalArgumentException(
                        "field '" + name + "' has " + values + " values, and holds " + value);
            }
            bits.append(labelling.label(value, values), Logs.bitsFor(values));
            return value;
        }

        @Override
        public float[] unquantised(int count) {
            require(fields.unquantised().length == count, "wrong number of unquantised values");
            return fields.unquantised();
        }

        @Override
        public void require(boolean condition, String reason) {
            if (!condition) {
                throw new IllegalArgumentException("the report breaks its own format: " + reason);
            }
        }
    }
}
