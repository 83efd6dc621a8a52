package csiloop.report.basic;

import csiloop.codebook.Codebook;
import csiloop.radio.Band;
import csiloop.report.CqiFormat;
import csiloop.report.FieldKind;
import csiloop.report.Labelling;
import csiloop.report.ModeKind;
import csiloop.report.ReportMode;
import csiloop.report.search.BandScorer;
import csiloop.report.search.Restriction;
import csiloop.settings.NamedKind;
import csiloop.settings.Section;
import java.util.List;

/** The papers' report format, with a PMI and a CQI for each subband or one of each for the whole band. */
public final class SubbandKind extends NamedKind implements ModeKind {
    public SubbandKind() {
        super(List.of("subband", "wideband"), "RI, W1, then PMI and CQI for each subband or for the whole band");
    }

    @Override
    public ReportMode read(String name, Section settings, Context context) {
        int subbands = context.grid().subbands().size();
        boolean wideband = name.equals("wideband");
        List<Band> pmiBands =
                context.grid().groups(wideband ? subbands : settings.integer("subbands_per_pmi", 1, 1, subbands));
        int cqiGroup = wideband ? subbands : settings.integer("subbands_per_cqi", 1, 1, subbands);
        List<Integer> ranks = context.ranks();
        PmiFormat pmi = context.precoders() instanceof Codebook codebook
                ? new IndexedPmi(
                        codebook,
                        ranks,
                        pmiBands,
                        BandScorer.read(settings, codebook, ranks),
                        Labelling.read(settings),
                        Restriction.read(settings, codebook, ranks))
                : new EigenvectorPmi(context.precoders().ports(), ranks.get(ranks.size() - 1), pmiBands);
        Periods periods = Periods.read(
                settings,
                context.periodSubframes(),
                ranks.size() > 1,
                pmi.fieldKinds().contains(FieldKind.W1));
        return new SubbandMode(ranks, periods, pmi, new CqiFormat(context.grid(), context.cqiTable(), cqiGroup));
    }
}
