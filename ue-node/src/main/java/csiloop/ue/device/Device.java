package csiloop.ue.device;

import csiloop.link.Observation;
import csiloop.math.Kernels;
import csiloop.report.Report;
import csiloop.report.ReportMode;
import csiloop.report.ReportingUe;
import csiloop.report.scheme.Correlation;
import csiloop.report.scheme.Scheme;
import csiloop.report.scheme.SchemeHistory;
import csiloop.v1.CsiReport;
import csiloop.v1.SchemeChange;
import csiloop.v1.UeConfiguration;
import java.util.Optional;
import java.util.function.IntFunction;

/** One UE in one drop. It knows what a real UE would be told, and nothing of the scenario. One thread owns it. */
public final class Device {
    private final IntFunction<Scheme> schemes;
    private final Kernels kernels;
    private final SchemeHistory history;
    private final Optional<Correlation> correlation;
    private ReportingUe reporterFor;
    private ReportMode.Reporter reporter;

    /** {@code schemes} gives the scheme at a position of the configuration. */
    public Device(UeConfiguration configuration, IntFunction<Scheme> schemes, Kernels kernels) {
        this.schemes = schemes;
        this.kernels = kernels;
        int window = configuration.getCorrelationWindowSubframes();
        correlation = window > 0 ? Optional.of(new Correlation(window)) : Optional.empty();
        history = SchemeHistory.of(configuration, schemes);
        SchemeHistory.Activation first = history.latest();
        reporterFor = first.ue();
        reporter = first.scheme().mode().reporter(first.ue(), kernels);
    }

    public ReportingUe ue() {
        return reporterFor;
    }

    /** Notes a change of scheme for when it holds. */
    public void change(SchemeChange change) {
        history.add(change, schemes);
    }

    /** Whether it reports on this subframe, given whether the BS has asked it to. */
    public boolean due(int subframe, boolean requested) {
        return history.onRequest(subframe) ? requested : history.due(subframe);
    }

    /** Selects RI, PMI and CQI. Each change of scheme starts a fresh reporter. */
    public Report select(Observation observation) {
        SchemeHistory.Activation activation = history.at(observation.subframe());
        if (!activation.ue().equals(reporterFor)) {
            reporterFor = activation.ue();
            reporter = activation.scheme().mode().reporter(activation.ue(), kernels);
        }
        Report report = reporter.report(observation);
        if (correlation.isPresent()) {
            report = correlation.get().prefix(report, observation);
        }
        return report;
    }

    /** Packs and codes the report on a subframe. */
    public CsiReport encode(Report report, int subframe) {
        return history.coding(subframe).encode(report).toMessage(reporterFor.id(), subframe);
    }
}
