package csiloop.lab.conform.ue;

import csiloop.codebook.Codebook;
import csiloop.link.CodewordLayers;
import csiloop.link.CqiTable;
import csiloop.radio.Band;
import csiloop.report.IndexChoice;
import csiloop.report.PucchType;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Judges LTE's periodic reports, each by the rank and indices that the UE last sent. The PTI is the UE's own affair. */
final class PeriodicJudge {
    private final CqiTable table;
    private final Map<Integer, Integer> i1ByRank = new HashMap<>();
    private final Map<Integer, Integer> i2ByRank = new HashMap<>();

    /** 0 before the first RI. */
    private int rankSent;

    PeriodicJudge(CqiTable table) {
        this.table = table;
    }

    void judge(Heard heard) {
        if (heard.has("ri") || heard.has("ri_i1")) {
            judgeRank(heard);
            return;
        }
        int rank = rankSent > 0 ? rankSent : heard.told().getRanks(0);
        Search search = new Search(heard);
        PucchType type = type(heard);
        Band band = heard.has("label") ? heard.labelledSubband() : heard.whole();
        double[] scores = search.scores(rank, band);
        List<Integer> i1Values = type.i1Values(search.codebook(), rank);
        List<Integer> i2Values =
                (type == PucchType.TYPE_2A ? PucchType.TYPE_2B : type).i2Values(search.codebook(), rank);
        if (!i1Values.isEmpty()) {
            judgeI1(heard, "i1", rank, i1Values, heard.values("i1")[0], i2Values);
        }
        if (type == PucchType.TYPE_2A) {
            return;
        }
        int i1 = i1ByRank.getOrDefault(rank, 0);
        int i2 = i2Values.isEmpty() ? i2ByRank.getOrDefault(rank, 0) : i2Values.get(heard.values("pmi")[0]);
        if (!i2Values.isEmpty()) {
            Search.requireBest(
                    heard.place("pmi", 0) + (search.codebook().ports() == 8 ? " under i1 " + i1 : ""),
                    IntStream.range(0, i2Values.size()),
                    heard.values("pmi")[0],
                    band.samples(),
                    position -> scores[index(search, rank, i1, i2Values.get(position))]);
        }
        Meter meter = meter(search, rank, index(search, rank, i1, i2));
        if (heard.has("label")) {
            judgeLabel(heard, meter, i1, i2Values.isEmpty() ? List.of(i2) : i2Values);
        } else {
            i2ByRank.put(rank, i2);
        }
        judgeCqis(heard, meter, band);
    }

    private void judgeRank(Heard heard) {
        Search search = new Search(heard);
        Codebook codebook = search.codebook();
        boolean joint = heard.has("ri_i1");
        PucchType wideband = codebook.ports() < 8
                ? PucchType.TYPE_2
                : joint || heard.has("pti") ? PucchType.TYPE_2B : PucchType.TYPE_2C;
        PucchType withI1 = joint ? PucchType.TYPE_5 : wideband == PucchType.TYPE_2C ? wideband : PucchType.TYPE_2A;
        if (joint) {
            int position = heard.values("ri_i1")[0];
            for (rankSent = 1; position >= withI1.i1Values(codebook, rankSent).size(); rankSent++) {
                position -= withI1.i1Values(codebook, rankSent).size();
            }
            judgeI1(
                    heard,
                    "ri_i1",
                    rankSent,
                    withI1.i1Values(codebook, rankSent),
                    position,
                    wideband.i2Values(codebook, rankSent));
        } else {
            rankSent = heard.values("ri")[0] + 1;
        }
        Meter.requireMostPromising(
                heard.place(joint ? "ri_i1" : "ri", 0),
                "rank",
                heard.told().getRanksList(),
                rankSent,
                Terms.RANK_TOLERANCE,
                (rank, shiftDb) -> best(
                                search,
                                rank,
                                heard.whole(),
                                withI1.i1Values(codebook, rank),
                                wideband.i2Values(codebook, rank))
                        .promise(codewords(heard, rank), heard.whole(), shiftDb));
    }

    /** An i1 is worth what its best i2 gives. */
    private void judgeI1(
            Heard heard, String field, int rank, List<Integer> i1Values, int position, List<Integer> i2Values) {
        Search search = new Search(heard);
        double[] scores = search.scores(rank, heard.whole());
        Search.requireBest(
                heard.place(field, 0) + " as an i1",
                i1Values.stream().mapToInt(Integer::intValue),
                i1Values.get(position),
                heard.grid().samples(),
                i1 -> i2Values.stream()
                        .mapToDouble(i2 -> scores[index(search, rank, i1, i2)])
                        .max()
                        .orElseThrow());
        i1ByRank.put(rank, i1Values.get(position));
    }

    private void judgeLabel(Heard heard, Meter own, int i1, List<Integer> i2Values) {
        List<Band> part = heard.bandwidthPart();
        int made = heard.values("label")[0];
        Meter.requireMostPromising(
                heard.place("label", 0),
                "subband",
                IntStream.range(0, part.size()).boxed().toList(),
                made,
                0,
                (label, shiftDb) -> (label == made
                                ? own
                                : best(new Search(heard), own.rank(), part.get(label), List.of(i1), i2Values))
                        .promise(codewords(heard, own.rank()), part.get(label), shiftDb));
    }

    /** TS 36.213 table 7.2-2 gives the spatial field. */
    private static void judgeCqis(Heard heard, Meter meter, Band band) {
        List<CodewordLayers> codewords = codewords(heard, meter.rank());
        heard.requireAmong("cqi", 0, meter.levels(codewords.get(0), band));
        if (codewords.size() > 1) {
            int first = heard.values("cqi")[0];
            heard.requireAmong(
                    "spatial_diff",
                    0,
                    meter.levels(codewords.get(1), band).map(second -> Math.max(-4, Math.min(3, first - second)) & 7));
        }
    }

    private Meter best(Search search, int rank, Band band, List<Integer> i1Values, List<Integer> i2Values) {
        double[] scores = search.scores(rank, band);
        IntStream indices =
                i1Values.stream().flatMapToInt(i1 -> i2Values.stream().mapToInt(i2 -> index(search, rank, i1, i2)));
        return meter(search, rank, Search.best(indices, index -> scores[index]));
    }

    private Meter meter(Search search, int rank, int index) {
        Heard heard = search.heard();
        return Meter.of(
                table,
                heard,
                hasPmi(heard)
                        ? Collections.nCopies(
                                heard.grid().samples(), search.codebook().precoder(rank, index))
                        : search.openLoop(rank));
    }

    /** Of a report without an RI, from the fields that it was read with. */
    private static PucchType type(Heard heard) {
        if (heard.has("label")) {
            return heard.has("pmi") ? PucchType.TYPE_1A : PucchType.TYPE_1;
        }
        if (heard.has("i1")) {
            return heard.has("cqi") ? PucchType.TYPE_2C : PucchType.TYPE_2A;
        }
        return heard.has("pmi") ? PucchType.TYPE_2B : PucchType.TYPE_4;
    }

    private static int index(Search search, int rank, int i1, int i2) {
        return i1 * IndexChoice.w2Values(search.codebook(), rank) + i2;
    }

    private static boolean hasPmi(Heard heard) {
        return heard.told().getMode().endsWith("-1");
    }

    private static List<CodewordLayers> codewords(Heard heard, int rank) {
        return hasPmi(heard) ? CodewordLayers.ofRank(rank) : CodewordLayers.together(rank);
    }
}
