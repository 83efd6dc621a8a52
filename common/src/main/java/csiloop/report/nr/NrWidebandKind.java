package csiloop.report.nr;

import csiloop.codebook.NrType1;
import csiloop.report.ModeKind;
import csiloop.report.ReportMode;
import csiloop.settings.NamedKind;
import csiloop.settings.Section;
import csiloop.v1.NrReport;
import java.util.Collections;
import java.util.List;
import java.util.Optional;

/** Reads {@code nr-wideband}: the report of one part, with no CRI and no LI. */
public final class NrWidebandKind extends NamedKind implements ModeKind {
    private static final int MAX_RANK = 4;

    public NrWidebandKind() {
        super(List.of("nr-wideband"), "NR's wideband report on the PUCCH (TS 38.212, 6.3.1.1.2)");
    }

    @Override
    public List<String> codebooks() {
        return List.of("nr-type1");
    }

    @Override
    public ReportMode read(String name, Section settings, Context context) {
        if (Collections.max(context.ranks()) > MAX_RANK) {
            throw settings.refuse("mode", "nr-wideband has one CQI, and so ranks up to 4; mode nr has ranks up to 8");
        }
        if (context.precoders() instanceof NrType1 codebook && codebook.resources() > 1) {
            throw settings.refuse("mode", "nr-wideband has one CSI-RS resource; mode nr has the CRI");
        }
        return new NrMode(
                context, NrKind.typeOne(settings, context, NrReport.getDefaultInstance(), "cqi"), Optional.empty());
    }
}
