package csiloop.report.lte;

import csiloop.report.Fields;
import csiloop.report.ReportFormat;
import csiloop.report.ReportingUe;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalInt;

/**
 * What one end holds from a UE's periodic reports: the UE as it sent them, and the BS as it decoded them. Before any,
 * both assume the lowest rank, PTI 0 and the lowest allowed indices. Indices are held for each rank, since the standard
 * leaves open what they mean at another.
 */
public final class PucchState {
    private final PucchMode mode;
    private final ReportingUe ue;
    private final PeriodicTiming timing;
    private final int maxLayers;
    private final Map<Integer, Integer> i1ByRank = new HashMap<>();
    private final Map<Integer, Integer> i2ByRank = new HashMap<>();
    private int rank;
    private boolean pti;

    public PucchState(PucchMode mode, ReportingUe ue) {
        this.mode = mode;
        this.ue = ue;
        timing = mode.timing().through(ue.firstSubframe());
        maxLayers = Math.min(ue.antennas(), mode.codebook().ports());
        rank = mode.context().ranks().get(0);
        for (int each : mode.context().ranks()) {
            int i1 = mode.allowed().usableI1(each).get(0);
            i1ByRank.put(each, i1);
            i2ByRank.put(each, mode.allowed().firstI2(each, i1));
        }
    }

    /** For a listener who has missed the reports that told these. */
    public void assume(int heldRank, boolean heldPti, OptionalInt heldI1) {
        rank = heldRank;
        pti = heldPti;
        heldI1.ifPresent(i1 -> i1ByRank.put(heldRank, i1));
    }

    /** One that holds the same, and changes by itself. */
    public PucchState copy() {
        PucchState copy = new PucchState(mode, ue);
        copy.assume(rank, pti, OptionalInt.empty());
        copy.i1ByRank.putAll(i1ByRank);
        copy.i2ByRank.putAll(i2ByRank);
        return copy;
    }

    public int rank() {
        return rank;
    }

    public int i1() {
        return Objects.requireNonNull(i1ByRank.get(rank));
    }

    /** That of the last wideband report. */
    public int i2() {
        return Objects.requireNonNull(i2ByRank.get(rank));
    }

    public int part(int subframe) {
        return timing.part(subframe);
    }

    /** The type of the report on a subframe that has one. */
    public PucchType type(int subframe) {
        PucchMode.Types types = mode.types();
        if (timing.at(subframe) == PeriodicTiming.Instant.RI) {
            return types.rank();
        }
        if (types.rank() == PucchType.TYPE_6 && !pti) {
            return timing.isEvery(mode.i1Instants(), subframe) ? PucchType.TYPE_2A : PucchType.TYPE_2B;
        }
        if (part(subframe) == PeriodicTiming.WIDEBAND) {
            return types.wideband();
        }
        return types.rank() == PucchType.TYPE_6 ? PucchType.TYPE_1A : PucchType.TYPE_1;
    }

    public ReportFormat format(int subframe) {
        PucchType type = type(subframe);
        PucchFormats.Check check = check();
        if (type.tellsRank()) {
            return mode.formats().rank(type, maxLayers, mode.context().ranks(), check);
        }
        return type.coversSubband()
                ? mode.formats().subband(type, rank, mode.parts(), part(subframe), check)
                : mode.formats().wideband(type, rank, check);
    }

    /** An i2 is judged under the i1 beside it or else the one held, and an i1 alone by whether it leaves any i2. */
    private PucchFormats.Check check() {
        int heldI1 = i1();
        PucchPrecoders allowed = mode.allowed();
        return (toldRank, i1, i2) -> i2.isPresent()
                ? allowed.allows(toldRank, i1.orElse(heldI1), i2.getAsInt())
                : i1.isEmpty() || allowed.leavesI2(mode.types().wideband(), toldRank, i1.getAsInt());
    }

    /** Takes in a report of the given type. */
    public void take(PucchType type, Fields fields) {
        if (type == PucchType.TYPE_5) {
            PucchFormats.Joint joint = mode.formats().joints().get(fields.get(PucchFormats.JOINT));
            rank = joint.rank();
            i1ByRank.put(rank, joint.i1());
        } else if (type.tellsRank()) {
            rank = 1 + fields.get(PucchFormats.RI);
            pti = type == PucchType.TYPE_6 && fields.get(PucchFormats.PTI) == 1;
        } else if (!type.coversSubband()) {
            List<Integer> i1Values = type.i1Values(mode.codebook(), rank);
            if (!i1Values.isEmpty()) {
                i1ByRank.put(rank, i1Values.get(fields.get(PucchFormats.I1)));
            }
            i2ByRank.put(rank, i2(type, fields));
        }
    }

    /** The i2 that a report names, or else the one held. */
    public int i2(PucchType type, Fields fields) {
        List<Integer> values = type.i2Values(mode.codebook(), rank);
        return values.isEmpty() ? i2() : values.get(fields.get(PucchFormats.PMI));
    }
}
