package csiloop.lab.conform.ue;

import csiloop.codebook.Codebook;
import csiloop.link.CodewordLayers;
import csiloop.link.CqiTable;
import csiloop.radio.Band;
import csiloop.report.lte.PucchType;
import csiloop.report.search.IndexChoice;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.ejml.data.ZMatrixRMaj;

/** Judges LTE's periodic reports, each by the rank and indices that the UE last sent. The UE is free to choose the PTI. */
final class PeriodicJudge {
    private final CqiTable table;
    private final Map<Integer, Integer> i1ByRank = new HashMap<>();
    private final Map<Integer, Integer> i2ByRank = new HashMap<>();

    /** 0 before the first RI. */
    private int rankSent;

    PeriodicJudge(CqiTable table) {
        this.table = table;
    }

    void judge(DecodedReport decoded) {
        if (decoded.has("ri") || decoded.has("ri_i1")) {
            judgeRank(decoded);
            return;
        }
        int rank = rankSent > 0 ? rankSent : decoded.told().getRanks(0);
        Search search = new Search(decoded);
        PucchType type = type(decoded);
        Band band = decoded.has("label") ? decoded.labelledSubband() : decoded.whole();
        double[] scores = search.scores(rank, band);
        List<Integer> i1Values = type.i1Values(search.codebook(), rank);
        List<Integer> i2Values =
                (type == PucchType.TYPE_2A ? PucchType.TYPE_2B : type).i2Values(search.codebook(), rank);
        if (!i1Values.isEmpty()) {
            judgeI1(decoded, "i1", rank, i1Values, decoded.values("i1")[0], i2Values);
        }
        if (type == PucchType.TYPE_2A) {
            return;
        }
        int i1 = i1ByRank.getOrDefault(rank, 0);
        int i2 = i2Values.isEmpty() ? i2ByRank.getOrDefault(rank, 0) : i2Values.get(decoded.values("pmi")[0]);
        if (!i2Values.isEmpty()) {
            Search.requireBest(
                    decoded.place("pmi", 0) + (search.codebook().ports() == 8 ? " under i1 " + i1 : ""),
                    IntStream.range(0, i2Values.size()),
                    decoded.values("pmi")[0],
                    band.samples(),
                    position -> scores[index(search, rank, i1, i2Values.get(position))]);
        }
        Meter meter = meter(search, rank, index(search, rank, i1, i2));
        if (decoded.has("label")) {
            judgeLabel(decoded, meter, i1, i2Values.isEmpty() ? List.of(i2) : i2Values);
        } else {
            i2ByRank.put(rank, i2);
        }
        judgeCqis(decoded, meter, band);
    }

    private void judgeRank(DecodedReport decoded) {
        Search search = new Search(decoded);
        Codebook codebook = search.codebook();
        boolean joint = decoded.has("ri_i1");
        PucchType wideband = codebook.ports() < 8
                ? PucchType.TYPE_2
                : joint || decoded.has("pti") ? PucchType.TYPE_2B : PucchType.TYPE_2C;
        PucchType withI1 = joint ? PucchType.TYPE_5 : wideband == PucchType.TYPE_2C ? wideband : PucchType.TYPE_2A;
        IntFunction<List<Integer>> i1Values = rank -> withI1.i1Values(codebook, rank);
        IntFunction<List<Integer>> i2Values = rank -> wideband.i2Values(codebook, rank);
        if (joint) {
            int position = decoded.values("ri_i1")[0];
            for (rankSent = 1; position >= i1Values.apply(rankSent).size(); rankSent++) {
                position -= i1Values.apply(rankSent).size();
            }
            judgeI1(decoded, "ri_i1", rankSent, i1Values.apply(rankSent), position, i2Values.apply(rankSent));
        } else {
            rankSent = decoded.values("ri")[0] + 1;
        }
        Meter.requireMostPromising(
                decoded.place(joint ? "ri_i1" : "ri", 0),
                "rank",
                decoded.told().getRanksList(),
                rankSent,
                Terms.RANK_TOLERANCE,
                (rank, shiftDb) -> best(search, rank, decoded.whole(), i1Values.apply(rank), i2Values.apply(rank))
                        .promise(codewords(decoded, rank), decoded.whole(), shiftDb));
    }

