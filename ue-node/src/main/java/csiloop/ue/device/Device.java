package csiloop.ue.device;

import csiloop.link.Observation;
import csiloop.math.Kernels;
import csiloop.report.ReportMode;
import csiloop.report.ReportingUe;
import csiloop.report.Scheme;
import csiloop.v1.CsiReport;
import csiloop.v1.UeConfiguration;
import java.util.OptionalInt;

/** One UE in one drop. It knows what a real UE would be told, and nothing of the scenario. One thread owns it. */
public final class Device {
    private final ReportingUe ue;
    private final boolean measuresAhead;
    private final int subframes;
    private final ReportMode mode;
    private final ReportMode.Reporter reporter;

    public Device(UeConfiguration configuration, int subframes, Scheme scheme, Kernels kernels) {
        this.subframes = subframes;
        ue = new ReportingUe(
                configuration.getUe(), configuration.getAntennas(), configuration.getFirstReportSubframe());
        measuresAhead = configuration.getMeasuresAhead();
        mode = scheme.mode();
        reporter = mode.reporter(ue, kernels);
    }

    public ReportingUe ue() {
        return ue;
    }

    /** The subframe that it must measure and report during this step, if any. */
    public OptionalInt measurementDue(int step) {
        int measured = measuresAhead ? step + 1 : step;
        return measured < subframes && mode.due(ue, measured) ? OptionalInt.of(measured) : OptionalInt.empty();
    }

    /** Selects RI, PMI and CQI, and packs them. */
    public CsiReport report(Observation observation) {
        return reporter.report(observation).pack().toMessage(ue.id(), observation.subframe());
    }
}
