package csiloop.report.nr;

import csiloop.link.CodewordLayers;
import csiloop.link.Observation;
import csiloop.math.Kernels;
import csiloop.radio.Response;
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
import csiloop.report.basic.RankCqis;
import csiloop.v1.NrReport;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.IntStream;
import org.ejml.data.ZMatrixRMaj;

/**
 * NR's report, of which each stands by itself.
 *
 * @param timing empty in mode {@code nr-wideband}, which has the timing of the plain modes on any carrier
 */
record NrMode(ModeKind.Context context, NrFormat format, Optional<NrTiming> timing) implements ReportMode {
    private record Candidate(PmiFormat.Pmi choice, CodewordCqi measured, Fields fields, double promisedBits) {}

    @Override
    public boolean due(ReportingUe ue, int subframe) {
        return ue.hasTurn(subframe, context.periodSubframes());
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
        return new Reporter() {
            /** For the first half of the intervals, and for the second. */
            private final List<RankCqis> meters = new ArrayList<>();

            @Override
            public Report report(Observation observation) {
                return report(Collections.nCopies(intervals(), observation));
            }

            @Override
            public void prepare(List<Observation> intervals) {
                selector.prepare(joined(intervals));
            }

            @Override
            public Report report(List<Observation> intervals) {
                Observation all = joined(intervals);
                List<PmiFormat.Pmi> choices = new ArrayList<>(context.ranks().size());
                for (int rank : context.ranks()) {
                    choices.add(selector.select(all, rank, OptionalInt.empty()));
                }
                List<CodewordCqi> first = measure(intervals, 0, choices);
                List<CodewordCqi> second = format.hasSecondCqi() ? measure(intervals, 1, choices) : first;

                Candidate best = candidate(choices.get(0), first.get(0), second.get(0));
                for (int i = 1; i < choices.size(); i++) {
                    Candidate higher = candidate(choices.get(i), first.get(i), second.get(i));
                    best = higher.promisedBits > best.promisedBits ? higher : best;
                }
                best.fields.add(NrLayout.RI, context.ranks().indexOf(best.choice.rank()));
                best.choice.writer().accept(best.fields);
                if (format.options().getLayerIndicator()) {
                    best.fields.add(NrLayout.LI, best.measured.strongest(betterCodeword(best)));
                }
                return new Report(format, format.asSent(best.fields));
            }

            private List<CodewordCqi> measure(List<Observation> intervals, int half, List<PmiFormat.Pmi> choices) {
                int interval = half * (intervals() / 2);
                Observation observation = intervals.get(interval);
                if (meters.size() == half) {
                    meters.add(new RankCqis(context.ranks(), observation.h(), context.cqiTable(), kernels));
                }
                return meters.get(half)
                        .measure(observation, choices, interval * context.grid().samples());
            }
        };
    }

    @Override
    public int intervals() {
        return format.intervals();
    }

    private static Observation joined(List<Observation> intervals) {
        Observation first = intervals.get(0);
        return intervals.size() == 1
                ? first
                : new Observation(
                        first.subframe(),
                        Response.joined(intervals.stream().map(Observation::h).toList()),
                        first.noise());
    }

    @Override
    public Reader reader(ReportingUe ue) {
        return new FixedReader(format, (subframe, sent) -> {
            Fields fields = format.inOrder(sent);
            int rank = context.ranks().get(fields.get(NrLayout.RI));
            List<ZMatrixRMaj> precoders = format.precoders(fields, rank);
            List<int[]> first = cqi().read(fields, CodewordLayers.ofNrRank(rank).size());
            List<int[]> second = format.hasSecondCqi() ? cqi().read(fields, 2).subList(1, 2) : first;
            return Optional.of(Csi.ofIntervals(IntStream.range(0, intervals())
                    .mapToObj(u -> Csi.ofCodewords(
                            rank, inInterval(precoders, u), u < intervals() / 2 ? first : second, subframe))
                    .toList()));
        });
    }

    private List<ZMatrixRMaj> inInterval(List<ZMatrixRMaj> precoders, int interval) {
        int samples = context.grid().samples();
        return intervals() == 1 ? precoders : precoders.subList(interval * samples, (interval + 1) * samples);
    }

    /** Its fields have only the CQIs. */
    private Candidate candidate(PmiFormat.Pmi choice, CodewordCqi measured, CodewordCqi later) {
        List<CodewordLayers> codewords = CodewordLayers.ofNrRank(choice.rank());
        Fields fields = new Fields();
        double promisedBits = cqi().write(measured, codewords, fields);
        if (format.hasSecondCqi()) {
            Fields second = new Fields();
            promisedBits += cqi().write(later, codewords, second);
            fields.add(NrLayout.CQI1, second.get(NrLayout.CQI0));
            fields.addAll(NrLayout.DIFF1, second.all(OffsetCqi.DIFFERENTIAL + 0));
        }
        return new Candidate(choice, measured, fields, promisedBits);
    }

    /** The one with the higher wideband CQI, and the first in a tie. */
    private static CodewordLayers betterCodeword(Candidate chosen) {
        List<CodewordLayers> codewords = CodewordLayers.ofNrRank(chosen.choice.rank());
        CodewordLayers last = codewords.get(codewords.size() - 1);
        return chosen.measured.wideband(last) > chosen.measured.wideband(codewords.get(0)) ? last : codewords.get(0);
    }

    private OffsetCqi cqi() {
        return new OffsetCqi(
                context.grid(), context.cqiTable(), format.options().getSubbandCqi());
    }
}
