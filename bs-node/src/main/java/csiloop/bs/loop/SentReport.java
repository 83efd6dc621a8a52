package csiloop.bs.loop;

import csiloop.v1.CsiReport;
import csiloop.v1.MeasurementTruth;
import csiloop.v1.RelayNote;
import csiloop.v1.Uplink;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * A report that has come, or with a note, one that a relay tells of.
 *
 * @param truth the channel behind a CSI report, if the UE's host gave that
 */
record SentReport(CsiReport report, Optional<MeasurementTruth> truth, Optional<RelayNote> note) {
    /** Its CSI reports. Notes come first, since the report itself may follow in the same Uplink. */
    static List<SentReport> allOf(Uplink uplink) {
        Map<Integer, MeasurementTruth> truths = new HashMap<>();
        uplink.getTelemetry().getMeasurementsList().forEach(truth -> truths.put(truth.getUe(), truth));
        return of(uplink, false, truths);
    }

    static List<SentReport> codewordsOf(Uplink uplink) {
        return of(uplink, true, Map.of());
    }

    private static List<SentReport> of(Uplink uplink, boolean codewords, Map<Integer, MeasurementTruth> truths) {
        List<SentReport> all = new ArrayList<>();
        for (RelayNote note : uplink.getRelayNotesList()) {
            if (note.getCodewords() == codewords) {
                CsiReport sent = note.getSent();
                all.add(new SentReport(sent, Optional.ofNullable(truths.get(sent.getUe())), Optional.of(note)));
            }
        }
        for (CsiReport report : codewords ? uplink.getCodewordsList() : uplink.getReportsList()) {
            all.add(new SentReport(report, Optional.ofNullable(truths.get(report.getUe())), Optional.empty()));
        }
        return all;
    }

    int ue() {
        return report.getUe();
    }

    int subframe() {
        return report.getMeasuredSubframe();
    }

    int lateSubframes() {
        return note.map(RelayNote::getLateSubframes).orElse(0);
    }

    /** Whether this is a note on a report that is still to come, within a drop of this length. */
    boolean announces(int subframesPerDrop) {
        return note.isPresent() && !note.get().getLost() && subframe() + lateSubframes() < subframesPerDrop;
    }
}
