package csiloop.report;

import csiloop.coding.Bits;
import csiloop.coding.ShortCode;
import java.util.List;

/**
 * Where the RI lies among a report's bits.
 *
 * @param riFirst the RI's first bit; 0 if there is none
 */
record RiSplit(int riFirst, int riBits, int restBits) {
    /** The layout that a format takes for a report that starts with these bits, and goes on with zeros. */
    static RiSplit of(ReportFormat format, Bits start, float[] unquantised) {
        List<UnpackedReport.Field> layout =
                new PackedReport(start, unquantised).unpack(format, () -> false).layout();
        int all = layout.stream().mapToInt(UnpackedReport.Field::bits).sum();
        return layout.stream()
                .filter(field -> field.kind() == FieldKind.RI && field.bits() <= ShortCode.RM32.maxPayloadBits())
                .findFirst()
                .map(ri -> new RiSplit(ri.firstBit(), ri.bits(), all - ri.bits()))
                .orElse(new RiSplit(0, 0, all));
    }

    Bits ri(Bits report) {
        return report.slice(riFirst, riFirst + riBits);
    }

    Bits rest(Bits report) {
        return report.slice(0, riFirst).then(report.slice(riFirst + riBits, report.length()));
    }

    Bits joined(Bits ri, Bits rest) {
        return rest.slice(0, riFirst).then(ri).then(rest.slice(riFirst, rest.length()));
    }
}
