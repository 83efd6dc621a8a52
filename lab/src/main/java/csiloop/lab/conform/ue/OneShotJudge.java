package csiloop.lab.conform.ue;

import csiloop.codebook.Codebook;
import csiloop.codebook.IndexField;
import csiloop.codebook.PrecoderSet;
import csiloop.lab.conform.rig.CaseFailure;
import csiloop.link.CodewordLayers;
import csiloop.link.CqiTable;
import csiloop.math.Matrices;
import csiloop.math.Subspaces;
import csiloop.radio.Band;
import csiloop.report.Csi;
import csiloop.report.UnpackedReport;
import csiloop.report.search.IndexChoice;
import csiloop.report.type2.TypeTwoKind;
import csiloop.v1.NrReport;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.ejml.data.ZMatrixRMaj;

/** Judges the modes whose reports are an RI, precoders and CQIs for the whole grid: all but LTE's periodic ones. */
final class OneShotJudge {
    /** TS 36.213 table 7.2.1-2 and TS 38.214 table 5.2.2.1-1, by the field's value. */
    private static final List<Integer> OFFSETS = List.of(0, 1, 2, -1);

    private final CqiTable table;
    private final boolean forPairing;
    private final String prefix;
    private int heldW1;

    /** It judges either the single-user part of each report, or the MU-MIMO part. */
    OneShotJudge(CqiTable table, boolean forPairing) {
        this.table = table;
        this.forPairing = forPairing;
        prefix = forPairing ? "mu_" : "";
    }

    void judge(DecodedReport decoded) {
        Csi csi = decoded.csi()
                .flatMap(single -> forPairing ? single.forPairing() : Optional.of(single))
                .orElseThrow();
        String mode = decoded.told().getMode();
        Meter meter = Meter.of(table, decoded, chosen(decoded, csi), forPairing);
        if (!forPairing && decoded.has("ri") && decoded.told().getRanksCount() > 1) {
            rank(decoded, meter);
        }
        if (mode.equals("differential") || mode.equals("interpolated")) {
            ClusterJudge.judge(decoded);
        } else if (decoded.scheme().context().precoders() instanceof PrecoderSet.Unquantised) {
            eigenvectors(decoded, csi);
        } else if (!mode.equals("pusch-3-0") && isListed(decoded)) {
            indices(decoded, csi.rank());
        }
        if (hasOffsets(decoded)) {
            cqisWithOffsets(decoded, meter);
        } else {
            List<Band> bands = bands(decoded, "cqi");
            for (int i = 0; i < decoded.values(prefix + "cqi").length; i++) {
                decoded.requireAmong(prefix + "cqi", i, meter.levels(new CodewordLayers(0, csi.rank()), bands.get(i)));
            }
        }
        if (decoded.told().getNrReport().getLayerIndicator()) {
            layerIndicator(decoded, meter);
        }
    }

    /** The precoders that the CQIs assume. Where NR's report omits a subband's i2, that is the best under its W1. */
    private List<ZMatrixRMaj> chosen(DecodedReport decoded, Csi csi) {
        if (!decoded.told().getNrReport().getSubbandPmi() || !isListed(decoded)) {
            return csi.precoders();
        }
        Search search = new Search(decoded);
        int rank = csi.rank();
        int perW1 = IndexChoice.w2Values(search.codebook(), rank);
        int first = perW1
                * number(
                        decoded,
                        search.codebook().fields(rank).stream()
                                .filter(IndexField::wideband)
                                .toList(),
                        0);
        List<Band> bands = decoded.grid().subbands();
        return Csi.perSample(
                bands,
                IntStream.range(0, bands.size())
                        .mapToObj(i -> {
                            if (decoded.field("i2", i).isPresent()) {
                                return csi.precoders().get(bands.get(i).first());
                            }
                            double[] scores = search.scores(rank, bands.get(i));
                            return search.codebook()
                                    .precoder(rank, first + IndexChoice.highest(perW1, w2 -> scores[first + w2]));
                        })
                        .toList());
    }

    /** The strongest layer of the codeword with the higher wideband CQI, or of the first in a tie (TS 38.214, 5.2.1.4.2). */
    private static void layerIndicator(DecodedReport decoded, Meter meter) {
        boolean second = decoded.has("cqi1") && decoded.values("cqi1")[0] > decoded.values("cqi0")[0];
        decoded.requireAmong(
                "li", 0, meter.strongest(codewords(decoded, meter.rank()).get(second ? 1 : 0)));
    }

