package csiloop.report.type2;

import csiloop.math.Logs;
import csiloop.report.FieldKind;
import csiloop.report.Fields;
import csiloop.report.nr.NrLayout;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.ejml.data.ZMatrixRMaj;

/** Enhanced Type II (TS 38.214, 5.2.2.2.5), which describes each beam's coefficient across the band by a few delay taps. */
public final class EnhancedFormat extends CombiningFormat<EnhancedPmi> {
    private static final int AMPLITUDE_BITS = 3;
    private static final int PHASE_BITS = 4;

    private final DelayTaps taps;
    private final int size;

    /** exp(j 2 pi k / N3). */
    private final double[] turns;

    /** How groups 1 and 2 share the coefficients that are sent, and the bitmap. */
    private record Split(int[] coefficients, int[] bitmap) {}

    public EnhancedFormat(Shape shape, DelayTaps taps) {
        super(shape);
        this.taps = taps;
        size = shape.beams().coefficients();
        turns = Alphabet.phases(taps.bands());
    }

    @Override
    public Set<FieldKind> fieldKinds() {
        return EnumSet.of(
                FieldKind.COUNT,
                FieldKind.BEAMS,
                FieldKind.STRONGEST,
                FieldKind.TAPS,
                FieldKind.BITMAP,
                FieldKind.AMPLITUDES,
                FieldKind.PHASES);
    }

    @Override
    public void describe(Cursor cursor) {
        int rank = rankAndCqi(cursor);
        int told = 1
                + cursor.field(
                        COUNT, FieldKind.COUNT, Math.min(2, Collections.max(shape.ranks())) * taps.maxCoefficients());
        cursor.require(told >= rank && told <= rank * taps.maxCoefficients(), "a count that does not suit the rank");
        cursor.endPart();
        int count = Math.max(rank, Math.min(told, rank * taps.maxCoefficients()));
        int groups = NrLayout.levelsSent(options(), group -> groupBits(rank, count, group));
        cursor.omit(NrLayout.LEVELS - groups);
        if (groups == 0) {
            return;
        }
        shape.beams().describe(cursor);
        Fields seen = new Fields();
        repeat(cursor, seen, "i18", FieldKind.STRONGEST, rank == 1 ? count : size, rank);
        if (groups > 1) {
            repeat(cursor, seen, "i23", FieldKind.AMPLITUDES, EnhancedPmi.POLARISATION_AMPLITUDES.length, rank);
            cursor.require(Arrays.stream(seen.all("i23")).allMatch(k1 -> k1 > 0), "invalid i23");
            repeat(cursor, seen, "i15", FieldKind.TAPS, taps.i15Values(rank), 1);
            repeat(cursor, seen, "i16", FieldKind.TAPS, taps.i16Values(rank), rank);
        }
        Split split = split(rank, count);
        for (int group = 1; group < groups; group++) {
            repeat(cursor, seen, "i24", FieldKind.AMPLITUDES, 1 << AMPLITUDE_BITS, split.coefficients[group - 1]);
            repeat(cursor, seen, "i25", FieldKind.PHASES, 1 << PHASE_BITS, split.coefficients[group - 1]);
            repeat(cursor, seen, "i17", FieldKind.BITMAP, 2, split.bitmap[group - 1]);
        }
        List<EnhancedPmi.Layer> unused = layers(seen, rank, count, reason -> cursor.require(false, reason));
    }

    private static void repeat(Cursor cursor, Fields seen, String name, FieldKind kind, int values, int times) {
        for (int i = 0; i < times; i++) {
            seen.add(name, cursor.field(name, kind, values));
        }
    }

