package csiloop.report.type2;

import csiloop.math.Kernels;
import csiloop.math.Logs;
import csiloop.math.Matrices;
import csiloop.report.FieldKind;
import csiloop.report.Fields;
import csiloop.report.nr.NrLayout;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntUnaryOperator;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import org.ejml.data.ZMatrixRMaj;

/** Type II (TS 38.214, 5.2.2.2.3), whose coefficients have a wideband amplitude, and a phase for each subband. */
public final class TypeTwoFormat extends CombiningFormat<TypeTwoFormat.Pmi> {
    private static final double[] WIDEBAND_AMPLITUDES = Alphabet.amplitudes(8, 2);
    private static final double[] SUBBAND_AMPLITUDES = Alphabet.amplitudes(2, 2);
    private static final double[] FOUR_PHASES = Alphabet.phases(4);
    private static final double[] EIGHT_PHASES = Alphabet.phases(8);
    private static final int FULL = WIDEBAND_AMPLITUDES.length - 1;

    static {
        WIDEBAND_AMPLITUDES[0] = 0;
    }

    /**
     * All 2L elements, with the fixed values where nothing is sent.
     *
     * @param k1 the wideband amplitudes, i14
     * @param c the phases, i21, by band and then coefficient
     * @param k2 the subband amplitudes, i22, likewise
     */
    public record Layer(int strongest, int[] k1, int[][] c, int[][] k2) {
        /** Those with an amplitude, apart from the strongest. */
        int count() {
            return (int) Arrays.stream(k1).filter(k -> k > 0).count() - 1;
        }
    }

    public record Pmi(BeamSet.Choice beams, List<Layer> layers) implements Indices {}

    /** One phase or subband amplitude of part 2. It is held in {@code row[i]}. */
    private interface Slot {
        void at(String name, FieldKind kind, int values, int[] row, int i);
    }

    private final int size;
    private final int phases;
    private final boolean subbandAmplitude;

    public TypeTwoFormat(Shape shape, int phases, boolean subbandAmplitude) {
        super(shape);
        size = shape.beams().coefficients();
        this.phases = phases;
        this.subbandAmplitude = subbandAmplitude;
    }

    @Override
    public Set<FieldKind> fieldKinds() {
        return EnumSet.of(
                FieldKind.COUNT, FieldKind.BEAMS, FieldKind.STRONGEST, FieldKind.AMPLITUDES, FieldKind.PHASES);
    }

    @Override
    public void describe(Cursor cursor) {
        int rank = rankAndCqi(cursor);
        int[] counts = new int[rank];
        for (int layer = 0; layer < Collections.max(shape.ranks()); layer++) {
            int count = cursor.field(COUNT, FieldKind.COUNT, size);
            if (layer < rank) {
                counts[layer] = count;
            }
            cursor.require(layer < rank || count == 0, "a count for a layer that is not sent");
        }
        cursor.endPart();
        int levels = NrLayout.levelsSent(options(), level -> levelBits(counts, level));
        cursor.omit(NrLayout.LEVELS - levels);
        if (levels == 0) {
            return;
        }
        cursor.field(NrLayout.LI, FieldKind.OTHER, options().getLayerIndicator() ? rank : 1);
        shape.beams().describe(cursor);
        List<Layer> layers = new ArrayList<>();
        for (int count : counts) {
            Layer layer = wideband(
                    cursor.field("i13", FieldKind.STRONGEST, size),
                    unused -> cursor.field("i14", FieldKind.AMPLITUDES, FULL + 1));
            cursor.require(layer.count() == count, "i14 does not match the count");
            layers.add(layer);
        }
        forEachSlot(layers, counts, levels, (name, kind, values, row, i) -> cursor.field(name, kind, values));
    }

    @Override
    public void write(Pmi pmi, Fields fields) {
        int[] counts = counts(pmi.layers);
        fields.addAll(COUNT, Arrays.copyOf(counts, Collections.max(shape.ranks())));
        pmi.beams.write(fields);
        for (Layer layer : pmi.layers) {
            fields.add("i13", layer.strongest);
            IntStream.range(0, size).filter(i -> i != layer.strongest).forEach(i -> fields.add("i14", layer.k1[i]));
        }
        forEachSlot(pmi.layers, counts, NrLayout.LEVELS, (name, kind, values, row, i) -> fields.add(name, row[i]));
    }

