package csiloop.report.nr;

import csiloop.codebook.NrType1;
import csiloop.codebook.PrecoderSet;
import csiloop.radio.Band;
import csiloop.report.FillingCoding;
import csiloop.report.Labelling;
import csiloop.report.ModeKind;
import csiloop.report.ReportCoding;
import csiloop.report.ReportMode;
import csiloop.report.basic.EigenvectorPmi;
import csiloop.report.basic.IndexedPmi;
import csiloop.report.search.BandScorer;
import csiloop.report.search.Restriction;
import csiloop.settings.NamedKind;
import csiloop.settings.Numerology;
import csiloop.settings.Section;
import csiloop.v1.NrReport;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** Reads mode {@code nr}. */
public final class NrKind extends NamedKind implements ModeKind {
    private static final String REPORTING = "reporting";
    private static final String PMI_FORMAT = "pmi_format";
    private static final String CQI_FORMAT = "cqi_format";
    private static final String LAYER_INDICATOR = "layer_indicator";
    private static final String MAX_PART2_BITS = "max_part2_bits";
    private static final String NO_LIMIT = "none";
    private static final String SUBBAND = "subband";
    private static final String WIDEBAND = "wideband";
    private static final String APERIODIC = "aperiodic";
    private static final String PERIODIC = "periodic";

    /** The keys that a host is told as an {@link NrReport}, and not as parameters. */
    static final List<String> TYPED_KEYS = List.of(REPORTING, PMI_FORMAT, CQI_FORMAT, LAYER_INDICATOR, MAX_PART2_BITS);

    public NrKind() {
        super(List.of("nr"), "NR's report in one part or two, on an NR carrier (TS 38.214, 5.2)");
    }

    /** The keys that give this message. */
    public static Map<String, String> keys(NrReport report) {
        Map<String, String> keys = new TreeMap<>(Map.of(
                REPORTING, report.getAperiodic() ? APERIODIC : PERIODIC,
                PMI_FORMAT, report.getSubbandPmi() ? SUBBAND : WIDEBAND,
                CQI_FORMAT, report.getSubbandCqi() ? SUBBAND : WIDEBAND,
                LAYER_INDICATOR, Boolean.toString(report.getLayerIndicator())));
        if (report.hasMaxPart2Bits()) {
            keys.put(MAX_PART2_BITS, Integer.toUnsignedString(report.getMaxPart2Bits()));
        }
        return keys;
    }

    @Override
    public String defaultCodebook() {
        return "nr-type1";
    }

    /** The ranks of one codeword. */
    @Override
    public int defaultMaxRank() {
        return 4;
    }

    @Override
    public int readPeriod(Section settings) {
        return settings.subframes("period", NrTiming.usualPeriod(settings.numerology()), 1, MAX_PERIOD_SUBFRAMES);
    }

    @Override
    public ReportMode read(String name, Section settings, Context context) {
        Numerology numerology = settings.numerology();
        if (!numerology.isNr()) {
            throw settings.refuse("mode", "nr needs carrier.standard: nr; mode nr-wideband runs on any carrier");
        }
        NrReport options = readOptions(settings, context);
        int resources = context.precoders() instanceof NrType1 codebook ? codebook.resources() : 1;
        boolean simple = !options.getSubbandPmi()
                && !options.getSubbandCqi()
                && resources == 1
                && !(context.precoders() instanceof NrFormat.Source)
                && context.precoders().ports() <= 4;
        NrTiming timing = options.getAperiodic()
                ? NrTiming.aperiodic(numerology, simple)
                : NrTiming.periodic(numerology, resources);
        NrFormat format = context.precoders() instanceof NrFormat.Source source
                ? source.format(settings, context, options)
                : typeOne(settings, context, options, NrLayout.CQI0);
        int leastBits =
                context.ranks().stream().mapToInt(format::firstLevelBits).max().orElseThrow();
        if (options.hasMaxPart2Bits() && options.getMaxPart2Bits() < leastBits) {
            String why = ", or the wideband PMI would be omitted too, and the BS have no precoder";
            if (ReportCoding.read(settings.preview(), false) instanceof FillingCoding filling
                    && filling.part2Room() < leastBits) {
                OptionalInt symbols = filling.symbolsForPart2(leastBits);
                throw symbols.isPresent()
                        ? settings.refuse("link_symbols", "must be at least " + symbols.getAsInt() + why)
                        : settings.refuse("part1_share", "must leave part 2 room for " + leastBits + " bits" + why);
            }
            throw settings.refuse(MAX_PART2_BITS, "must be at least " + leastBits + why);
        }
        return new NrMode(context, format, Optional.of(timing));
    }