    /** The rank sent counts with the better of its own precoders and the best, so that a wrong PMI is blamed on the PMI. */
    private void rank(DecodedReport decoded, Meter own) {
        Meter.requireMostPromising(
                decoded.place("ri", 0),
                "rank",
                decoded.told().getRanksList(),
                own.rank(),
                Terms.RANK_TOLERANCE,
                (rank, shiftDb) -> Math.max(
                        promise(decoded, Meter.of(table, decoded, best(decoded, rank), false), shiftDb),
                        rank == own.rank() ? promise(decoded, own, shiftDb) : 0));
    }

    private void indices(DecodedReport decoded, int rank) {
        Search search = new Search(decoded);
        List<IndexField> fields = search.codebook().fields(rank);
        if (fields.stream()
                .noneMatch(field -> decoded.field(prefix + field.name(), 0).isPresent())) {
            return;
        }
        List<Band> bands = bands(decoded, "pmi");
        List<double[]> scores =
                bands.stream().map(band -> search.scores(rank, band)).toList();
        int perW1 = IndexChoice.w2Values(search.codebook(), rank);
        List<IndexField> wide = fields.stream().filter(IndexField::wideband).toList();
        List<IndexField> narrow =
                fields.stream().filter(field -> !field.wideband()).toList();
        if (wide.isEmpty()) {
            heldW1 = 0;
        } else if (decoded.has(prefix + wide.get(0).name())) {
            heldW1 = number(decoded, wide, 0);
            Search.requireBest(
                    place(decoded, wide, 0),
                    IntStream.range(0, search.codebook().size(rank) / perW1),
                    heldW1,
                    decoded.grid().samples(),
                    w1 -> scores.stream()
                            .mapToDouble(band -> Arrays.stream(band, w1 * perW1, (w1 + 1) * perW1)
                                    .max()
                                    .orElseThrow())
                            .sum());
        }
        for (int i = 0; i < bands.size() && perW1 > 1; i++) {
            if (decoded.field(prefix + narrow.get(narrow.size() - 1).name(), i).isEmpty()) {
                continue;
            }
            double[] band = scores.get(i);
            Search.requireBest(
                    place(decoded, narrow, i) + (wide.isEmpty() ? "" : " under W1 " + heldW1),
                    IntStream.range(0, perW1),
                    number(decoded, narrow, i),
                    bands.get(i).samples(),
                    w2 -> band[heldW1 * perW1 + w2]);
        }
    }

    private String place(DecodedReport decoded, List<IndexField> digits, int occurrence) {
        return decoded.place(prefix + digits.get(0).name(), occurrence)
                + (digits.size() > 1 ? " with the next digits" : "");
    }

    private int number(DecodedReport decoded, List<IndexField> digits, int occurrence) {
        int number = 0;
        for (IndexField digit : digits) {
            number = number * digit.values()
                    + decoded.field(prefix + digit.name(), occurrence)
                            .map(UnpackedReport.Field::value)
                            .orElse(0);
        }
        return number;
    }

    /** Any basis of the strongest subspace passes, since it gathers as much power. */
    private static void eigenvectors(DecodedReport decoded, Csi csi) {
        List<ZMatrixRMaj> best = best(decoded, csi.rank());
        for (Band band : bands(decoded, "pmi")) {
            ZMatrixRMaj h = decoded.observation().h().stacked(band);
            double share = Matrices.power(Matrices.times(h, csi.precoders().get(band.first())))
                    / Matrices.power(Matrices.times(h, best.get(band.first())));
            CaseFailure.require(
                    Math.abs(share - 1) <= Terms.SCORE_TOLERANCE,
                    CaseFailure.place(decoded.subframe(), "eigenvectors (from sample " + band.first() + ")"),
                    "the power of the strongest eigenvectors",
                    CaseFailure.number(share) + " of it");
        }
    }

    /** Whether the tester can search the precoders. {@link CombiningJudge} judges those of Type II. */
    private static boolean isListed(DecodedReport decoded) {
        return decoded.scheme().context().precoders() instanceof Codebook;
    }

