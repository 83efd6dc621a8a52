package csiloop.report;

import csiloop.math.Logs;
import java.util.List;

/** Walks a format over the fields of a report that is already decoded, to see whether decoding by it would give the same. */
public final class LayoutCheck implements ReportFormat.Cursor {
    private final UnpackedReport report;
    private final List<UnpackedReport.Field> layout;
    private int next;
    private boolean same = true;

    private LayoutCheck(UnpackedReport report) {
        this.report = report;
        layout = report.layout();
    }

    /** False where that is in doubt, as it is with labels, which can depend on how many values a field has. */
    public static boolean fits(UnpackedReport report, ReportFormat format) {
        if (report.rejection().isPresent()) {
            return false;
        }
        LayoutCheck check = new LayoutCheck(report);
        format.describe(check);
        return check.same && check.next == check.layout.size();
    }

    @Override
    public int field(String name, FieldKind kind, int values, Labelling labelling) {
        same &= next < layout.size() && labelling.equals(Labelling.NATURAL);
        if (same) {
            UnpackedReport.Field field = layout.get(next++);
            same = field.name().equals(name) && field.bits() == Logs.bitsFor(values) && field.value() < values;
            return same ? field.value() : 0;
        }
        return 0;
    }

    @Override
    public float[] unquantised(int count) {
        same &= report.fields().unquantised().length == count;
        return same ? report.fields().unquantised() : new float[count];
    }

    @Override
    public void require(boolean condition, String reason) {
        same &= condition;
    }
}
