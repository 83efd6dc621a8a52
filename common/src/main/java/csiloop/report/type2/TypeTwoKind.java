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

/** Reads {@code nr-type2} and {@code nr-etype2}. */
public final class TypeTwoKind extends NamedKind implements CodebookKind {
    public static final String PLAIN = "nr-type2";
    public static final String ENHANCED = "nr-etype2";

    private static final int MAX_PRBS = 275;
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

    /** The codebook {@code nr-etype2}. */
    public record Enhanced(BeamSet beams, int combination, int pmiPerSubband) implements NrFormat.Source {
        @Override
        public int ports() {
            return beams.ports();
        }

        @Override
        public List<Integer> ranks() {
            return IntStream.rangeClosed(1, DelayTaps.maxRank(combination))
                    .boxed()
                    .toList();
        }

        @Override
        public NrFormat format(Section settings, ModeKind.Context context, NrReport options) {
            int subbands = subbands(settings, context);
            if (!options.getSubbandPmi()) {
                throw settings.refuse("pmi_format", "must be subband for " + ENHANCED);
            }
            if (options.getLayerIndicator()) {
                throw settings.refuse("layer_indicator", "must be false, since " + ENHANCED + " has no LI");
            }
            Grid grid = context.grid();
            List<Band> bands = Grid.of(
                            grid.occupiedHz(),
                            NrGrid.subbandPrbs(
                                    0, grid.samples(), grid.subbands().get(0).samples() / pmiPerSubband))
                    .subbands();
            DelayTaps taps = new DelayTaps(combination, bands.size(), pmiPerSubband);
            if (Collections.max(context.ranks()) > 2 * taps.maxCoefficients()) {
                throw settings.refuse(
                        "max_rank",
                        "must be 1 or 2, since this combination has only 2 coefficients on so few subbands");
            }
            return new EnhancedFormat(
                    new CombiningFormat.Shape(beams, context.ranks(), subbands, bands, options), taps);
        }
    }

    public TypeTwoKind() {
        super(
                List.of(PLAIN, ENHANCED),
                "NR Type II and enhanced Type II, which combine beams, for mode nr (TS 38.214, 5.2.2.2.3 and 5)");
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
        int combination = settings.integer(COMBINATION, fourPorts ? 2 : 6, 1, 8);
        if (combination > (fourPorts ? 2 : antennas.ports() < 32 ? 6 : 8)) {
            throw settings.refuse(COMBINATION, "4 ports allow only 1 and 2, and 7 and 8 need 32 ports");
        }
        int pmiPerSubband = settings.integer(PMI_PER_SUBBAND, 1, 1, 2);
        if (pmiPerSubband > 1 && combination > 6) {
            throw settings.refuse(PMI_PER_SUBBAND, "must be 1 with combinations 7 and 8");
        }
        return new Enhanced(new BeamSet(panel, DelayTaps.beams(combination)), combination, pmiPerSubband);
    }

    private static int subbands(Section settings, ModeKind.Context context) {
        if (context.grid().subbands().size() == 1) {
            throw settings.refuse("codebook", "Type II needs subbands, which a carrier of under 24 PRBs does not have");
        }
        // Another node's configuration can have any grid.
        List<Integer> sizes =
                context.grid().subbands().stream().map(Band::samples).toList();
        int prbs = context.grid().samples();
        if (prbs > MAX_PRBS
                || !NrGrid.subbandSizes(prbs).contains(sizes.get(0))
                || !sizes.equals(NrGrid.subbandPrbs(0, prbs, sizes.get(0)))) {
            throw settings.refuse("codebook", "Type II needs the standard's subbands, not " + sizes);
        }
        return sizes.size();
    }
}
