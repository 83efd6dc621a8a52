package csiloop.lab.conform.ue;

import csiloop.codebook.IndexField;
import csiloop.codebook.PrecoderSet;
import csiloop.lab.conform.rig.CaseFailure;
import csiloop.link.CodewordLayers;
import csiloop.link.CqiTable;
import csiloop.math.Matrices;
import csiloop.math.Subspaces;
import csiloop.radio.Band;
import csiloop.report.Csi;
import csiloop.report.IndexChoice;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.ejml.data.ZMatrixRMaj;

/** Judges the modes whose reports are an RI, precoders and CQIs for the whole grid: all but LTE's periodic ones. */
final class OneShotJudge {
    /** TS 36.213 table 7.2.1-2, by the field's value. */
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

    void judge(Heard heard) {
        Csi csi = heard.csi()
                .flatMap(single -> forPairing ? single.forPairing() : Optional.of(single))
                .orElseThrow();
        String mode = heard.told().getMode();
        Meter meter =
                forPairing ? Meter.lowerBound(table, heard, csi.precoders()) : Meter.of(table, heard, csi.precoders());
        if (!forPairing && heard.has("ri") && heard.told().getRanksCount() > 1) {
            rank(heard, meter);
        }
        if (mode.equals("differential") || mode.equals("interpolated")) {
            ClusterJudge.judge(heard);
        } else if (heard.scheme().context().precoders() instanceof PrecoderSet.Unquantised) {
            eigenvectors(heard, csi);
        } else if (!mode.equals("pusch-3-0")) {
            indices(heard, csi.rank());
        }
        if (mode.startsWith("pusch-")) {
            aperiodicCqis(heard, meter);
        } else {
            for (int i = 0; i < heard.values(prefix + "cqi").length; i++) {
                heard.requireAmong(
                        prefix + "cqi",
                        i,
                        meter.levels(
                                new CodewordLayers(0, csi.rank()),
                                bands(heard, "cqi").get(i)));
            }
        }
    }

    /** The rank sent counts with the better of its own precoders and the best, so that a wrong PMI is blamed on the PMI. */
    private void rank(Heard heard, Meter own) {
        Meter.requireMostPromising(
                heard.place("ri", 0),
                "rank",
                heard.told().getRanksList(),
                own.rank(),
                Terms.RANK_TOLERANCE,
                (rank, shiftDb) -> Math.max(
                        promise(heard, Meter.of(table, heard, best(heard, rank)), shiftDb),
                        rank == own.rank() ? promise(heard, own, shiftDb) : 0));
    }

    private void indices(Heard heard, int rank) {
        Search search = new Search(heard);
        List<IndexField> fields = search.codebook().fields(rank);
        if (fields.stream().noneMatch(field -> heard.has(prefix + field.name()))) {
            return;
        }
        List<Band> bands = bands(heard, "pmi");
        List<double[]> scores =
                bands.stream().map(band -> search.scores(rank, band)).toList();
        int perW1 = IndexChoice.w2Values(search.codebook(), rank);
        List<IndexField> wide = fields.stream().filter(IndexField::wideband).toList();
        List<IndexField> narrow =
                fields.stream().filter(field -> !field.wideband()).toList();
        if (wide.isEmpty()) {
            heldW1 = 0;
        } else if (heard.has(prefix + wide.get(0).name())) {
            heldW1 = number(heard, wide, 0);
            Search.requireBest(
                    place(heard, wide, 0),
                    IntStream.range(0, search.codebook().size(rank) / perW1),
                    heldW1,
                    heard.grid().samples(),
                    w1 -> scores.stream()
                            .mapToDouble(band -> Arrays.stream(band, w1 * perW1, (w1 + 1) * perW1)
                                    .max()
                                    .orElseThrow())
                            .sum());
        }
        for (int i = 0; i < bands.size() && perW1 > 1; i++) {
            double[] band = scores.get(i);
            Search.requireBest(
                    place(heard, narrow, i) + (wide.isEmpty() ? "" : " under W1 " + heldW1),
                    IntStream.range(0, perW1),
                    number(heard, narrow, i),
                    bands.get(i).samples(),
                    w2 -> band[heldW1 * perW1 + w2]);
        }
    }