    /** An i1 is worth what its best i2 gives. */
    private void judgeI1(
            DecodedReport decoded,
            String field,
            int rank,
            List<Integer> i1Values,
            int position,
            List<Integer> i2Values) {
        Search search = new Search(decoded);
        double[] scores = search.scores(rank, decoded.whole());
        Search.requireBest(
                decoded.place(field, 0) + " as an i1",
                i1Values.stream().mapToInt(Integer::intValue),
                i1Values.get(position),
                decoded.grid().samples(),
                i1 -> i2Values.stream()
                        .mapToDouble(i2 -> scores[index(search, rank, i1, i2)])
                        .max()
                        .orElseThrow());
        i1ByRank.put(rank, i1Values.get(position));
    }

    private void judgeLabel(DecodedReport decoded, Meter own, int i1, List<Integer> i2Values) {
        List<Band> part = decoded.bandwidthPart();
        int made = decoded.values("label")[0];
        Meter.requireMostPromising(
                decoded.place("label", 0),
                "subband",
                IntStream.range(0, part.size()).boxed().toList(),
                made,
                0,
                (label, shiftDb) -> (label == made
                                ? own
                                : best(new Search(decoded), own.rank(), part.get(label), List.of(i1), i2Values))
                        .promise(codewords(decoded, own.rank()), part.get(label), shiftDb));
    }

    /** TS 36.213 table 7.2-2 gives the spatial field. */
    private static void judgeCqis(DecodedReport decoded, Meter meter, Band band) {
        List<CodewordLayers> codewords = codewords(decoded, meter.rank());
        decoded.requireAmong("cqi", 0, meter.levels(codewords.get(0), band));
        if (codewords.size() > 1) {
            int first = decoded.values("cqi")[0];
            decoded.requireAmong(
                    "spatial_diff",
                    0,
                    meter.levels(codewords.get(1), band).map(second -> Math.max(-4, Math.min(3, first - second)) & 7));
        }
    }

    private Meter best(Search search, int rank, Band band, List<Integer> i1Values, List<Integer> i2Values) {
        double[] scores = search.scores(rank, band);
        IntStream indices =
                i1Values.stream().flatMapToInt(i1 -> i2Values.stream().mapToInt(i2 -> index(search, rank, i1, i2)));
        int[] all = indices.toArray();
        return meter(search, rank, all[IndexChoice.highest(all.length, i -> scores[all[i]])]);
    }

    private Meter meter(Search search, int rank, int index) {
        DecodedReport decoded = search.decoded();
        List<ZMatrixRMaj> precoders = hasPmi(decoded)
                ? Collections.nCopies(
                        decoded.grid().samples(), search.codebook().precoder(rank, index))
                : search.openLoop(rank);
        return Meter.of(table, decoded, precoders, false);
    }

    /** Of a report without an RI, from the fields that it was read with. */
    private static PucchType type(DecodedReport decoded) {
        if (decoded.has("label")) {
            return decoded.has("pmi") ? PucchType.TYPE_1A : PucchType.TYPE_1;
        }
        if (decoded.has("i1")) {
            return decoded.has("cqi") ? PucchType.TYPE_2C : PucchType.TYPE_2A;
        }
        return decoded.has("pmi") ? PucchType.TYPE_2B : PucchType.TYPE_4;
    }

    private static int index(Search search, int rank, int i1, int i2) {
        return i1 * IndexChoice.w2Values(search.codebook(), rank) + i2;
    }

    private static boolean hasPmi(DecodedReport decoded) {
        return decoded.told().getMode().endsWith("-1");
    }

    private static List<CodewordLayers> codewords(DecodedReport decoded, int rank) {
        return hasPmi(decoded) ? CodewordLayers.ofRank(rank) : CodewordLayers.together(rank);
    }
}
