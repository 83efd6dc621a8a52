package csiloop.lab.conform.fault;

import csiloop.link.CqiTable;
import csiloop.report.UnpackedReport;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;

/** Defects of a UE whose reports are well formed and yet mislead a BS. NR's statistical tests catch them. */
final class StatisticalFaults {
    /** At a period of 5 ms, a CQI is 50 ms late. */
    private static final int LATE_REPORTS = 10;

    private StatisticalFaults() {}

    static List<Fault> all() {
        return List.of(
                Fault.of("cqi-two-too-high", shiftedCqi(2)),
                Fault.of("cqi-two-too-low", shiftedCqi(-2)),
                Fault.remembering("late-cqi", StatisticalFaults::lateCqi),
                Fault.of("mirrored-subband-cqi", Edit.reports(report -> {
                    List<UnpackedReport.Field> offsets = report.fields(ReportBits.named("diff0"));
                    return report.with(
                            ReportBits.named("diff0"),
                            field -> offsets.get(offsets.size() - 1 - offsets.indexOf(field))
                                    .value());
                })),
                // The wrong sign in the exponent of the DFT beams across the columns.
                Fault.of(
                        "mirrored-beam",
                        Edit.reports(report -> report.with(ReportBits.named("i11"), field -> -field.value()))),
                Fault.of("ri-stuck-at-one", Edit.reports(report -> report.with(ReportBits.named("ri"), field -> 0))));
    }

    private static Edit shiftedCqi(int levels) {
        return Edit.reports(report -> report.with(
                ReportBits::isLevel, field -> Math.max(0, Math.min(CqiTable.LEVELS, field.value() + levels))));
    }

    private static Edit lateCqi() {
        Deque<Integer> held = new ArrayDeque<>();
        return Edit.reports(report -> report.with(ReportBits::isLevel, field -> {
            held.addLast(field.value());
            return held.size() > LATE_REPORTS ? held.removeFirst() : held.getFirst();
        }));
    }
}
