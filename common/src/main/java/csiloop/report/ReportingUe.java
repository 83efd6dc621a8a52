package csiloop.report;

import csiloop.api.Internal;

/**
 * A UE as a report mode sees it.
 *
 * @param firstSubframe the subframe that its first report describes; periods count from it
 */
public record ReportingUe(int id, int antennas, int firstSubframe) {
    /** Whether this is its first subframe, or a whole number of periods later. */
    @Internal
    public boolean hasTurn(int subframe, int periodSubframes) {
        return subframe >= firstSubframe && (subframe - firstSubframe) % periodSubframes == 0;
    }
}
