package csiloop.scenario;

import csiloop.air.Impairments;
import csiloop.report.SchemeHistory;
import csiloop.report.SchemePlan;
import java.util.OptionalInt;

/** How one UE reports, and what befalls its reports. */
public record UeFeedback(SchemePlan plan, Impairments impairments) {
    /** With no delay, a report must reach the BS before the subframe that it describes. */
    public boolean measuresAhead() {
        return impairments.delaySubframes() == 0;
    }

    /** The subframe that the UE must report on in this subframe's Uplink, if any, in a drop of so many subframes. */
    public OptionalInt measurementDue(SchemeHistory history, int subframe, int subframes) {
        return history.measurementDue(subframe, measuresAhead(), subframes);
    }
}
