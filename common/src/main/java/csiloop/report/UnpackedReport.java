package csiloop.report;

import java.util.List;
import java.util.Optional;

/**
 * What a receiver read from a report's bits.
 *
 * @param layout the fields in the order sent
 * @param rejection why the report cannot be used, if it cannot
 */
public record UnpackedReport(Fields fields, List<Field> layout, Optional<String> rejection) {
    /** One field, and the value that its bits stand for, even if that is out of range. */
    public record Field(String name, FieldKind kind, int firstBit, int bits, int value) {}

    /** The bits spent on describing the precoder. An unquantised value counts as 32. */
    public int pmiBits() {
        int bits = Float.SIZE * fields.unquantised().length;
        for (Field field : layout) {
            bits += field.kind.describesPrecoder() ? field.bits : 0;
        }
        return bits;
    }
}