    @Override
    public Fields asSent(Fields chosen) {
        if (!options().getLayerIndicator()) {
            chosen.add(NrLayout.LI, 0);
        }
        return chosen;
    }

    /**
     * An odd subband that was omitted takes the values of the even one below it. With no phases at all, the beams would add up at
     * random, so the best guess is each layer's strongest alone.
     */
    @Override
    public Pmi read(Fields fields, int rank) {
        ToIntFunction<String> next = fields.reader();
        List<Layer> layers = IntStream.range(0, rank)
                .mapToObj(layer -> wideband(next.applyAsInt("i13"), unused -> next.applyAsInt("i14")))
                .toList();
        int[] counts = counts(layers);
        int levels = NrLayout.levelsSent(options(), level -> levelBits(counts, level));
        if (levels == 1) {
            int[] strongest = layers.stream().mapToInt(Layer::strongest).toArray();
            shape.beams().separate(strongest);
            return new Pmi(
                    BeamSet.Choice.read(fields),
                    Arrays.stream(strongest)
                            .mapToObj(i -> wideband(i, unused -> 0))
                            .toList());
        }
        forEachSlot(layers, counts, levels, (name, kind, values, row, i) -> row[i] = next.applyAsInt(name));
        for (int band = 1; levels < NrLayout.LEVELS && band < shape.bands().size(); band += 2) {
            for (Layer layer : layers) {
                layer.c[band] = layer.c[band - 1];
                layer.k2[band] = layer.k2[band - 1];
            }
        }
        return new Pmi(BeamSet.Choice.read(fields), layers);
    }

    @Override
    public int[] levelBits(Pmi pmi) {
        return IntStream.range(0, NrLayout.LEVELS)
                .map(level -> levelBits(counts(pmi.layers), level))
                .toArray();
    }

    @Override
    public int firstLevelBits(int rank) {
        return levelBits(IntStream.range(0, rank).map(layer -> size - 1).toArray(), 0);
    }

    @Override
    void coefficients(Pmi pmi, List<ZMatrixRMaj> byBand) {
        List<boolean[]> strong = pmi.layers.stream()
                .map(layer -> among(layer, strongCount(layer.count())))
                .toList();

        for (int band = 0; band < shape.bands().size(); band++) {
            ZMatrixRMaj x = byBand.get(band);
            for (int column = 0; column < x.numCols; column++) {
                Layer layer = pmi.layers.get(column);
                for (int i = 0; i < size; i++) {
                    double[] alphabet = alphabet(strong.get(column)[i]);
                    double amplitude = WIDEBAND_AMPLITUDES[layer.k1[i]] * SUBBAND_AMPLITUDES[layer.k2[band][i]];
                    int at = 2 * layer.c[band][i] % alphabet.length;
                    x.set(i, column, amplitude * alphabet[at], amplitude * alphabet[at + 1]);
                }
            }
        }
    }

    @Override
    Quantiser<Pmi> quantiser(int rank, Kernels kernels) {
        return (beams, layers) ->
                new Pmi(beams, layers.stream().map(this::quantise).toList());
    }

    private Layer quantise(ZMatrixRMaj y) {
        int strongest = Targets.strongestColumn(y);
        double full = Matrices.columnPower(y, strongest);
        Layer layer = wideband(
                strongest,
                i -> Alphabet.nearestAmplitude(WIDEBAND_AMPLITUDES, 0, Math.sqrt(Matrices.columnPower(y, i) / full)));
        boolean[] sent = among(layer, layer.count());
        boolean[] strong = among(layer, strongCount(layer.count()));
        double[] sizes = new double[size];
        for (int band = 0; band < y.numRows; band++) {
            // The gain that fits the wideband amplitudes to this band's.
            double along = 0;
            double power = 0;
            for (int i = 0; i < size; i++) {
                sizes[i] = Math.sqrt(y.getReal(band, i) * y.getReal(band, i) + y.getImag(band, i) * y.getImag(band, i));
                along += WIDEBAND_AMPLITUDES[layer.k1[i]] * sizes[i];
                power += WIDEBAND_AMPLITUDES[layer.k1[i]] * WIDEBAND_AMPLITUDES[layer.k1[i]];
            }
            for (int i = 0; i < size; i++) {
                if (sent[i]) {
                    layer.c[band][i] =
                            Alphabet.nearestPhase(alphabet(strong[i]), y.getReal(band, i), y.getImag(band, i));
                }
                if (strong[i] && subbandAmplitude) {
                    layer.k2[band][i] = Alphabet.nearestAmplitude(
                            SUBBAND_AMPLITUDES, 0, sizes[i] * power / along / WIDEBAND_AMPLITUDES[layer.k1[i]]);
                }
            }
        }
        return layer;
    }

