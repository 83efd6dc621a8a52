package csiloop.bs.loop;

import csiloop.bs.record.ReportRecord;
import csiloop.bs.session.Step;
import csiloop.bs.traffic.FileRecord;
import csiloop.report.Csi;
import java.util.List;

/**
 * What one cell's downlink, or the uplink, did in a subframe.
 *
 * @param sent its part of what the UE hosts are sent
 * @param reports those whose fate became known
 * @param held the CSI that it scheduled by, for each UE that has any
 * @param files those that were delivered or dropped
 */
record CellStep(Step sent, List<ReportRecord> reports, List<Held> held, List<FileRecord> files) {
    record Held(int ue, Csi csi) {}
}
