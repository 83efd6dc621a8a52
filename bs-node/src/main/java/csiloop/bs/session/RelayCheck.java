package csiloop.bs.session;

import csiloop.air.Impairments;
import csiloop.report.PackedReport;
import csiloop.v1.CsiReport;
import csiloop.v1.RelayNote;
import csiloop.v1.Uplink;
import csiloop.wire.SessionEnd;
import java.util.HashMap;
import java.util.Map;

/** Holds the reports that a relay passes on against its notes on them. */
final class RelayCheck {
    private record Key(boolean codewords, int ue, int measuredSubframe) {
        Key(boolean codewords, CsiReport report) {
            this(codewords, report.getUe(), report.getMeasuredSubframe());
        }
    }

    private record Announced(CsiReport sent, int subframe) {}

    private final boolean onConnection;
    private final Map<Key, Announced> announced = new HashMap<>();

    /** A late report on the connection comes in a later Uplink, while a datagram keeps its own subframe. */
    RelayCheck(boolean onConnection) {
        this.onConnection = onConnection;
    }

    /** The Uplink as the UE host sent it, which is checked like any other. Call it for each, in order. */
    Uplink asSent(Uplink uplink) throws SessionEnd {
        int subframe = uplink.getSubframe();
        if (subframe == 0) {
            announced.clear();
        }
        Uplink.Builder sent = uplink.toBuilder().clearReports().clearCodewords();
        for (RelayNote note : uplink.getRelayNotesList()) {
            int late = note.getLateSubframes();
            SessionEnd.require(
                    late >= 0 && late <= 2 * Impairments.MAX_DELAY_SUBFRAMES,
                    () -> "the relay holds a report back for " + Integer.toUnsignedString(late) + " subframes");
            add(sent, note.getCodewords(), note.getSent());
            if (!note.getLost()) {
                announced.put(
                        new Key(note.getCodewords(), note.getSent()),
                        new Announced(note.getSent(), subframe + (onConnection ? late : 0)));
            }
        }
        for (CsiReport report : uplink.getReportsList()) {
            take(report, false, sent);
        }
        for (CsiReport report : uplink.getCodewordsList()) {
            take(report, true, sent);
        }
        return sent.build();
    }

    private void take(CsiReport report, boolean codewords, Uplink.Builder sent) throws SessionEnd {
        Announced expected = announced.remove(new Key(codewords, report));
        if (expected == null) {
            add(sent, codewords, report);
            return;
        }
        SessionEnd.require(
                expected.subframe == sent.getSubframe()
                        && report.getBitCount() == expected.sent.getBitCount()
                        && PackedReport.wellFormed(report),
                () -> "the report of UE " + report.getUe() + " on subframe " + report.getMeasuredSubframe()
                        + " has another time or length than the relay's note");
    }

    private static void add(Uplink.Builder uplink, boolean codewords, CsiReport report) {
        if (codewords) {
            uplink.addCodewords(report);
        } else {
            uplink.addReports(report);
        }
    }
}
