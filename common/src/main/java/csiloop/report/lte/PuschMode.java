package csiloop.report.lte;

import csiloop.codebook.Codebook;
import csiloop.link.BlockKind;
import csiloop.link.CodewordLayers;
import csiloop.link.Lmmse;
import csiloop.math.Kernels;
import csiloop.report.Csi;
import csiloop.report.FieldKind;
import csiloop.report.Fields;
import csiloop.report.FixedReader;
import csiloop.report.ModeKind;
import csiloop.report.Report;
import csiloop.report.ReportFormat;
import csiloop.report.ReportMode;
import csiloop.report.ReportingUe;
import csiloop.report.basic.CodewordCqi;
import csiloop.report.basic.IndexedPmi;
import csiloop.report.basic.OffsetCqi;
import csiloop.report.basic.PmiFormat;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import org.ejml.data.ZMatrixRMaj;

/**
 * An aperiodic report (TS 36.212, 5.2.2.6): the RI, each codeword's CQI, and then the PMI. Each stands by itself.
 *
 * @param pmi empty in mode 3-0, which has one CQI for all layers
 */
public record PuschMode(ModeKind.Context context, Codebook codebook, OffsetCqi cqi, Optional<IndexedPmi> pmi)
        implements ReportMode {
    @Override
    public boolean due(ReportingUe ue, int subframe) {
        return ue.hasTurn(subframe, context.periodSubframes());
    }

    @Override
    public boolean onRequest() {
        return true;
    }

    @Override
    public Set<FieldKind> fieldKinds() {
        Set<FieldKind> kinds = context.ranks().equals(List.of(1))
                ? EnumSet.of(FieldKind.CQI)
                : EnumSet.of(FieldKind.RI, FieldKind.CQI);
        pmi.ifPresent(indices -> kinds.addAll(indices.fieldKinds()));
        return kinds;
    }

    @Override
    public BlockKind blockKind() {
        return BlockKind.LTE;
    }

    @Override
    public boolean allowsPrecoder(int rank, int index) {
        return pmi.isEmpty() || pmi.get().allows(rank, index);
    }

    @Override
    public Reporter reporter(ReportingUe ue, Kernels kernels) {
        Optional<PmiFormat.Selector> selector = pmi.map(indices -> indices.selector(ue, kernels));
        Lmmse receiver = new Lmmse();
        return observation -> {
            Fields best = new Fields();
            double most = -1;
            for (int rank : context.ranks()) {
                Optional<PmiFormat.Pmi> choice =
                        selector.map(search -> search.select(observation, rank, OptionalInt.empty()));
                Fields fields = new Fields();
                fields.add(LteModeKind.RI, rank - 1);
                choice.ifPresent(chosen -> chosen.writer().accept(fields));
                double bits = cqi.write(
                        new CodewordCqi(observation, precoders(rank, choice), context.cqiTable(), receiver),
                        codewords(rank),
                        fields);
                if (bits > most) {
                    most = bits;
                    best = fields;
                }
            }
            return new Report(layout(ue), best);
        };
    }

    @Override
    public Reader reader(ReportingUe ue) {
        return new FixedReader(layout(ue), (subframe, fields) -> {
            int rank = fields.get(LteModeKind.RI) + 1;
            List<ZMatrixRMaj> precoders =
                    precoders(rank, pmi.map(indices -> indices.read(fields, rank, OptionalInt.empty())));
            return Optional.of(Csi.ofCodewords(
                    rank, precoders, cqi.read(fields, codewords(rank).size()), subframe));
        });
    }

    private ReportFormat layout(ReportingUe ue) {
        return cursor -> {
            int rank = LteModeKind.describeRank(cursor, context, ue);
            for (int codeword = 0; codeword < codewords(rank).size(); codeword++) {
                cqi.describe(cursor, codeword);
            }
            pmi.ifPresent(indices -> indices.describe(cursor, rank, OptionalInt.empty()));
        };
    }

    private List<ZMatrixRMaj> precoders(int rank, Optional<PmiFormat.Pmi> reported) {
        return reported.map(PmiFormat.Pmi::precoders)
                .orElseGet(
                        () -> OpenLoop.precoders(codebook, rank, context.grid().samples()));
    }

    private List<CodewordLayers> codewords(int rank) {
        return pmi.isPresent() ? CodewordLayers.ofRank(rank) : CodewordLayers.together(rank);
    }
}
