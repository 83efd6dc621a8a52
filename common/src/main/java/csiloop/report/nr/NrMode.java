package csiloop.report.nr;

import csiloop.link.CodewordLayers;
import csiloop.link.Lmmse;
import csiloop.link.Observation;
import csiloop.math.Kernels;
import csiloop.report.Csi;
import csiloop.report.FieldKind;
import csiloop.report.Fields;
import csiloop.report.FixedReader;
import csiloop.report.ModeKind;
import csiloop.report.Report;
import csiloop.report.ReportMode;
import csiloop.report.ReportingUe;
import csiloop.report.basic.CodewordCqi;
import csiloop.report.basic.OffsetCqi;
import csiloop.report.basic.PmiFormat;
import csiloop.v1.NrReport;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;

/**
 * NR's report, of which each stands by itself.
 *
 * @param timing empty in mode {@code nr-wideband}, which has the timing of the plain modes on any carrier
 */
record NrMode(ModeKind.Context context, NrFormat format, Optional<NrTiming> timing) implements ReportMode {
    private record Candidate(int rank, CodewordCqi measured, Fields fields, double promisedBits) {}

    @Override
    public boolean due(ReportingUe ue, int subframe) {
        return subframe >= ue.firstSubframe() && (subframe - ue.firstSubframe()) % context.periodSubframes() == 0;
    }

    @Override
    public OptionalInt firstSubframe(int ue, int from) {
        return timing.isPresent()
                ? OptionalInt.of(timing.get().firstSlot(ue, from, context.periodSubframes()))
                : OptionalInt.empty();
    }

    @Override
    public Optional<ModeKind.Delay> ownDelay() {
        return timing.map(NrTiming::delay);
    }

    @Override
    public boolean onRequest() {
        return format.options().getAperiodic();
    }

    @Override
    public Set<FieldKind> fieldKinds() {
        Set<FieldKind> kinds =
                context.ranks().size() > 1 ? EnumSet.of(FieldKind.RI, FieldKind.CQI) : EnumSet.of(FieldKind.CQI);
        kinds.addAll(format.fieldKinds());
        if (format.options().getLayerIndicator()) {
            kinds.add(FieldKind.OTHER);
        }
        return kinds;
    }

    @Override
    public UplinkChannel uplinkChannel() {
        return onRequest() ? UplinkChannel.NR_PUSCH : UplinkChannel.NR_PUCCH;
    }

    @Override
    public boolean allowsPrecoder(int rank, int index) {
        return format.allows(rank, index);
    }

    @Override
    public Optional<NrReport> nrReport() {
        return timing.map(unused -> format.options());
    }

    @Override
    public Map<String, String> wireParameters(Map<String, String> keys) {
        Map<String, String> untyped = new HashMap<>(keys);
        untyped.keySet().removeAll(NrKind.TYPED_KEYS);
        return untyped;
    }

    @Override
    public Reporter reporter(ReportingUe ue, Kernels kernels) {
        PmiFormat.Selector selector = format.selector(ue, kernels);
        Lmmse receiver = new Lmmse();
        return observation -> {
            Candidate best = context.ranks().stream()
                    .map(rank -> candidate(observation, rank, selector, receiver))
                    .reduce((lower, higher) -> higher.promisedBits > lower.promisedBits ? higher : lower)
                    .orElseThrow();
            if (format.options().getLayerIndicator()) {
                best.fields.add(NrLayout.LI, best.measured.strongest(betterCodeword(best)));
            }
            return new Report(format, format.asSent(best.fields));
        };
    }

    @Override
    public Reader reader(ReportingUe ue) {
        return new FixedReader(format, (subframe, sent) -> {
            Fields fields = format.inOrder(sent);
            int rank = context.ranks().get(fields.get(NrLayout.RI));
            return Optional.of(Csi.ofCodewords(
                    rank,
                    format.precoders(fields, rank),
                    cqi().read(fields, CodewordLayers.ofNrRank(rank).size()),
                    subframe));
        });
    }

    private Candidate candidate(Observation observation, int rank, PmiFormat.Selector selector, Lmmse receiver) {
        PmiFormat.Pmi choice = selector.select(observation, rank, OptionalInt.empty());
        CodewordCqi measured = new CodewordCqi(observation, choice.precoders(), context.cqiTable(), receiver);
        Fields fields = new Fields();
        fields.add(NrLayout.RI, context.ranks().indexOf(rank));
        choice.writer().accept(fields);
        return new Candidate(rank, measured, fields, cqi().write(measured, CodewordLayers.ofNrRank(rank), fields));
    }

    /** The one with the higher wideband CQI, and the first in a tie. */
    private static CodewordLayers betterCodeword(Candidate chosen) {
        List<CodewordLayers> codewords = CodewordLayers.ofNrRank(chosen.rank);
        CodewordLayers last = codewords.get(codewords.size() - 1);
        return chosen.measured.wideband(last) > chosen.measured.wideband(codewords.get(0)) ? last : codewords.get(0);
    }

    private OffsetCqi cqi() {
        return new OffsetCqi(
                context.grid(), context.cqiTable(), format.options().getSubbandCqi());
    }
}