    /** A layer without phases. The function gives each k1 but that of the strongest, in order. */
    private Layer wideband(int strongest, IntUnaryOperator amplitudes) {
        int[] k1 = new int[size];
        Arrays.setAll(k1, i -> i == strongest ? FULL : amplitudes.applyAsInt(i));
        int[][] k2 = new int[shape.bands().size()][size];
        Arrays.stream(k2).forEach(row -> Arrays.fill(row, 1));
        return new Layer(strongest, k1, new int[k2.length][size], k2);
    }

    /** In the order sent. It goes by the counts of part 1, so that a wrong amplitude cannot change the length. */
    private void forEachSlot(List<Layer> layers, int[] counts, int levels, Slot slot) {
        List<boolean[]> sent = new ArrayList<>();
        List<boolean[]> strong = new ArrayList<>();
        for (int layer = 0; layer < counts.length; layer++) {
            sent.add(among(layers.get(layer), counts[layer]));
            strong.add(among(layers.get(layer), strongCount(counts[layer])));
        }
        for (int level = 0; level < levels; level++) {
            String parity = level == 0 ? "" : NrLayout.PARITIES.get(level - 1);
            String phase = "i21" + parity;
            String amplitude = "i22" + parity;
            for (int band : bandsOf(level)) {
                for (int layer = 0; layer < counts.length; layer++) {
                    for (int i = 0; i < size; i++) {
                        if (sent.get(layer)[i]) {
                            slot.at(
                                    phase,
                                    FieldKind.PHASES,
                                    alphabet(strong.get(layer)[i]).length / 2,
                                    layers.get(layer).c[band],
                                    i);
                        }
                    }
                }
                for (int layer = 0; subbandAmplitude && layer < counts.length; layer++) {
                    for (int i = 0; i < size; i++) {
                        if (strong.get(layer)[i]) {
                            slot.at(amplitude, FieldKind.AMPLITUDES, 2, layers.get(layer).k2[band], i);
                        }
                    }
                }
            }
        }
    }

    private int[] bandsOf(int level) {
        return IntStream.range(0, shape.bands().size())
                .filter(band -> level == (options().getSubbandPmi() ? 1 + band % 2 : 0))
                .toArray();
    }

    private int levelBits(int[] counts, int level) {
        int wideband = shape.beams().bits() + (options().getLayerIndicator() ? Logs.bitsFor(counts.length) : 0);
        int perBand = 0;
        for (int count : counts) {
            int strong = strongCount(count);
            wideband += Logs.bitsFor(size) + 3 * (size - 1);
            perBand += strong * (Logs.bitsFor(phases) + (subbandAmplitude ? 1 : 0)) + 2 * (count - strong);
        }
        return (level == 0 ? wideband : 0) + perBand * bandsOf(level).length;
    }

    /** Of so many coefficients beside the strongest, those that have the whole phase alphabet, and any subband amplitude. */
    private int strongCount(int count) {
        return subbandAmplitude ? Math.min(count, size == 8 ? 5 : 3) : count;
    }

    /** Marks so many of the coefficients with the highest k1, apart from the strongest. */
    private boolean[] among(Layer layer, int count) {
        double[] weights = new double[size];
        Arrays.setAll(weights, i -> i == layer.strongest ? 0 : 1 + layer.k1[i]);
        boolean[] marked = new boolean[size];
        int[] places = new int[count];
        Subsets.largest(weights, places);
        for (int i : places) {
            marked[i] = true;
        }
        return marked;
    }

    private double[] alphabet(boolean strong) {
        return strong && phases == 8 ? EIGHT_PHASES : FOUR_PHASES;
    }

    private static int[] counts(List<Layer> layers) {
        return layers.stream().mapToInt(Layer::count).toArray();
    }
}