    @Override
    public void write(EnhancedPmi pmi, Fields fields) {
        int rank = pmi.layers().size();
        fields.add(COUNT, pmi.count() - 1);
        pmi.beams().write(fields);
        fields.add("i15", pmi.i15());
        for (EnhancedPmi.Layer layer : pmi.layers()) {
            fields.add("i18", rank == 1 ? layer.placeOfStrongest() : layer.strongest());
            fields.add("i23", layer.k1());
            fields.add("i16", layer.i16());
        }
        for (int each : byPriority(
                pmi.i15(),
                pmi.layers().stream().mapToInt(EnhancedPmi.Layer::i16).toArray())) {
            EnhancedPmi.Layer layer = pmi.layers().get(each % rank);
            int position = each / rank;
            boolean present = layer.k2()[position] != EnhancedPmi.ZERO;
            fields.add("i17", present ? 1 : 0);
            if (present && position != layer.strongest()) {
                fields.add("i24", layer.k2()[position]);
                fields.add("i25", layer.c()[position]);
            }
        }
    }

    @Override
    EnhancedPmi read(Fields fields, int rank) {
        return new EnhancedPmi(
                BeamSet.Choice.read(fields),
                orElse(fields, "i15", 1, 0)[0],
                layers(fields, rank, 1 + fields.get(COUNT), accepted -> {}));
    }

    /** Places the coefficients by the bitmap. One that was omitted is 0, so with group 0 alone each layer has one beam. */
    private List<EnhancedPmi.Layer> layers(Fields fields, int rank, int count, Consumer<String> reject) {
        int[] i16 = orElse(fields, "i16", rank, 0);
        int[] order = byPriority(orElse(fields, "i15", 1, 0)[0], i16);
        int[] bitmap = fields.all("i17");
        int[] strongest =
                rank == 1 ? new int[] {strongestAtRankOne(fields.get("i18"), bitmap, reject)} : fields.all("i18");
        if (bitmap.length == 0) {
            shape.beams().separate(strongest);
        }
        int[] k1 = orElse(fields, "i23", rank, 1);
        List<EnhancedPmi.Layer> layers = new ArrayList<>();
        for (int layer = 0; layer < rank; layer++) {
            int[] k2 = new int[size * taps.count(rank)];
            Arrays.fill(k2, EnhancedPmi.ZERO);
            k2[strongest[layer]] = EnhancedPmi.FULL;
            layers.add(new EnhancedPmi.Layer(i16[layer], strongest[layer], k1[layer], k2, new int[k2.length]));
        }
        int[] amplitudes = fields.all("i24");
        int[] phases = fields.all("i25");
        int[] ones = new int[rank];
        int placed = 0;
        for (int bit = 0; bit < bitmap.length; bit++) {
            EnhancedPmi.Layer layer = layers.get(order[bit] % rank);
            int position = order[bit] / rank;
            ones[order[bit] % rank] += bitmap[bit];
            if (position == layer.strongest() && bitmap[bit] == 0) {
                reject.accept("i17 lacks the strongest coefficient");
            } else if (position != layer.strongest() && bitmap[bit] == 1 && placed < amplitudes.length) {
                layer.k2()[position] = amplitudes[placed];
                layer.c()[position] = phases[placed++];
            }
        }
        int marked = Arrays.stream(ones).sum();
        if (marked > count
                || marked + order.length - bitmap.length < count
                || Arrays.stream(ones).anyMatch(each -> each > taps.maxCoefficients())) {
            reject.accept("i17 does not match the count");
        }
        return layers;
    }

    /** Here i18 counts the ones of tap 0. If the strongest's own bit was omitted, it is taken to be the first that it can be. */
    private int strongestAtRankOne(int i18, int[] bitmap, Consumer<String> reject) {
        for (int i = 0, before = i18; i < size; i++) {
            if ((i >= bitmap.length || bitmap[i] == 1) && before-- == 0) {
                return i;
            }
        }
        reject.accept("i18 lies beyond the first tap");
        return 0;
    }

    private static int[] orElse(Fields fields, String name, int count, int omitted) {
        int[] values = fields.all(name);
        return values.length > 0
                ? values
                : IntStream.range(0, count).map(i -> omitted).toArray();
    }