    private static boolean hasOffsets(DecodedReport decoded) {
        return decoded.told().hasNrReport() || decoded.told().getMode().startsWith("pusch-");
    }

    private static void cqisWithOffsets(DecodedReport decoded, Meter meter) {
        List<CodewordLayers> codewords = codewords(decoded, meter.rank());
        for (int codeword = 0; codeword < codewords.size(); codeword++) {
            CodewordLayers layers = codewords.get(codeword);
            decoded.requireAmong("cqi" + codeword, 0, meter.levels(layers, decoded.whole()));
            int wideband = decoded.values("cqi" + codeword)[0];
            for (int i = 0; i < decoded.grid().subbands().size(); i++) {
                if (decoded.field("diff" + codeword, i).isEmpty()) {
                    continue;
                }
                IntStream levels =
                        meter.levels(layers, decoded.grid().subbands().get(i));
                decoded.requireAmong(
                        "diff" + codeword, i, levels.map(level -> OFFSETS.indexOf(offset(level, wideband))));
            }
        }
    }

    private static int offset(int level, int wideband) {
        return Math.max(-1, Math.min(2, level - wideband));
    }

    /** Bits in a resource element, by the CQIs as a BS would read them. */
    private double promise(DecodedReport decoded, Meter meter, double shiftDb) {
        double bits = 0;
        for (CodewordLayers layers : codewords(decoded, meter.rank())) {
            int wideband = meter.level(layers, decoded.whole(), shiftDb);
            for (Band band : bands(decoded, "cqi")) {
                int level = meter.level(layers, band, shiftDb);
                int read = hasOffsets(decoded) ? wideband + offset(level, wideband) : level;
                bits += layers.count() * band.samples() * table.efficiency(read);
            }
        }
        return bits / decoded.grid().samples();
    }

    /** The best precoders of a rank, for each sample. */
    private static List<ZMatrixRMaj> best(DecodedReport decoded, int rank) {
        List<Band> bands = bands(decoded, "pmi");
        if (!isListed(decoded)) {
            return Csi.perSample(
                    bands,
                    bands.stream()
                            .map(band -> Matrices.normalised(
                                    Subspaces.dominant(decoded.observation().h().stacked(band), rank)))
                            .toList());
        }
        Search search = new Search(decoded);
        if (decoded.told().getMode().equals("pusch-3-0")) {
            return search.openLoop(rank);
        }
        int perW1 = IndexChoice.w2Values(search.codebook(), rank);
        IndexChoice choice = IndexChoice.best(
                bands.stream().map(band -> search.scores(rank, band)).toArray(double[][]::new), perW1);
        return Csi.perSample(
                bands,
                Arrays.stream(choice.w2())
                        .mapToObj(w2 -> search.codebook().precoder(rank, choice.w1() * perW1 + w2))
                        .toList());
    }

    private static List<CodewordLayers> codewords(DecodedReport decoded, int rank) {
        if (decoded.told().hasNrReport()) {
            return CodewordLayers.ofNrRank(rank);
        }
        return decoded.told().getMode().matches("pusch-.-[12]")
                ? CodewordLayers.ofRank(rank)
                : CodewordLayers.together(rank);
    }

    /** The bands that share a "pmi" or a "cqi". */
    private static List<Band> bands(DecodedReport decoded, String part) {
        String mode = decoded.told().getMode();
        NrReport nr = decoded.told().getNrReport();
        if (part.equals("pmi") && decoded.scheme().context().precoders() instanceof TypeTwoKind.Enhanced enhanced) {
            int samples = decoded.grid().samples();
            int size = decoded.grid().subbands().get(0).samples() / enhanced.pmiPerSubband();
            return IntStream.iterate(0, first -> first < samples, first -> first + size)
                    .mapToObj(first -> new Band(first, Math.min(samples, first + size)))
                    .toList();
        }
        boolean wideband = decoded.told().hasNrReport()
                ? !(part.equals("pmi") ? nr.getSubbandPmi() : nr.getSubbandCqi())
                : mode.endsWith("wideband") || mode.equals(part.equals("pmi") ? "pusch-3-1" : "pusch-1-2");
        return wideband
                ? List.of(decoded.whole())
                : decoded.grid()
                        .groups(Integer.parseInt(
                                decoded.told().getModeParametersOrDefault("subbands_per_" + part, "1")));
    }
}
