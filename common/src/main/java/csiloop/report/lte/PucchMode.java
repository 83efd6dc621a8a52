package csiloop.report.lte;

import csiloop.codebook.Codebook;
import csiloop.link.BlockKind;
import csiloop.link.CodewordLayers;
import csiloop.math.Kernels;
import csiloop.report.FieldKind;
import csiloop.report.ModeKind;
import csiloop.report.ReportMode;
import csiloop.report.ReportingUe;
import csiloop.report.search.BandScorer;
import csiloop.report.search.IndexChoice;
import csiloop.report.search.Restriction;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.IntStream;
import org.ejml.data.ZMatrixRMaj;

/**
 * One of LTE's periodic modes. Each report is one {@link PucchType}, and builds on those before it.
 *
 * @param timing but for the offset, which each UE takes from its first subframe
 * @param offset the one that the BS gives all its UEs; if absent, they take turns
 * @param search absent in modes 1-0 and 2-0, which report no PMI
 * @param i1Instants H': with PTI 0, one in so many CQI instants carries i1
 */
public record PucchMode(
        ModeKind.Context context,
        PucchFormats formats,
        Types types,
        PeriodicTiming timing,
        OptionalInt offset,
        Optional<BandScorer.Source> search,
        Restriction restriction,
        int i1Instants)
        implements ReportMode {
    /** The types that a mode sends at RI instants and as its wideband report. The others follow from these. */
    record Types(PucchType rank, PucchType wideband) {
        /** The type that carries i1, if any does. */
        PucchType withI1() {
            return switch (rank) {
                case TYPE_5 -> rank;
                case TYPE_6 -> PucchType.TYPE_2A;
                default -> wideband;
            };
        }
    }

    /** The same with the timing of a real cell, which may ask for an RI although only one rank is allowed, or for none. */
    public PucchMode timedBy(PeriodicTiming real) {
        return new PucchMode(
                context, formats, types, real, OptionalInt.of(real.offset()), search, restriction, i1Instants);
    }

    Codebook codebook() {
        return formats.codebook();
    }

    PucchPrecoders allowed() {
        return new PucchPrecoders(codebook(), types, restriction);
    }

    BandwidthParts parts() {
        return new BandwidthParts(context.grid().subbands().size(), timing.parts());
    }

    /** For each frequency sample. Without a PMI, the indices mean nothing. */
    List<ZMatrixRMaj> precoders(int rank, int i1, int i2) {
        int samples = context.grid().samples();
        return search.isEmpty()
                ? OpenLoop.precoders(codebook(), rank, samples)
                : Collections.nCopies(samples, codebook().precoder(rank, index(rank, i1, i2)));
    }

    int index(int rank, int i1, int i2) {
        return i1 * IndexChoice.w2Values(codebook(), rank) + i2;
    }

    /** The layers that each CQI of a report stands for. */
    List<CodewordLayers> codewords(int rank) {
        return formats.spatial() ? CodewordLayers.ofRank(rank) : CodewordLayers.together(rank);
    }

    @Override
    public boolean due(ReportingUe ue, int subframe) {
        return subframe >= ue.firstSubframe()
                && timing.through(ue.firstSubframe()).at(subframe) != PeriodicTiming.Instant.NOTHING;
    }

    @Override
    public OptionalInt firstSubframe(int ue, int from) {
        PeriodicTiming own = timing.through(offset.orElse((ue + 1) % timing.period()));
        return IntStream.iterate(from, subframe -> subframe + 1)
                .filter(own::isCqiInstant)
                .findFirst();
    }

    @Override
    public Set<FieldKind> fieldKinds() {
        Set<FieldKind> kinds = EnumSet.of(FieldKind.CQI);
        if (timing.ri().isPresent()) {
            kinds.add(FieldKind.RI);
        }
        if (timing.parts() > 0) {
            kinds.add(FieldKind.OTHER);
        }
        if (search.isPresent()) {
            kinds.add(types.wideband == PucchType.TYPE_2 ? FieldKind.PMI : FieldKind.W2);
        }
        if (types.wideband == PucchType.TYPE_2C || types.rank == PucchType.TYPE_6) {
            kinds.add(FieldKind.W1);
        }
        return kinds;
    }

    @Override
    public UplinkChannel uplinkChannel() {
        return UplinkChannel.LTE_PUCCH;
    }

    @Override
    public BlockKind blockKind() {
        return BlockKind.LTE;
    }

    @Override
    public boolean allowsPrecoder(int rank, int index) {
        return restriction.allows(rank, index);
    }

    @Override
    public Map<String, String> wireParameters(Map<String, String> keys) {
        return PucchTimingKeys.withoutIndex(keys, timing);
    }

    @Override
    public Reporter reporter(ReportingUe ue, Kernels kernels) {
        return new PucchReporter(this, ue, kernels);
    }

    @Override
    public Reader reader(ReportingUe ue) {
        return new PucchReader(this, ue);
    }
}
