package csiloop.bs.loop;

import csiloop.bs.record.ReportRecord;
import csiloop.bs.session.Step;
import csiloop.bs.traffic.FileRecord;
import csiloop.report.Csi;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What one cell's downlink, or the uplink, did in a subframe.
 *
 * @param sent its part of what the UE hosts are sent
 * @param reports those whose fate became known
 * @param files those that were delivered or dropped
 */
record CellStep(Step sent, List<ReportRecord> reports, Held held, List<FileRecord> files) {
    /** The cell's UEs by rising id, and the CSI that it scheduled each by, if it had any. */
    record Held(int[] ues, @Nullable Csi[] csi) {
        static final Held NONE = new Held(new int[0], new Csi[0]);

        @Nullable
        Csi of(int ue) {
            int place = Arrays.binarySearch(ues, ue);
            return place < 0 ? null : csi[place];
        }
    }
}
