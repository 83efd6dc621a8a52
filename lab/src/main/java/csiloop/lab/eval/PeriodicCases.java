package csiloop.lab.eval;

import csiloop.codebook.Codebook;
import csiloop.link.CqiTable;
import csiloop.report.Fields;
import csiloop.report.Report;
import csiloop.report.ReportFormat;
import csiloop.report.lte.BandwidthParts;
import csiloop.report.lte.PeriodicTiming;
import csiloop.report.lte.PucchFormats;
import csiloop.report.lte.PucchType;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Cases of LTE's reports on the PUCCH: their timing and layouts. */
final class PeriodicCases {
    private static final int MAX_SUBFRAME = 1_000_000;

    private PeriodicCases() {}

    static void timing(EvalCase c) {
        PeriodicTiming timing = cqiTiming(c)
                .withRi(PeriodicTiming.Ri.ofIndex(c.integer("ri_config_index", 0, PeriodicTiming.MAX_RI_INDEX)));
        c.put("cqi_subframes", window(c).filter(timing::isCqiInstant).toArray());
        c.put("ri_subframes", window(c).filter(timing::isRiInstant).toArray());
    }

    static void subbandTiming(EvalCase c) {
        PeriodicTiming timing = cqiTiming(c).withParts(parts(c).count(), c.integer("k_cycles", 1, 4));
        int[] subframes = window(c).filter(timing::isCqiInstant).toArray();
        c.put("subframes", subframes);
        c.put("bandwidth_parts", Arrays.stream(subframes).map(timing::part).toArray());
    }

    /** At rank 1, where the layout is the same with every codebook. */
    static void type1(EvalCase c) {
        BandwidthParts parts = parts(c);
        Fields fields = new Fields();
        fields.add(PucchFormats.CQI, c.integer("subband_cqi", 0, CqiTable.LEVELS));
        fields.add(PucchFormats.LABEL, c.integer("label", 0, parts.size(0) - 1));
        ReportFormat format = new PucchFormats(PrecoderCases.lte(2), true).subband(PucchType.TYPE_1, 1, parts, 0);
        c.put("bits", new Report(format, fields).pack().bits());
    }

    static void type2(EvalCase c) {
        Codebook codebook = PrecoderCases.lte(PrecoderCases.twoOrFourPorts(c));
        int rank = c.rank(codebook);
        Fields fields = new Fields();
        fields.add(PucchFormats.CQI, c.integer("cqi", 0, CqiTable.LEVELS));
        if (rank > 1) {
            fields.add(PucchFormats.SPATIAL, c.integer("spatial_diff_value", 0, 7));
        }
        fields.add(PucchFormats.PMI, c.integer("pmi", 0, codebook.size(rank) - 1));
        ReportFormat format = new PucchFormats(codebook, true).wideband(PucchType.TYPE_2, rank);
        c.put("bits", new Report(format, fields).pack().bits());
    }

    private static PeriodicTiming cqiTiming(EvalCase c) {
        return PeriodicTiming.ofIndex(c.integer("cqi_pmi_config_index", 0, PeriodicTiming.MAX_CQI_INDEX));
    }

    private static BandwidthParts parts(EvalCase c) {
        return BandwidthParts.ofPrbs(c.integer("n_prb", BandwidthParts.MIN_PRBS, BandwidthParts.MAX_PRBS));
    }

    private static IntStream window(EvalCase c) {
        int from = c.integer("from_subframe", 0, MAX_SUBFRAME);
        return IntStream.range(from, c.integer("to_subframe", from, MAX_SUBFRAME));
    }
}
