package csiloop.ue.device;

import csiloop.link.Observation;
import csiloop.math.Kernels;
import csiloop.prediction.Prediction;
import csiloop.report.Report;
import csiloop.report.ReportMode;
import csiloop.report.ReportingUe;
import csiloop.report.scheme.Correlation;
import csiloop.report.scheme.Scheme;
import csiloop.report.scheme.SchemeHistory;
import csiloop.v1.CsiReport;
import csiloop.v1.SchemeChange;
import csiloop.v1.UeConfiguration;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;

/** One UE in one drop. It knows what a real UE would be told, and nothing of the scenario. One thread owns it. */
public final class Device {
    private final IntFunction<Scheme> schemes;
    private final Kernels kernels;
    private final SchemeHistory history;
    private final Optional<Correlation> correlation;
    private final Forecast forecast;
    private ReportingUe reporterFor;
    private ReportMode.Reporter reporter;

    /** {@code schemes} gives the scheme at a position of the configuration. */
    public Device(UeConfiguration configuration, IntFunction<Scheme> schemes, Kernels kernels) {
        this.schemes = schemes;
        this.kernels = kernels;
        int window = configuration.getCorrelationWindowSubframes();
        correlation = window > 0 ? Optional.of(new Correlation(window)) : Optional.empty();
        forecast = new Forecast(configuration.getAntennas(), kernels);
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

    /** Whether it measures in this subframe even if it does not report. */
    public boolean measures(int subframe) {
        return history.measures(subframe);
    }

    public Prediction prediction(int subframe) {
        return history.prediction(subframe);
    }

    /** Takes one of those measurements. */
    public void observe(Observation observation) {
        forecast.observe(prediction(observation.subframe()), observation);
    }

    /** Says that it is about to {@link #expect}, so that a program can predict for several UEs together. */
    public void prepareToExpect(int subframe) {
        forecast.prepare(prediction(subframe), subframe);
    }

    /** The same for {@link #select}. */
    public void prepareToSelect(int subframe, List<Observation> expected) {
        reporter(subframe).prepare(expected);
    }

    /** The channel that it expects in each interval of a report on this observation. */
    public List<Observation> expect(Observation observation) {
        return forecast.expect(prediction(observation.subframe()), observation);
    }

    /** Each change of scheme starts a fresh one. */
    private ReportMode.Reporter reporter(int subframe) {
        SchemeHistory.Activation activation = history.at(subframe);
        if (!activation.ue().equals(reporterFor)) {
            reporterFor = activation.ue();
            reporter = activation.scheme().mode().reporter(activation.ue(), kernels);
        }
        return reporter;
    }

    /** Selects RI, PMI and CQI for the expected channels. */
    public Report select(Observation observation, List<Observation> expected) {
        Report report = reporter(observation.subframe()).report(expected);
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
