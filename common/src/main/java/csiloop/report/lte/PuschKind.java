package csiloop.report.lte;

import csiloop.codebook.Codebook;
import csiloop.radio.Grid;
import csiloop.radio.LteBandwidth;
import csiloop.report.Labelling;
import csiloop.report.ReportMode;
import csiloop.report.basic.IndexedPmi;
import csiloop.report.basic.OffsetCqi;
import csiloop.report.search.BandScorer;
import csiloop.report.search.Restriction;
import csiloop.settings.NamedKind;
import csiloop.settings.Section;
import java.util.List;
import java.util.Optional;

/** LTE's aperiodic modes (TS 36.213, 7.2.1). The first digit tells of the CQI, and the second of the PMI. */
public final class PuschKind extends NamedKind implements LteModeKind {
    public PuschKind() {
        super(
                List.of("pusch-1-2", "pusch-3-0", "pusch-3-1", "pusch-3-2"),
                "LTE's aperiodic reports, which the BS asks for");
    }

    @Override
    public ReportMode read(String name, Section settings, Context context) {
        Grid grid = context.grid();
        if (LteBandwidth.prbs(grid) < BandwidthParts.MIN_PRBS) {
            throw settings.refuse(
                    "mode", "LTE has no aperiodic reports at 1.4 MHz; set carrier.bandwidth to 3MHz or more");
        }
        Codebook codebook = LteModeKind.codebook(settings, context);
        Optional<IndexedPmi> pmi = name.endsWith("-0")
                ? Optional.empty()
                : Optional.of(new IndexedPmi(
                        codebook,
                        context.ranks(),
                        grid.groups(name.endsWith("-1") ? grid.subbands().size() : 1),
                        BandScorer.read(settings, codebook),
                        Labelling.NATURAL,
                        Restriction.read(settings, codebook, context.ranks())));
        return new PuschMode(
                context, codebook, new OffsetCqi(grid, context.cqiTable(), name.startsWith("pusch-3")), pmi);
    }
}
