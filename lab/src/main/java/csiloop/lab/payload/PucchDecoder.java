package csiloop.lab.payload;

import com.fasterxml.jackson.databind.node.ObjectNode;
import csiloop.codebook.Codebook;
import csiloop.report.Fields;
import csiloop.report.ReportFormat;
import csiloop.report.ReportingUe;
import csiloop.report.UnpackedReport;
import csiloop.report.lte.BandwidthParts;
import csiloop.report.lte.PucchFormats;
import csiloop.report.lte.PucchMode;
import csiloop.report.lte.PucchState;
import csiloop.report.lte.PucchType;
import csiloop.report.nr.NrLayout;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.IntStream;
import org.ejml.data.ZMatrixRMaj;

/**
 * LTE's periodic reports, which build on the last RI and i1. Immutable: nobody changes the state.
 *
 * @param guessed whether the rank is one of several that are tried
 * @param knownI1 the ranks whose i1 has been told
 */
record PucchDecoder(PucchMode mode, ReportingUe ue, PucchState state, boolean guessed, Set<Integer> knownI1)
        implements Decoder {
    static final int WRAP_SUBFRAMES = 10_240;

    static List<Decoder> all(PucchMode mode, ReportingUe ue, Setup.Known known) {
        Codebook codebook = mode.formats().codebook();
        boolean hasPti = mode.search().isPresent()
                && codebook.ports() == 8
                && mode.timing().parts() > 0;
        List<Integer> ranks = known.among(mode.context().ranks());
        List<Decoder> decoders = new ArrayList<>();
        for (int rank : ranks) {
            OptionalInt i1 = codebook.ports() == 8 ? known.i1() : OptionalInt.empty();
            for (int pti = 0;
                    pti < (hasPti ? 2 : 1)
                            && i1.orElse(0) < codebook.fields(rank).get(0).values();
                    pti++) {
                PucchState state = new PucchState(mode, ue);
                state.assume(rank, pti == 1, i1);
                decoders.add(
                        new PucchDecoder(mode, ue, state, ranks.size() > 1, i1.isPresent() ? Set.of(rank) : Set.of()));
            }
        }
        return decoders;
    }

    /** An i2 cannot be judged under an i1 that is not known. */
    @Override
    public ReportFormat format(int slot) {
        PucchType type = state.type(slot);
        if (lacksI1() && type == PucchType.TYPE_2B) {
            return mode.formats().wideband(type, state.rank());
        }
        return lacksI1() && type == PucchType.TYPE_1A
                ? mode.formats().subband(type, state.rank(), bandwidthParts(), state.part(slot))
                : state.format(slot);
    }

    private BandwidthParts bandwidthParts() {
        return new BandwidthParts(
                mode.context().grid().subbands().size(), mode.timing().parts());
    }

    private boolean lacksI1() {
        return mode.formats().codebook().ports() == 8 && !knownI1.contains(state.rank());
    }

    @Override
    public boolean reads(int slot) {
        return mode.due(ue, slot + WRAP_SUBFRAMES * (1 + ue.firstSubframe() / WRAP_SUBFRAMES));
    }

    @Override
    public List<Integer> slots() {
        Map<List<Object>, Integer> firsts = new LinkedHashMap<>();
        IntStream.range(0, WRAP_SUBFRAMES)
                .filter(this::reads)
                .forEach(slot -> firsts.putIfAbsent(
                        List.of(state.type(slot), state.type(slot).coversSubband() ? state.part(slot) : 0), slot));
        return List.copyOf(firsts.values());
    }

    @Override
    public Optional<Decoder> after(int slot, Fields fields) {
        return Optional.of(next(slot, fields));
    }

    private PucchDecoder next(int slot, Fields fields) {
        PucchType type = state.type(slot);
        PucchState later = state.copy();
        later.take(type, fields);
        Set<Integer> told = new HashSet<>(knownI1);
        if (!type.i1Values(mode.formats().codebook(), later.rank()).isEmpty()) {
            told.add(later.rank());
        }
        return new PucchDecoder(mode, ue, later, guessed && !type.tellsRank(), told);
    }

    @Override
    public ObjectNode values(int slot, UnpackedReport report, List<UnpackedReport.Field> layout, boolean whole) {
        PucchType type = state.type(slot);
        ObjectNode values = Values.of(List.of(), OptionalInt.empty(), 1).put("type", name(type));
        if (type.tellsRank() && !whole) {
            return values;
        }
        Fields fields = report.fields();
        PucchDecoder later = next(slot, fields);
        if (!later.guessed || mode.search().isPresent()) {
            values.put("rank", later.state.rank());
        }
        for (int cqi : fields.all(PucchFormats.CQI)) {
            values.put(type.coversSubband() ? "subband_cqi" : "cqi", cqi);
            for (int spatial : fields.all(PucchFormats.SPATIAL)) {
                values.put("spatial_diff_value", spatial).put(NrLayout.CQI1, PucchFormats.secondCqi(cqi, spatial));
            }
        }
        boolean twoStage = mode.formats().codebook().ports() == 8;
        boolean hasI2 = fields.all(PucchFormats.PMI).length > 0;
        if (twoStage && !later.lacksI1() && (hasI2 || type == PucchType.TYPE_2A || type == PucchType.TYPE_5)) {
            values.put("i1", later.state.i1());
        }
        if (hasI2) {
            values.put(twoStage ? "i2" : PucchFormats.PMI, state.i2(type, fields));
        }
        for (String name : List.of("pti", PucchFormats.LABEL)) {
            Arrays.stream(fields.all(name)).forEach(value -> values.put(name, value));
        }
        return type.coversSubband() ? values.put("bandwidth_part", state.part(slot)) : values;
    }

    @Override
    public List<ZMatrixRMaj> precoders(Fields fields, ObjectNode values) {
        return values.has(PucchFormats.PMI) || (values.has("i1") && values.has("i2"))
                ? Values.precoders(mode.formats().codebook(), values)
                : List.of();
    }

    @Override
    public String premise(int slot) {
        PucchType type = state.type(slot);
        return "as type " + name(type)
                + (type.coversSubband() ? " of bandwidth part " + state.part(slot) : "")
                + (guessed && mode.search().isPresent() && !type.tellsRank()
                        ? " if the last RI told rank " + state.rank()
                        : "");
    }

    private static String name(PucchType type) {
        return type.name().substring("TYPE_".length()).toLowerCase(Locale.ROOT);
    }
}