    private String place(Heard heard, List<IndexField> digits, int occurrence) {
        return heard.place(prefix + digits.get(0).name(), occurrence)
                + (digits.size() > 1 ? " with the next digits" : "");
    }

    private int number(Heard heard, List<IndexField> digits, int occurrence) {
        int number = 0;
        for (IndexField digit : digits) {
            String name = prefix + digit.name();
            number = number * digit.values() + (heard.has(name) ? heard.values(name)[occurrence] : 0);
        }
        return number;
    }

    /** Any basis of the strongest subspace passes, since it gathers as much power. */
    private static void eigenvectors(Heard heard, Csi csi) {
        List<ZMatrixRMaj> best = best(heard, csi.rank());
        for (Band band : bands(heard, "pmi")) {
            ZMatrixRMaj h = heard.observation().h().stacked(band);
            double share = Matrices.power(Matrices.times(h, csi.precoders().get(band.first())))
                    / Matrices.power(Matrices.times(h, best.get(band.first())));
            CaseFailure.require(
                    Math.abs(share - 1) <= Terms.SCORE_TOLERANCE,
                    CaseFailure.place(heard.subframe(), "eigenvectors (from sample " + band.first() + ")"),
                    "the power of the strongest eigenvectors",
                    CaseFailure.number(share) + " of it");
        }
    }

    private static void aperiodicCqis(Heard heard, Meter meter) {
        List<CodewordLayers> codewords = codewords(heard, meter.rank());
        for (int codeword = 0; codeword < codewords.size(); codeword++) {
            CodewordLayers layers = codewords.get(codeword);
            heard.requireAmong("cqi" + codeword, 0, meter.levels(layers, heard.whole()));
            int wideband = heard.values("cqi" + codeword)[0];
            for (int i = 0; i < heard.values("diff" + codeword).length; i++) {
                IntStream levels = meter.levels(layers, heard.grid().subbands().get(i));
                heard.requireAmong("diff" + codeword, i, levels.map(level -> OFFSETS.indexOf(offset(level, wideband))));
            }
        }
    }

    private static int offset(int level, int wideband) {
        return Math.max(-1, Math.min(2, level - wideband));
    }

    /** Bits in a resource element, by the CQIs as a BS would read them. */
    private double promise(Heard heard, Meter meter, double shiftDb) {
        double bits = 0;
        for (CodewordLayers layers : codewords(heard, meter.rank())) {
            int wideband = meter.level(layers, heard.whole(), shiftDb);
            for (Band band : bands(heard, "cqi")) {
                int level = meter.level(layers, band, shiftDb);
                int read = heard.told().getMode().startsWith("pusch-") ? wideband + offset(level, wideband) : level;
                bits += layers.count() * band.samples() * table.efficiency(read);
            }
        }
        return bits / heard.grid().samples();
    }

    /** The best precoders of a rank, for each sample. */
    private static List<ZMatrixRMaj> best(Heard heard, int rank) {
        List<Band> bands = bands(heard, "pmi");
        if (heard.scheme().context().precoders() instanceof PrecoderSet.Unquantised) {
            return Csi.perSample(
                    bands,
                    bands.stream()
                            .map(band -> Matrices.normalised(
                                    Subspaces.dominant(heard.observation().h().stacked(band), rank)))
                            .toList());
        }
        Search search = new Search(heard);
        if (heard.told().getMode().equals("pusch-3-0")) {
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

    private static List<CodewordLayers> codewords(Heard heard, int rank) {
        return heard.told().getMode().matches("pusch-.-[12]")
                ? CodewordLayers.ofRank(rank)
                : CodewordLayers.together(rank);
    }

    /** The bands that share a "pmi" or a "cqi". */
    private static List<Band> bands(Heard heard, String part) {
        String mode = heard.told().getMode();
        boolean wideband = mode.endsWith("wideband") || mode.equals(part.equals("pmi") ? "pusch-3-1" : "pusch-1-2");
        return wideband
                ? List.of(heard.whole())
                : heard.grid()
                        .groups(Integer.parseInt(heard.told().getModeParametersOrDefault("subbands_per_" + part, "1")));
    }
}
