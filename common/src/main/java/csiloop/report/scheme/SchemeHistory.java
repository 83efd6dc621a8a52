package csiloop.report.scheme;

import csiloop.prediction.Prediction;
import csiloop.report.ReportCoding;
import csiloop.report.ReportingUe;
import csiloop.v1.SchemeChange;
import csiloop.v1.UeConfiguration;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.IntFunction;

/**
 * Which scheme each of one UE's reports is made with. Both ends keep one and add the same changes, always ahead of time,
 * so a report in flight is read with the scheme that it was made with.
 */
public final class SchemeHistory {
    /** A scheme, its position in the configuration, and the UE with its first report in it. */
    public record Activation(int position, Scheme scheme, ReportingUe ue) {}

    private final NavigableMap<Integer, Activation> activations = new TreeMap<>();
    private final Activation initial;
    private final boolean reportsCorrelation;
    private final ReportCoding coding;
    private Activation latest;

    public SchemeHistory(Activation initial, boolean reportsCorrelation, ReportCoding coding) {
        this.coding = coding;
        this.initial = initial;
        latest = initial;
        this.reportsCorrelation = reportsCorrelation;
    }

    /** The history that a UE is told to start with. {@code schemes} gives the scheme at a position of the Configuration. */
    public static SchemeHistory of(UeConfiguration told, IntFunction<Scheme> schemes) {
        ReportingUe ue = new ReportingUe(told.getUe(), told.getAntennas(), told.getFirstReportSubframe());
        return new SchemeHistory(
                new Activation(told.getScheme(), schemes.apply(told.getScheme()), ue),
                told.getCorrelationWindowSubframes() > 0,
                ReportCoding.of(told));
    }

    /** Adds a change that the UE is told. */
    public void add(SchemeChange change, IntFunction<Scheme> schemes) {
        ReportingUe ue = new ReportingUe(initial.ue.id(), initial.ue.antennas(), change.getFirstReportSubframe());
        add(new Activation(change.getScheme(), schemes.apply(change.getScheme()), ue));
    }

    /** The scheme holds from its first report on, and cancels any that would have begun later. */
    public void add(Activation activation) {
        activations.tailMap(activation.ue.firstSubframe(), true).clear();
        activations.put(activation.ue.firstSubframe(), activation);
        latest = activation;
    }

    public Activation at(int subframe) {
        if (activations.isEmpty() || subframe >= latest.ue.firstSubframe()) {
            return latest;
        }
        Map.Entry<Integer, Activation> entry = activations.floorEntry(subframe);
        return entry == null ? initial : entry.getValue();
    }

    /** The one that was added last, even if it has not begun. */
    public Activation latest() {
        return latest;
    }

    /** Whether the UE reports on this subframe. It skips a turn in an uplink slot, where there is nothing to measure. */
    public boolean due(int subframe) {
        Activation activation = at(subframe);
        return subframe >= activation.ue.firstSubframe()
                && activation.scheme.numerology().carriesDownlink(subframe)
                && activation.scheme.mode().due(activation.ue, subframe);
    }

    /** Whether the UE measures in this subframe whether or not it reports. */
    public boolean measures(int subframe) {
        Activation activation = at(subframe);
        Prediction prediction = activation.scheme.prediction();
        return !prediction.isPlain()
                && activation.ue.hasTurn(subframe, prediction.periodSubframes())
                && activation.scheme.numerology().carriesDownlink(subframe);
    }

    public Prediction prediction(int subframe) {
        return at(subframe).scheme.prediction();
    }

    /** Whether a report on this subframe needs a request from the BS. */
    public boolean onRequest(int subframe) {
        return at(subframe).scheme.mode().onRequest();
    }

    /** The code of a report on this subframe. */
    public ReportCoding coding(int subframe) {
        return ReportCoding.forMode(coding, at(subframe).scheme.mode());
    }

    /** Whether each report starts with a {@link Correlation} field. */
    boolean reportsCorrelation() {
        return reportsCorrelation;
    }
}
