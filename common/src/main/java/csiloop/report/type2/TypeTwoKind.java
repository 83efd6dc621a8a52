package csiloop.report.type2;

import csiloop.codebook.CodebookKind;
import csiloop.codebook.NrPanel;
import csiloop.codebook.PrecoderSet;
import csiloop.radio.Band;
import csiloop.radio.Grid;
import csiloop.radio.NrGrid;
import csiloop.report.ModeKind;
import csiloop.report.nr.NrFormat;
import csiloop.settings.NamedKind;
import csiloop.settings.Section;
import csiloop.v1.NrReport;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/** Reads {@code nr-type2}, {@code nr-etype2} and {@code nr-etype2-doppler}. */
public final class TypeTwoKind extends NamedKind implements CodebookKind {
    public static final String PLAIN = "nr-type2";
    public static final String ENHANCED = "nr-etype2";

    public static final String DOPPLER = "nr-etype2-doppler";

    private static final String INTERVALS = "intervals";
    private static final String COMBINATION = "param_combination";
    private static final String PMI_PER_SUBBAND = "pmi_per_subband";

    /** The codebook {@code nr-type2}. */
    public record Plain(BeamSet beams, int phases, boolean subbandAmplitude) implements NrFormat.Source {
        @Override
        public int ports() {
            return beams.ports();
        }

        @Override
        public List<Integer> ranks() {
            return List.of(1, 2);
        }

        @Override
        public NrFormat format(Section settings, ModeKind.Context context, NrReport options) {
            int subbands = subbands(settings, context);
            List<Band> bands = context.grid().groups(options.getSubbandPmi() ? 1 : subbands);
            return new TypeTwoFormat(
                    new CombiningFormat.Shape(beams, context.ranks(), subbands, bands, options),
                    phases,
                    subbandAmplitude);
        }
    }

    /** The codebooks {@code nr-etype2} and {@code nr-etype2-doppler}. */
    public record Enhanced(BeamSet beams, Combination combination, int pmiPerSubband, int intervals, boolean secondCqi)
            implements NrFormat.Source {
        @Override
        public int ports() {
            return beams.ports();
        }

        @Override
        public List<Integer> ranks() {
            return IntStream.rangeClosed(1, combination.maxRank()).boxed().toList();
        }

        @Override
        public NrFormat format(Section settings, ModeKind.Context context, NrReport options) {
            int subbands = subbands(settings, context);
            if (!options.getSubbandPmi()) {
                throw settings.refuse("pmi_format", "must be subband for enhanced Type II");
            }
            if (options.getLayerIndicator()) {
                throw settings.refuse("layer_indicator", "must be false, since enhanced Type II has no LI");
            }
            Grid grid = context.grid();
            List<Band> bands = Grid.of(
                            grid.occupiedHz(),
                            NrGrid.subbandPrbs(
                                    0, grid.samples(), grid.subbands().get(0).samples() / pmiPerSubband))
                    .subbands();
            DelayTaps taps = new DelayTaps(combination, bands.size(), pmiPerSubband, intervals);
            if (Collections.max(context.ranks()) > 2 * taps.maxCoefficients()) {
                throw settings.refuse(
                        "max_rank",
                        "must be 1 or 2, since this combination has only 2 coefficients on so few subbands");
            }
            List<Band> overTime = IntStream.range(0, intervals)
                    .map(interval -> interval * grid.samples())
                    .boxed()
                    .flatMap(offset -> bands.stream().map(band -> new Band(offset + band.first(), offset + band.end())))
                    .toList();
            return new EnhancedFormat(
                    new CombiningFormat.Shape(beams, context.ranks(), subbands, overTime, options), taps, secondCqi);
        }
    }

    public TypeTwoKind() {
        super(
                List.of(PLAIN, ENHANCED, DOPPLER),
                "NR Type II, enhanced Type II and its form for predicted PMI, for mode nr (TS 38.214, 5.2.2.2.3, 5 and 10)");
    }

    @Override
    public List<Integer> ports(String name) {
        return List.of(4, 8, 12, 16, 24, 32);
    }

    @Override
    public PrecoderSet read(String name, Section settings, Antennas antennas) {
        NrPanel panel = NrPanel.read(settings, antennas.ports(), antennas.rows());
        boolean fourPorts = antennas.ports() == 4;
        if (name.equals(PLAIN)) {
            BeamSet beams = new BeamSet(panel, settings.integer("beams", fourPorts ? 2 : 4, 2, fourPorts ? 2 : 4));
            int phases = settings.integer("phase_alphabet", 8, 4, 8);
            if (phases % 4 != 0) {
                throw settings.refuse("phase_alphabet", "must be 4 or 8");
            }
            return new Plain(beams, phases, settings.flag("subband_amplitude", true));
        }
        List<Combination> table = name.equals(DOPPLER) ? Combination.RELEASE_18 : Combination.RELEASE_16;
        // Each table ends with two combinations of six beams, after the largest of four.
        int largest = table.size() - 2;
        String last = (largest + 1) + " and " + table.size();
        int number = settings.integer(COMBINATION, fourPorts ? 2 : largest, 1, table.size());
        if (number > (fourPorts ? 2 : antennas.ports() < 32 ? largest : table.size())) {
            throw settings.refuse(COMBINATION, "4 ports allow only 1 and 2, and " + last + " need 32 ports");
        }
        int pmiPerSubband = settings.integer(PMI_PER_SUBBAND, 1, 1, 2);
        if (pmiPerSubband > 1 && number > largest) {
            throw settings.refuse(PMI_PER_SUBBAND, "must be 1 with combinations " + last);
        }
        int intervals = name.equals(DOPPLER) ? settings.integer(INTERVALS, 4, 1, 8) : 1;
        if (Integer.bitCount(intervals) != 1) {
            throw settings.refuse(INTERVALS, "must be 1, 2, 4 or 8");
        }
        Combination combination = table.get(number - 1);
        return new Enhanced(
                new BeamSet(panel, combination.beams()),
                combination,
                pmiPerSubband,
                intervals,
                intervals > 1 && settings.flag("second_cqi", false));
    }

    private static int subbands(Section settings, ModeKind.Context context) {
        if (context.grid().subbands().size() == 1) {
            throw settings.refuse("codebook", "Type II needs subbands, which a carrier of under 24 PRBs does not have");
        }
        // Another node's configuration can have any grid.
        List<Integer> sizes =
                context.grid().subbands().stream().map(Band::samples).toList();
        int prbs = context.grid().samples();
        if (prbs > NrGrid.MAX_PRBS
                || !NrGrid.subbandSizes(prbs).contains(sizes.get(0))
                || !sizes.equals(NrGrid.subbandPrbs(0, prbs, sizes.get(0)))) {
            throw settings.refuse("codebook", "Type II needs the standard's subbands, not " + sizes);
        }
        return sizes.size();
    }
}
