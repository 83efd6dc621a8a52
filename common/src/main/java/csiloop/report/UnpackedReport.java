package csiloop.report;

import java.util.List;
import java.util.Optional;

/**
 * What a receiver read from a report's bits.
 *
 * @param runs where its fields lie
 * @param rejection why the report cannot be used, if it cannot
 * @param omittedLevels those of an NR report's part 2 that did not fit
 */
public record UnpackedReport(Fields fields, FieldLayout runs, Optional<String> rejection, int omittedLevels) {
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

    /** The fields in the order sent, in a new list. */
    public List<Field> layout() {
        return runs.fields();
    }

    /** The length of the report before any coding. */
    public int bits() {
        return runs.bits();
    }

    /** The fields of a declared part that have bits. */
    public List<Field> part(int part) {
        return layout().stream()
                .filter(field -> field.part == part && field.bits > 0)
                .toList();
    }

    public int partBits(int part) {
        return runs.bitsOfPart(part);
    }

    /** The bits spent on describing the precoder. An unquantised value counts as 32. */
    public int pmiBits() {
        return Float.SIZE * fields.unquantised().length + runs.bitsOf(FieldKind::describesPrecoder);
    }
}
