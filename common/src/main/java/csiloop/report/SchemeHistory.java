package csiloop.report;

import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * Which scheme each of one UE's reports is made with. Both ends keep one and add the same changes, always ahead of time,
 * so a report in flight is read with the scheme that it was made with.
 */
public final class SchemeHistory {
    /** A scheme, its position in the configuration, and the UE with its first report in it. */
    public record Era(int position, Scheme scheme, ReportingUe ue) {}

    private final NavigableMap<Integer, Era> eras = new TreeMap<>();
    private final Era initial;
    private final boolean reportsCorrelation;
    private final ReportCoding coding;

    public SchemeHistory(Era initial, boolean reportsCorrelation, ReportCoding coding) {
        this.coding = coding;
        this.initial = initial;
        this.reportsCorrelation = reportsCorrelation;
    }

    /** The era holds from its first report on, and cancels any that would have begun later. */
    public void add(Era era) {
        eras.tailMap(era.ue.firstSubframe(), true).clear();
        eras.put(era.ue.firstSubframe(), era);
    }

    public Era at(int subframe) {
        Map.Entry<Integer, Era> entry = eras.floorEntry(subframe);
        return entry == null ? initial : entry.getValue();
    }

    /** The era that was added last, even if it has not begun. */
    public Era latest() {
        return at(Integer.MAX_VALUE);
    }

    /** Whether the UE reports on this subframe. */
    public boolean due(int subframe) {
        Era era = at(subframe);
        return subframe >= era.ue.firstSubframe() && era.scheme.mode().due(era.ue, subframe);
    }

    /** Whether a report on this subframe needs a request from the BS. */
    public boolean onRequest(int subframe) {
        return at(subframe).scheme.mode().onRequest();
    }

    /** The code of the reports in an era. */
    public ReportCoding coding(Era era) {
        return ReportCoding.forMode(coding, era.scheme.mode());
    }

    /** Whether each report starts with a {@link Correlation} field. */
    boolean reportsCorrelation() {
        return reportsCorrelation;
    }
}
