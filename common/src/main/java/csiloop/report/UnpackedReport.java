package csiloop.report;

import java.util.List;
import java.util.Optional;

/**
 * What a receiver read from a report's bits.
 *
 * @param layout the fields in the order sent
 * @param rejection why the report cannot be used, if it cannot
 * @param omittedLevels those of an NR report's part 2 that did not fit
 */
public record UnpackedReport(Fields fields, List<Field> layout, Optional<String> rejection, int omittedLevels) {
    /**
     * One field, and the value that its bits stand for, even if that is out of range.
     *
     * @param part the declared part that holds it, from 0
     */
    public record Field(String name, FieldKind kind, int part, int firstBit, int bits, int value) {
        int endBit() {
            return firstBit + bits;
        }
    }

    /** The length of the report before any coding. */
    public int bits() {
        return layout.isEmpty() ? 0 : layout.get(layout.size() - 1).endBit();
    }

    /** The fields of a declared part that have bits. */
    public List<Field> part(int part) {
        return layout.stream()
                .filter(field -> field.part == part && field.bits > 0)
                .toList();
    }

    public int partBits(int part) {
        int bits = 0;
        for (Field field : layout) {
            bits += field.part == part ? field.bits : 0;
        }
        return bits;
    }

    /** The bits spent on describing the precoder. An unquantised value counts as 32. */
    public int pmiBits() {
        int bits = Float.SIZE * fields.unquantised().length;
        for (Field field : layout) {
            bits += field.kind.describesPrecoder() ? field.bits : 0;
        }
        return bits;
    }
}
