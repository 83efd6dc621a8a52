package csiloop.lab.eval;

import csiloop.codebook.Codebooks;
import csiloop.codebook.IndexField;
import csiloop.codebook.NrType1;
import csiloop.coding.Bits;
import csiloop.coding.UciCode;
import csiloop.lab.payload.Decoder;
import csiloop.lab.payload.Mask;
import csiloop.lab.payload.NrDecoder;
import csiloop.lab.payload.Payload;
import csiloop.lab.payload.Reading;
import csiloop.lab.payload.Spelling;
import csiloop.lab.payload.Unpacking;
import csiloop.link.CodewordLayers;
import csiloop.link.CqiTable;
import csiloop.link.Mcs;
import csiloop.link.NrBlockSize;
import csiloop.link.NrTables;
import csiloop.radio.NrGrid;
import csiloop.report.Fields;
import csiloop.report.PackedReport;
import csiloop.report.Report;
import csiloop.report.UnpackedReport;
import csiloop.report.basic.OffsetCqi;
import csiloop.report.nr.NrLayout;
import csiloop.report.search.Restriction;
import csiloop.settings.InputException;
import csiloop.settings.Settings;
import csiloop.settings.Unit;
import csiloop.v1.NrReport;
import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;

/** Cases of NR's codes, block sizes, subbands and reports. */
final class NrCases {
    private enum Format {
        WIDEBAND,
        SUBBAND
    }

    private NrCases() {}

    static void uciCoding(EvalCase c) {
        Bits input = c.bits("input");
        int bitsPerSymbol = input.length() > 2 ? 1 : c.oneOf("bits_per_symbol", List.of(1, 2, 4, 6, 8));
        int codedBits = c.integer("e", 1, 100_000);
        try {
            c.put("output", new UciCode(input.length(), codedBits).withPlaceholders(input, bitsPerSymbol));
        } catch (IllegalArgumentException noSuchCode) {
            throw new InputException(String.valueOf(noSuchCode.getMessage()), noSuchCode);
        }
    }

    static void blockSize(EvalCase c) {
        List<Mcs> table = NrTables.of(c.integer("mcs_table", 1, NrTables.COUNT)).mcs();
        Mcs mcs = table.get(c.index("mcs", table.size()));
        int symbols = c.integer("symbols", 1, 14);
        int reserved = c.integer("dmrs_per_prb", 0, 168) + c.oneOf("overhead_per_prb", List.of(0, 6, 12, 18));
        if (reserved >= NrGrid.SUBCARRIERS_PER_PRB * symbols) {
            throw new InputException("'dmrs_per_prb' and 'overhead_per_prb' leave no resource element for data");
        }
        NrBlockSize size = NrBlockSize.of(
                mcs, c.integer("n_prb", 1, NrGrid.MAX_PRBS), symbols, reserved, c.integer("layers", 1, 4));
        c.put("bits_per_symbol", mcs.modulation().bits());
        c.put("code_rate_x1024", new BigDecimal(Unit.NONE.format(mcs.rateTimes1024())));
        c.put("tbs", size.bits());
        c.put("base_graph", size.baseGraph());
        c.put("code_blocks", size.codeBlocks());
        c.put("code_block_bits", size.codeBlockBits());
    }

    static void subbands(EvalCase c) {
        int first = c.integer("bwp_start", 0, 2473);
        int prbs = c.integer("bwp_size", 24, NrGrid.MAX_PRBS);
        int size = c.oneOf("subband_size", NrGrid.subbandSizes(prbs));
        c.put("subband_prbs", NrGrid.subbandPrbs(first, prbs, size));
        c.put("pmi_prbs", NrGrid.subbandPrbs(first, prbs, size / c.integer("r", 1, 2)));
    }

    static void widebandByPorts(EvalCase c) {
        c.put(
                "bits",
                report(c, PrecoderCases.nrOfPorts(c), NrReport.newBuilder(), 1, "cqi")
                        .pack()
                        .bits());
    }

    static void onePart(EvalCase c) {
        c.put(
                "bits",
                report(c, PrecoderCases.nrOfPanel(c), NrReport.newBuilder(), 1, NrLayout.CQI0)
                        .pack()
                        .bits());
    }

    static void twoParts(EvalCase c) {
        NrType1 codebook = PrecoderCases.nrOfPanel(c);
        NrReport.Builder options = twoPartOptions(c).setSubbandPmi(isBySubband(c, "pmi_format"));
        Report report = report(c, codebook, options, c.integer("subbands", 1, 19), NrLayout.CQI0);
        NrLayout layout = (NrLayout) report.format();
        putParts(
                c,
                report,
                IntStream.range(0, NrLayout.LEVELS)
                        .map(level -> layout.levelBits(c.rank(codebook), level))
                        .toArray());
    }

