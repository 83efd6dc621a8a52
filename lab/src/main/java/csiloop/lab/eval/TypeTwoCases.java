package csiloop.lab.eval;

import csiloop.codebook.Codebooks;
import csiloop.codebook.NrPanel;
import csiloop.codebook.PrecoderSet;
import csiloop.coding.Bits;
import csiloop.radio.Grid;
import csiloop.report.Fields;
import csiloop.report.PackedReport;
import csiloop.report.Report;
import csiloop.report.nr.NrLayout;
import csiloop.report.type2.BeamSet;
import csiloop.report.type2.CombiningFormat;
import csiloop.report.type2.DelayTaps;
import csiloop.report.type2.EnhancedFormat;
import csiloop.report.type2.EnhancedPmi;
import csiloop.report.type2.TypeTwoFormat;
import csiloop.report.type2.TypeTwoKind;
import csiloop.settings.InputException;
import csiloop.settings.Settings;
import csiloop.v1.NrReport;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.ejml.data.ZMatrixRMaj;

/** Cases of Type II and enhanced Type II. */
final class TypeTwoCases {
    private static final int MAX_SUBBANDS = 19;

    private TypeTwoCases() {}

    static void precoder(EvalCase c) {
        TypeTwoKind.Plain codebook = plain(c);
        TypeTwoFormat format = plainFormat(codebook, forPrecoders(codebook.beams(), codebook, 1));
        TypeTwoFormat.Pmi pmi = plainPmi(c, codebook, List.of(c));
        // Packing refuses a phase that is outside its alphabet.
        Report unused = checked(format, pmi, c.oneOf("rank", codebook.ranks()));
        c.put("w", format.precoders(pmi).get(0));
    }

    static void report(EvalCase c) {
        TypeTwoKind.Plain codebook = plain(c);
        NrReport.Builder options = NrCases.twoPartOptions(c)
                .setSubbandPmi(NrCases.isBySubband(c, "pmi_format"))
                .setLayerIndicator(c.flag("with_li"));
        int bands = options.getSubbandPmi() ? c.integer("subbands", 1, MAX_SUBBANDS) : 1;
        List<EvalCase> byBand = IntStream.range(0, bands)
                .mapToObj(band -> c.element(band, bands, subbandFields(codebook)))
                .toList();
        CombiningFormat.Shape shape = forReport(c, codebook.beams(), codebook, bands, options);
        putParts(c, shape, plainFormat(codebook, shape), plainPmi(c, codebook, byBand));
    }

    static void enhancedPrecoders(EvalCase c, String name) {
        TypeTwoKind.Enhanced codebook = enhanced(c, name);
        DelayTaps taps = taps(c, codebook);
        EnhancedFormat format = new EnhancedFormat(forPrecoders(codebook.beams(), codebook, taps.bands()), taps, false);
        EnhancedPmi pmi = enhancedPmi(c, codebook, taps);
        Report unused = checked(format, pmi, pmi.layers().size());
        List<ZMatrixRMaj> all = format.precoders(pmi);
        int[] bands = c.integers("t", c.json().path("t").size(), 0, taps.bands() - 1);
        int[] intervals = c.has("interval")
                ? c.integers("interval", bands.length, 0, taps.intervals() - 1)
                : new int[bands.length];
        c.put(
                "w",
                IntStream.range(0, bands.length)
                        .mapToObj(k -> all.get(intervals[k] * taps.bands() + bands[k]))
                        .toList());
    }

    static void enhancedReport(EvalCase c, String name) {
        TypeTwoKind.Enhanced codebook = enhanced(c, name);
        DelayTaps taps = taps(c, codebook);
        CombiningFormat.Shape shape = forReport(
                c,
                codebook.beams(),
                codebook,
                taps.bands(),
                NrCases.twoPartOptions(c).setSubbandPmi(true));
        putParts(
                c,
                shape,
                new EnhancedFormat(shape, taps, taps.intervals() > 1 && c.has(NrLayout.CQI1)),
                enhancedPmi(c, codebook, taps));
    }

