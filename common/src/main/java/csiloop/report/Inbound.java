package csiloop.report;

import csiloop.math.RandomKey;
import java.util.Optional;

/** The receiving end of one UE's reports: unpacks each, and applies the rules for invalid and overtaken ones. */
public final class Inbound {
    /**
     * What became of one report.
     *
     * @param overtaken whether a newer report had been accepted; this one is then read, but not used
     * @param csi what is known after it, if it was used
     */
    public record Reception(UnpackedReport report, boolean overtaken, Optional<Csi> csi) {}

    private final ReportMode.Reader reader;
    private final RandomKey key;
    private final int ue;
    private int newestSubframe = -1;

    public Inbound(ReportMode mode, ReportingUe ue, RandomKey key) {
        this.reader = mode.reader(ue);
        this.key = key;
        this.ue = ue.id();
    }

    /** A rejected or overtaken report leaves the state as it was. */
    public Reception receive(int measuredSubframe, PackedReport packed) {
        UnpackedReport report =
                packed.unpack(reader.format(measuredSubframe), key.draws("padding", ue, measuredSubframe));
        boolean overtaken = measuredSubframe < newestSubframe;
        if (overtaken || report.rejection().isPresent()) {
            return new Reception(report, overtaken, Optional.empty());
        }
        newestSubframe = measuredSubframe;
        return new Reception(report, false, reader.accept(measuredSubframe, report.fields()));
    }
}