    /** Reads the keys of the search. */
    static NrFormat typeOne(Section settings, Context context, NrReport options, String firstCqi) {
        List<Integer> ranks = context.ranks();
        int subbands = context.grid().subbands().size();
        List<Band> bands = context.grid().groups(options.getSubbandPmi() ? 1 : subbands);
        if (context.precoders() instanceof PrecoderSet.Unquantised any) {
            NrLayout.Precoders none = new NrLayout.Precoders(1, rank -> List.of(), Restriction.NONE);
            return new TypeOneFormat(
                    new NrLayout(none, ranks, subbands, options, firstCqi),
                    any.ports() == 1
                            ? new OnePortPmi(bands)
                            : new EigenvectorPmi(any.ports(), Collections.max(ranks), bands));
        }
        if (!(context.precoders() instanceof NrType1 codebook)) {
            throw settings.refuse("codebook", "must be one of NR's or ideal for NR's report; mode subband takes any");
        }
        Restriction restriction = Restriction.read(settings, codebook, ranks);
        NrLayout.Precoders precoders = new NrLayout.Precoders(codebook.resources(), codebook::pmiFields, restriction);
        return new TypeOneFormat(
                new NrLayout(precoders, ranks, subbands, options, firstCqi),
                new IndexedPmi(
                        codebook,
                        ranks,
                        bands,
                        BandScorer.read(settings, codebook, ranks),
                        Labelling.NATURAL,
                        restriction));
    }

    private static NrReport readOptions(Section settings, Context context) {
        List<Integer> periods = NrTiming.periods(settings.numerology());
        boolean needsPusch = context.precoders() instanceof NrFormat.Source;
        boolean aperiodic = settings.choice(
                        REPORTING, needsPusch || periods.isEmpty() ? APERIODIC : PERIODIC, List.of(PERIODIC, APERIODIC))
                .equals(APERIODIC);
        if (needsPusch && !aperiodic) {
            throw settings.refuse(REPORTING, "must be aperiodic, since Type II and learned reports need the PUSCH");
        }
        if (!aperiodic && !periods.contains(context.periodSubframes())) {
            String allowed = periods.stream().map(settings.numerology()::format).collect(Collectors.joining(", "));
            throw settings.refuse(
                    "period",
                    (periods.isEmpty() ? "none of NR's fits this TDD pattern" : "on this carrier NR allows " + allowed)
                            + "; reporting: aperiodic takes any");
        }
        NrReport.Builder options = NrReport.newBuilder()
                .setAperiodic(aperiodic)
                .setSubbandPmi(isBySubband(settings, PMI_FORMAT, context))
                .setSubbandCqi(isBySubband(settings, CQI_FORMAT, context))
                .setLayerIndicator(settings.flag(LAYER_INDICATOR, false));
        if (!NrLayout.hasTwoParts(options.build())) {
            return options.build();
        }
        if (ReportCoding.read(settings.preview(), false) instanceof FillingCoding filling) {
            int room = Math.max(0, filling.part2Room());
            options.setMaxPart2Bits(settings.integer(MAX_PART2_BITS, room, 0, room));
        } else if (!settings.isDefaultWord(MAX_PART2_BITS, NO_LIMIT)) {
            options.setMaxPart2Bits(settings.integer(MAX_PART2_BITS, 0, 0, 100_000));
        }
        return options.build();
    }

    private static boolean isBySubband(Section settings, String key, Context context) {
        boolean hasSubbands = context.grid().subbands().size() > 1;
        boolean bySubband = settings.choice(key, hasSubbands ? SUBBAND : WIDEBAND, List.of(SUBBAND, WIDEBAND))
                .equals(SUBBAND);
        if (bySubband && !hasSubbands) {
            throw settings.refuse(key, "must be wideband, since a carrier of under 24 PRBs has no subbands");
        }
        return bySubband;
    }
}