    private static TypeTwoKind.Plain plain(EvalCase c) {
        return (TypeTwoKind.Plain) codebook(
                c,
                TypeTwoKind.PLAIN,
                "beams=" + c.integer("beams", 2, 4),
                "phase_alphabet=" + c.oneOf("phase_alphabet", List.of(4, 8)),
                "subband_amplitude=" + c.flag("subband_amplitude"));
    }

    private static String[] subbandFields(TypeTwoKind.Plain codebook) {
        return codebook.subbandAmplitude() ? new String[] {"i21", "i22"} : new String[] {"i21"};
    }

    private static TypeTwoFormat plainFormat(TypeTwoKind.Plain codebook, CombiningFormat.Shape shape) {
        return new TypeTwoFormat(shape, codebook.phases(), codebook.subbandAmplitude());
    }

    private static TypeTwoKind.Enhanced enhanced(EvalCase c, String name) {
        boolean doppler = name.equals(TypeTwoKind.DOPPLER);
        List<String> keys = new ArrayList<>(List.of(
                "param_combination=" + c.integer("param_combination", 1, doppler ? 9 : 8),
                "pmi_per_subband=" + c.integer("r", 1, 2)));
        if (doppler) {
            keys.add("intervals=" + c.oneOf("n4", List.of(1, 2, 4, 8)));
        }
        return (TypeTwoKind.Enhanced) codebook(c, name, keys.toArray(String[]::new));
    }

    private static DelayTaps taps(EvalCase c, TypeTwoKind.Enhanced codebook) {
        return new DelayTaps(
                codebook.combination(),
                c.integer("n3", 1, MAX_SUBBANDS * codebook.pmiPerSubband()),
                codebook.pmiPerSubband(),
                codebook.intervals());
    }

    private static PrecoderSet codebook(EvalCase c, String name, String... keys) {
        int n1 = c.integer("n1", 1, 16);
        int n2 = c.integer("n2", 1, 4);
        return Codebooks.named(
                name,
                OptionalInt.of(2 * n1 * n2),
                Settings.empty().with("n1=" + n1).with("n2=" + n2).with(List.of(keys)));
    }

    private static BeamSet.Choice beams(EvalCase c, BeamSet beams) {
        return new BeamSet.Choice(
                c.index("q1", NrPanel.OVERSAMPLING),
                c.index("q2", beams.q2Values()),
                c.index("i12", beams.i12Values()));
    }

    private static TypeTwoFormat.Pmi plainPmi(EvalCase c, TypeTwoKind.Plain codebook, List<EvalCase> byBand) {
        int rank = c.oneOf("rank", codebook.ranks());
        int size = codebook.beams().coefficients();
        List<TypeTwoFormat.Layer> layers = new ArrayList<>();
        for (int layer = 0; layer < rank; layer++) {
            EvalCase own = c.element(layer, rank, "i13", "i14");
            int[] k1 = own.integers("i14", size, 0, 7);
            int strongest = own.index("i13", size);
            if (k1[strongest] != 7) {
                throw new InputException("'i14' must be 7 for the strongest coefficient");
            }
            int[][] phases = new int[byBand.size()][];
            int[][] k2 = new int[byBand.size()][];
            for (int band = 0; band < phases.length; band++) {
                EvalCase inBand = byBand.get(band).element(layer, rank, subbandFields(codebook));
                phases[band] = inBand.integers("i21", size, 0, codebook.phases() - 1);
                k2[band] = codebook.subbandAmplitude()
                        ? inBand.integers("i22", size, 0, 1)
                        : IntStream.range(0, size).map(i -> 1).toArray();
            }
            layers.add(new TypeTwoFormat.Layer(strongest, k1, phases, k2));
        }
        return new TypeTwoFormat.Pmi(beams(c, codebook.beams()), layers);
    }

