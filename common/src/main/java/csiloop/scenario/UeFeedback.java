package csiloop.scenario;

import csiloop.air.Impairments;
import csiloop.report.ReportingUe;

/**
 * How one UE reports.
 *
 * @param scheme a position in {@link Scenario#schemes}
 */
public record UeFeedback(ReportingUe ue, int scheme, Impairments impairments) {
    /** With no delay, a report must reach the BS before the subframe that it describes. */
    public boolean measuresAhead() {
        return impairments.delaySubframes() == 0;
    }

    /** The subframe that a report in this subframe's Uplink would describe. */
    public int measuredIn(int subframe) {
        return measuresAhead() ? subframe + 1 : subframe;
    }
}
