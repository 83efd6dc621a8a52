package csiloop.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;

/** Where a report's fields lie, and what they hold. Like fields in a row share one run, since a bitmap alone can have hundreds. */
public final class FieldLayout {

    private static final int USUAL_FIELDS = 32;

    /** Fields of one name and width, one after the other. */
    private static final class Run {
        final String name;
        final FieldKind kind;
        final int part;
        final int width;
        int count;

        Run(String name, FieldKind kind, int part, int width) {
            this.name = name;
            this.kind = kind;
            this.part = part;
            this.width = width;
        }
    }

    private final List<Run> runs = new ArrayList<>();
    private int[] values = new int[USUAL_FIELDS];
    private int size;
    private int bits;

    /** The next field. Only the reader of the report adds any. */
    public void add(String name, FieldKind kind, int part, int width, int value) {
        Run run = runs.isEmpty() ? null : runs.get(runs.size() - 1);
        if (run == null || !run.name.equals(name) || run.kind != kind || run.part != part || run.width != width) {
            run = new Run(name, kind, part, width);
            runs.add(run);
        }
        run.count++;
        values = size < values.length ? values : Arrays.copyOf(values, 2 * size);
        values[size++] = value;
        bits += width;
    }

    int bits() {
        return bits;
    }

    int bitsOfPart(int part) {
        int sum = 0;
        for (int i = 0; i < runs.size(); i++) {
            Run run = runs.get(i);
            sum += run.part == part ? run.count * run.width : 0;
        }
        return sum;
    }

    int bitsOf(Predicate<FieldKind> kinds) {
        int sum = 0;
        for (int i = 0; i < runs.size(); i++) {
            Run run = runs.get(i);
            sum += kinds.test(run.kind) ? run.count * run.width : 0;
        }
        return sum;
    }

    /** In a new list, in the order sent. */
    public List<UnpackedReport.Field> fields() {
        List<UnpackedReport.Field> fields = new ArrayList<>(size);
        int firstBit = 0;
        for (Run run : runs) {
            for (int i = 0; i < run.count; i++, firstBit += run.width) {
                fields.add(new UnpackedReport.Field(
                        run.name, run.kind, run.part, firstBit, run.width, values[fields.size()]));
            }
        }
        return fields;
    }

    /** The bits of the fields that are of none of these kinds. */
    public BitSet bitsOutside(Set<FieldKind> kinds) {
        BitSet outside = new BitSet(0);
        for (int i = 0, first = 0; i < runs.size(); i++) {
            Run run = runs.get(i);
            if (!kinds.contains(run.kind)) {
                outside.set(first, first + run.count * run.width);
            }
            first += run.count * run.width;
        }
        return outside;
    }

    /** The values of the fields of some kinds, with spaces between them. */
    public String values(Predicate<FieldKind> kinds) {
        StringBuilder text = new StringBuilder();
        int field = 0;
        for (Run run : runs) {
            for (int i = 0; i < run.count && kinds.test(run.kind); i++) {
                text.append(text.isEmpty() ? "" : " ").append(values[field + i]);
            }
            field += run.count;
        }
        return text.toString();
    }
}