    private static EnhancedPmi enhancedPmi(EvalCase c, TypeTwoKind.Enhanced codebook, DelayTaps taps) {
        int rank = c.oneOf("rank", codebook.ranks());
        List<EnhancedPmi.Layer> layers = new ArrayList<>();
        for (int layer = 0; layer < rank; layer++) {
            EvalCase own = c.element(layer, rank, "i16", "i17", "i18", "i23", "i24", "i25");
            Bits bitmap = own.bits("i17");
            int[] ones = IntStream.range(0, bitmap.length()).filter(bitmap::get).toArray();
            int strongest = IntStream.range(0, taps.strongestValues())
                    .map(number -> taps.positionOfStrongest(rank, number))
                    .filter(position -> position < bitmap.length() && (rank > 1 || bitmap.get(position)))
                    .skip(own.index("i18", taps.strongestValues()))
                    .findFirst()
                    .orElse(-1);
            if (bitmap.length() != taps.positions(rank) || strongest < 0 || !bitmap.get(strongest)) {
                throw new InputException("'i17' must have " + taps.positions(rank)
                        + " bits, with a 1 for the strongest coefficient on tap 0");
            }
            int[] amplitudes = own.integers("i24", ones.length - 1, 0, EnhancedPmi.FULL);
            int[] phases = own.integers("i25", ones.length - 1, 0, 15);
            int[] k2 = IntStream.range(0, bitmap.length())
                    .map(position -> EnhancedPmi.ZERO)
                    .toArray();
            int[] phaseAt = new int[k2.length];
            int next = 0;
            for (int position : ones) {
                k2[position] = position == strongest ? EnhancedPmi.FULL : amplitudes[next];
                phaseAt[position] = position == strongest ? 0 : phases[next++];
            }
            layers.add(new EnhancedPmi.Layer(
                    own.index("i16", taps.i16Values(rank)),
                    taps.i110Values() > 1 ? c.element(layer, rank, "i110").index("i110", taps.i110Values()) : 0,
                    strongest,
                    own.integer("i23", 1, 15),
                    k2,
                    phaseAt));
        }
        return new EnhancedPmi(beams(c, codebook.beams()), c.index("i15", taps.i15Values(rank)), layers);
    }

    private static CombiningFormat.Shape forPrecoders(BeamSet beams, PrecoderSet codebook, int bands) {
        return new CombiningFormat.Shape(
                beams, codebook.ranks(), 1, Grid.uniform(1, bands, 1).subbands(), NrReport.getDefaultInstance());
    }

    private static CombiningFormat.Shape forReport(
            EvalCase c, BeamSet beams, PrecoderSet codebook, int bands, NrReport.Builder options) {
        return new CombiningFormat.Shape(
                beams,
                c.subset("allowed_ranks", codebook.ranks()),
                c.integer("subbands", 1, MAX_SUBBANDS),
                Grid.uniform(1, bands, 1).subbands(),
                options.build());
    }

    private static <P extends CombiningFormat.Indices> Report checked(CombiningFormat<P> format, P pmi, int rank) {
        Fields fields = new Fields();
        fields.add(NrLayout.RI, rank - 1);
        fields.add(NrLayout.CQI0, 0);
        return checked(format, pmi, fields);
    }

    private static <P extends CombiningFormat.Indices> Report checked(CombiningFormat<P> format, P pmi, Fields fields) {
        format.write(pmi, fields);
        Report report = new Report(format, format.asSent(fields));
        try {
            PackedReport unused = report.pack();
        } catch (IllegalArgumentException forbidden) {
            throw new InputException(String.valueOf(forbidden.getMessage()), forbidden);
        }
        return report;
    }

    private static <P extends CombiningFormat.Indices> void putParts(
            EvalCase c, CombiningFormat.Shape shape, CombiningFormat<P> format, P pmi) {
        int rank = c.oneOf("rank", shape.ranks());
        Fields fields = new Fields();
        fields.add(NrLayout.RI, shape.ranks().indexOf(rank));
        if (shape.options().getLayerIndicator()) {
            fields.add(NrLayout.LI, c.index("li", rank));
        }
        NrCases.addCqi(c, fields, 0, NrLayout.CQI0, shape.options().getSubbandCqi() ? shape.subbands() : 0);
        if (format.hasSecondCqi()) {
            NrCases.addCqi(c, fields, 1, NrLayout.CQI1, shape.options().getSubbandCqi() ? shape.subbands() : 0);
        }
        NrCases.putParts(c, checked(format, pmi, fields), format.levelBits(pmi));
    }
}