    static void unpack(EvalCase c) {
        int ports = c.integer("ports", 2, 32);
        Settings panel = ports == 2
                ? Settings.empty()
                : Settings.empty().with(List.of("n1=" + c.integer("n1", 1, 16), "n2=" + c.integer("n2", 1, 4)));
        NrType1 codebook = (NrType1) Codebooks.named("nr-type1", OptionalInt.of(ports), panel);
        Decoder decoder = NrDecoder.typeOne(
                Mask.all(codebook),
                c.integer("csi_rs_resources", 1, 8),
                c.subset("allowed_ranks", codebook.ranks()),
                1,
                NrReport.newBuilder().setAperiodic(c.has("part2")).build());
        Payload payload = new Payload(
                Spelling.of(c.bits("part1")),
                c.has("part2") ? Optional.of(Spelling.of(c.bits("part2"))) : Optional.empty());
        Unpacking unpacking = new Unpacking();
        unpacking.attempt("", decoder, 0, payload);
        if (unpacking.readings().isEmpty()) {
            throw new InputException(String.join("; ", unpacking.misfits()));
        }
        Reading reading = unpacking.readings().get(0);
        reading.rejection().ifPresent(why -> c.put("rejection", why));
        c.json().setAll(reading.values().deepCopy().retain("cri", "rank", "i11", "i12", "i13", "i2", "cqi", "cqi1"));
    }

    static boolean isBySubband(EvalCase c, String name) {
        return c.choice(name, Format.class) == Format.SUBBAND;
    }

    static NrReport.Builder twoPartOptions(EvalCase c) {
        NrReport.Builder options = NrReport.newBuilder().setAperiodic(true).setSubbandCqi(isBySubband(c, "cqi_format"));
        return c.has("max_part2_bits")
                ? options.setMaxPart2Bits(c.integer("max_part2_bits", 0, Integer.MAX_VALUE))
                : options;
    }

    static void putParts(EvalCase c, Report report, int[] levelBits) {
        PackedReport packed = report.pack();
        UnpackedReport read = packed.unpack(report.format(), () -> false);
        c.put("part1", packed.bits().slice(0, read.partBits(0)));
        c.put("part2", packed.bits().slice(read.partBits(0), read.bits()));
        c.put("level_bits", levelBits);
    }

    /** A codeword's wideband CQI, which the case has under this name, and its offsets in so many subbands. */
    static void addCqi(EvalCase c, Fields fields, int codeword, String name, int subbands) {
        fields.add(OffsetCqi.WIDEBAND + codeword, c.integer(name, 0, CqiTable.LEVELS));
        if (subbands > 0) {
            fields.addAll(
                    OffsetCqi.DIFFERENTIAL + codeword, c.integers("subband_diff_values" + codeword, subbands, 0, 3));
        }
    }

    private static Report report(
            EvalCase c, NrType1 codebook, NrReport.Builder options, int subbands, String firstCqi) {
        List<Integer> ranks = c.subset("allowed_ranks", codebook.ranks());
        int rank = c.rank(codebook);
        if (!ranks.contains(rank)) {
            throw new InputException("'rank' must be among 'allowed_ranks'");
        }
        int resources = c.integer("csi_rs_resources", 1, 8);
        NrLayout layout = new NrLayout(
                new NrLayout.Precoders(resources, codebook::pmiFields, Restriction.NONE),
                ranks,
                subbands,
                options.setLayerIndicator(c.flag("with_li")).build(),
                firstCqi);
        Fields fields = new Fields();
        fields.add(NrType1.CRI, c.index("cri", resources));
        fields.add(NrLayout.RI, ranks.indexOf(rank));
        fields.add(NrLayout.LI, c.index("li", layout.layerChoices(rank)));
        for (IndexField field : codebook.pmiFields(rank)) {
            if (field.wideband() || !options.getAperiodic()) {
                fields.add(field.name(), c.index(field.name(), field.values()));
            } else {
                fields.addAll(
                        field.name(),
                        c.integers(field.name(), options.getSubbandPmi() ? subbands : 1, 0, field.values() - 1));
            }
        }
        for (int codeword = 0; codeword < CodewordLayers.ofNrRank(rank).size(); codeword++) {
            addCqi(
                    c,
                    fields,
                    codeword,
                    codeword == 0 ? firstCqi : OffsetCqi.WIDEBAND + codeword,
                    options.getSubbandCqi() ? subbands : 0);
        }
        return new Report(layout, layout.asSent(fields));
    }
}
