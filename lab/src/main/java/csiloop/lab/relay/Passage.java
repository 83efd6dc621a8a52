package csiloop.lab.relay;

import csiloop.v1.CsiReport;
import csiloop.v1.RelayNote;
import java.util.Optional;

/**
 * One report on its way through the relay.
 *
 * @param subframe that of the Uplink in which the UE host sent it
 * @param passed the report as the BS gets it; none if it is lost
 */
record Passage(
        int drop, int subframe, boolean codewords, CsiReport sent, Optional<CsiReport> passed, int lateSubframes) {
    /** The subframe of the Uplink that carries it on. */
    int dueSubframe() {
        return subframe + lateSubframes;
    }

    /** For a BS that takes notes; none if the report passes at once and intact. */
    Optional<RelayNote> note() {
        return lateSubframes == 0 && passed.equals(Optional.of(sent))
                ? Optional.empty()
                : Optional.of(RelayNote.newBuilder()
                        .setSent(sent)
                        .setCodewords(codewords)
                        .setLost(passed.isEmpty())
                        .setLateSubframes(lateSubframes)
                        .build());
    }
}