    /** All positions, each as rank x position + layer. The taps go 0, N3 - 1, 1, N3 - 2 and so on, and the layers take turns. */
    private int[] byPriority(int i15, int[] i16) {
        int rank = i16.length;
        int[][] tapsOf =
                Arrays.stream(i16).mapToObj(each -> taps.taps(rank, i15, each)).toArray(int[][]::new);
        int[] order = new int[rank * size * taps.count(rank)];
        int[] f = new int[rank];
        for (int pi = 0, next = 0; pi < taps.bands(); pi++) {
            int tap = pi % 2 == 0 ? pi / 2 : taps.bands() - (pi + 1) / 2;
            Arrays.setAll(f, layer -> Arrays.binarySearch(tapsOf[layer], tap));
            for (int i = 0; i < size; i++) {
                for (int layer = 0; layer < rank; layer++) {
                    if (f[layer] >= 0) {
                        order[next++] = rank * (size * f[layer] + i) + layer;
                    }
                }
            }
        }
        return order;
    }

    private Split split(int rank, int count) {
        int first = Math.max(0, (count + 1) / 2 - rank);
        return new Split(
                new int[] {first, count - rank - first},
                new int[] {rank * size * taps.count(rank) - count / 2, count / 2});
    }

    private int groupBits(int rank, int count, int group) {
        if (group == 0) {
            return shape.beams().bits() + rank * Logs.bitsFor(rank == 1 ? count : size);
        }
        Split split = split(rank, count);
        int ofTaps = Logs.bitsFor(taps.i15Values(rank)) + rank * (4 + Logs.bitsFor(taps.i16Values(rank)));
        return (group == 1 ? ofTaps : 0)
                + (AMPLITUDE_BITS + PHASE_BITS) * split.coefficients[group - 1]
                + split.bitmap[group - 1];
    }

    @Override
    public int[] levelBits(EnhancedPmi pmi) {
        return IntStream.range(0, NrLayout.LEVELS)
                .map(group -> groupBits(pmi.layers().size(), pmi.count(), group))
                .toArray();
    }

    @Override
    public int firstLevelBits(int rank) {
        return groupBits(rank, Math.min(2, rank) * taps.maxCoefficients(), 0);
    }

    @Override
    public List<ZMatrixRMaj> precoders(EnhancedPmi pmi) {
        int rank = pmi.layers().size();
        List<ZMatrixRMaj> x = IntStream.range(0, taps.bands())
                .mapToObj(t -> new ZMatrixRMaj(size, rank))
                .toList();
        for (int column = 0; column < rank; column++) {
            EnhancedPmi.Layer layer = pmi.layers().get(column);
            int[] tapOf = taps.taps(rank, pmi.i15(), layer.i16());
            for (int position = 0; position < layer.k2().length; position++) {
                if (layer.k2()[position] == EnhancedPmi.ZERO) {
                    continue;
                }
                int i = position % size;
                boolean besideStrongest = 2 * i / size == 2 * layer.strongest() / size;
                double amplitude = EnhancedPmi.AMPLITUDES[layer.k2()[position]]
                        * (besideStrongest ? 1 : EnhancedPmi.POLARISATION_AMPLITUDES[layer.k1()]);
                double re = amplitude * EnhancedPmi.PHASES[2 * layer.c()[position]];
                double im = amplitude * EnhancedPmi.PHASES[2 * layer.c()[position] + 1];
                for (int t = 0, at = 2 * (i * rank + column); t < x.size(); t++) {
                    int turn = 2 * (t * tapOf[position / size] % x.size());
                    x.get(t).data[at] += re * turns[turn] - im * turns[turn + 1];
                    x.get(t).data[at + 1] += re * turns[turn + 1] + im * turns[turn];
                }
            }
        }
        ZMatrixRMaj basis = shape.beams().basis(pmi.beams());
        return x.stream().map(each -> BeamSet.precoder(basis, each)).toList();
    }

    @Override
    EnhancedPmi quantise(BeamSet.Choice beams, List<ZMatrixRMaj> layers) {
        return new TapSearch(taps, turns, layers).run(beams);
    }
}
