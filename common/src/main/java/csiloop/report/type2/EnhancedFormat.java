package csiloop.report.type2;

import csiloop.link.CqiTable;
import csiloop.math.Kernels;
import csiloop.math.Logs;
import csiloop.math.SharedScratch;
import csiloop.report.FieldKind;
import csiloop.report.Fields;
import csiloop.report.basic.OffsetCqi;
import csiloop.report.nr.NrLayout;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.ejml.data.ZMatrixRMaj;

/** Enhanced Type II (TS 38.214, 5.2.2.2.5), which describes each beam's coefficient across the band by a few delay taps. For
 * predicted PMI (5.2.2.2.10), two Doppler shifts also describe it over time. Its bands are then those of each interval in turn. */
public final class EnhancedFormat extends CombiningFormat<EnhancedPmi> {
    private static final int AMPLITUDE_BITS = 3;
    private static final int PHASE_BITS = 4;

    /** The fields of the report that is being described. */
    private static final Supplier<Fields> SEEN =
            new SharedScratch<Boolean, Fields>(unused -> new Fields()).shaped(true);

    private final DelayTaps taps;
    private final int size;

    private final boolean secondCqi;
    private final ZMatrixRMaj dft;

    /** How groups 1 and 2 share the coefficients that are sent, and the bitmap. */
    private record Split(int[] coefficients, int[] bitmap) {}

    public EnhancedFormat(Shape shape, DelayTaps taps, boolean secondCqi) {
        super(shape);
        this.taps = taps;
        size = shape.beams().coefficients();
        this.secondCqi = secondCqi;
        dft = taps.basis();
    }

    @Override
    public int intervals() {
        return taps.intervals();
    }

    @Override
    public boolean hasSecondCqi() {
        return secondCqi;
    }

    @Override
    public Fields asSent(Fields chosen) {
        NrLayout.splitByParity(chosen, NrLayout.DIFF1);
        return chosen;
    }

    @Override
    public Fields inOrder(Fields sent) {
        if (!secondCqi) {
            return sent;
        }
        Fields fields = sent.under("");
        fields.addAll(NrLayout.DIFF1, NrLayout.interleaved(sent, NrLayout.DIFF1, shape.subbands()));
        return fields;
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
        Fields seen = SEEN.get();
        seen.clear();
        repeat(cursor, seen, "i18", FieldKind.STRONGEST, rank == 1 ? count : taps.strongestValues(), rank);
        repeat(cursor, seen, NrLayout.CQI1, FieldKind.CQI, CqiTable.LEVELS + 1, secondCqi ? 1 : 0);
        if (groups > 1) {
            repeat(cursor, seen, "i23", FieldKind.AMPLITUDES, EnhancedPmi.POLARISATION_AMPLITUDES.length, rank);
            cursor.require(Arrays.stream(seen.all("i23")).allMatch(k1 -> k1 > 0), "invalid i23");
            repeat(cursor, seen, "i15", FieldKind.TAPS, taps.i15Values(rank), 1);
            repeat(cursor, seen, "i16", FieldKind.TAPS, taps.i16Values(rank), rank);
            repeat(cursor, seen, "i110", FieldKind.TAPS, taps.i110Values(), taps.intervals() > 1 ? rank : 0);
        }
        Split split = split(rank, count);
        for (int group = 1; group < groups; group++) {
            repeat(cursor, seen, "i24", FieldKind.AMPLITUDES, 1 << AMPLITUDE_BITS, split.coefficients[group - 1]);
            repeat(cursor, seen, "i25", FieldKind.PHASES, 1 << PHASE_BITS, split.coefficients[group - 1]);
            repeat(cursor, seen, "i17", FieldKind.BITMAP, 2, split.bitmap[group - 1]);
            repeat(
                    cursor,
                    seen,
                    NrLayout.DIFF1 + NrLayout.PARITIES.get(group - 1),
                    FieldKind.CQI,
                    OffsetCqi.OFFSETS.size(),
                    offsets(group));
        }
        checkBitmap(seen, rank, count, cursor);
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
            fields.add("i18", i18(layer, rank));
            fields.add("i23", layer.k1());
            fields.add("i16", layer.i16());
            fields.add("i110", layer.i110());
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

    /** The number of the strongest coefficient. At rank 1, only those before it count that are not zero. */
    private int i18(EnhancedPmi.Layer layer, int rank) {
        int before = 0;
        for (int number = 0; number < taps.strongestValues(); number++) {
            int position = taps.positionOfStrongest(rank, number);
            before += position < layer.strongest() && (rank > 1 || layer.k2()[position] != EnhancedPmi.ZERO) ? 1 : 0;
        }
        return before;
    }

    @Override
    public EnhancedPmi read(Fields fields, int rank) {
        return new EnhancedPmi(BeamSet.Choice.read(fields), orElse(fields, "i15", 1, 0)[0], layers(fields, rank));
    }

    /** The position of each layer's strongest coefficient. */
    private int[] strongest(Fields fields, int rank, int[] bitmap, Consumer<String> reject) {
        int[] strongest =
                rank == 1 ? new int[] {strongestAtRankOne(fields.get("i18"), bitmap, reject)} : fields.all("i18");
        if (bitmap.length == 0) {
            Arrays.setAll(strongest, layer -> strongest[layer] % size);
            shape.beams().separate(strongest);
        }
        Arrays.setAll(strongest, layer -> taps.positionOfStrongest(rank, strongest[layer]));
        return strongest;
    }

    /** As far as it was sent, the bitmap must mark each strongest coefficient, and as many as part 1 has told. */
    private void checkBitmap(Fields fields, int rank, int count, Cursor cursor) {
        int[] order = byPriority(orElse(fields, "i15", 1, 0)[0], orElse(fields, "i16", rank, 0));
        int[] bitmap = fields.all("i17");
        int[] strongest = strongest(fields, rank, bitmap, reason -> cursor.require(false, reason));
        int[] ones = new int[rank];
        int marked = 0;
        int most = 0;
        for (int bit = 0; bit < bitmap.length; bit++) {
            int layer = order[bit] % rank;
            cursor.require(
                    bitmap[bit] == 1 || order[bit] / rank != strongest[layer], "i17 lacks the strongest coefficient");
            ones[layer] += bitmap[bit];
            marked += bitmap[bit];
            most = Math.max(most, ones[layer]);
        }
        cursor.require(
                marked <= count && marked + order.length - bitmap.length >= count && most <= taps.maxCoefficients(),
                "i17 does not match the count");
    }

    /** Places the coefficients by the bitmap. One that was omitted is 0, so with group 0 alone each layer has one beam. */
    private List<EnhancedPmi.Layer> layers(Fields fields, int rank) {
        int[] i16 = orElse(fields, "i16", rank, 0);
        int[] order = byPriority(orElse(fields, "i15", 1, 0)[0], i16);
        int[] bitmap = fields.all("i17");
        int[] strongest = strongest(fields, rank, bitmap, accepted -> {});

        int[] i110 = orElse(fields, "i110", rank, 0);
        int[] k1 = orElse(fields, "i23", rank, 1);
        List<EnhancedPmi.Layer> layers = new ArrayList<>();
        for (int layer = 0; layer < rank; layer++) {
            int[] k2 = new int[taps.positions(rank)];
            Arrays.fill(k2, EnhancedPmi.ZERO);
            k2[strongest[layer]] = EnhancedPmi.FULL;
            layers.add(new EnhancedPmi.Layer(
                    i16[layer], i110[layer], strongest[layer], k1[layer], k2, new int[k2.length]));
        }
        int[] amplitudes = fields.all("i24");
        int[] phases = fields.all("i25");
        for (int bit = 0, placed = 0; bit < bitmap.length && placed < amplitudes.length; bit++) {
            EnhancedPmi.Layer layer = layers.get(order[bit] % rank);
            int position = order[bit] / rank;
            if (position != layer.strongest() && bitmap[bit] == 1) {
                layer.k2()[position] = amplitudes[placed];
                layer.c()[position] = phases[placed++];
            }
        }
        return layers;
    }

    /** Here i18 counts the ones of tap 0. If the strongest's own bit was omitted, it is taken to be the first that it can be. */
    private int strongestAtRankOne(int i18, int[] bitmap, Consumer<String> reject) {
        for (int number = 0, before = i18; number < taps.strongestValues(); number++) {
            int position = taps.positionOfStrongest(1, number);
            if ((position >= bitmap.length || bitmap[position] == 1) && before-- == 0) {
                return number;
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

    /** All positions, each as rank x position + layer. The layers take turns. The taps go 0, N3 - 1, 1, N3 - 2 and so on, but simply rise if there are Doppler shifts. */
    private int[] byPriority(int i15, int[] i16) {
        int rank = i16.length;
        if (taps.intervals() > 1) {
            return IntStream.range(0, rank * taps.positions(rank)).toArray();
        }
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
                new int[] {rank * taps.positions(rank) - count / 2, count / 2});
    }

    private int groupBits(int rank, int count, int group) {
        if (group == 0) {
            return shape.beams().bits()
                    + rank * Logs.bitsFor(rank == 1 ? count : taps.strongestValues())
                    + (secondCqi ? 4 : 0);
        }
        Split split = split(rank, count);
        int ofTaps = Logs.bitsFor(taps.i15Values(rank))
                + rank * (4 + Logs.bitsFor(taps.i16Values(rank)) + Logs.bitsFor(taps.i110Values()));
        return (group == 1 ? ofTaps : 0)
                + (AMPLITUDE_BITS + PHASE_BITS) * split.coefficients[group - 1]
                + split.bitmap[group - 1]
                + 2 * offsets(group);
    }

    /** The second CQI has those of the even subbands in group 1, and of the odd ones in group 2. */
    private int offsets(int group) {
        return secondCqi && options().getSubbandCqi() ? (shape.subbands() + 2 - group) / 2 : 0;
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
    int bands() {
        return dft.numRows;
    }

    @Override
    void coefficients(EnhancedPmi pmi, List<ZMatrixRMaj> x) {
        int rank = pmi.layers().size();
        double[] turns = dft.data;

        for (int column = 0; column < rank; column++) {
            EnhancedPmi.Layer layer = pmi.layers().get(column);
            int[] tapOf = taps.taps(rank, pmi.i15(), layer.i16());
            for (int position = 0; position < layer.k2().length; position++) {
                if (layer.k2()[position] == EnhancedPmi.ZERO) {
                    continue;
                }
                int i = position % size;
                boolean besideStrongest = 2 * i / size == 2 * (layer.strongest() % size) / size;
                double amplitude = EnhancedPmi.AMPLITUDES[layer.k2()[position]]
                        * (besideStrongest ? 1 : EnhancedPmi.POLARISATION_AMPLITUDES[layer.k1()]);
                double re = amplitude * EnhancedPmi.PHASES[2 * layer.c()[position]];
                double im = amplitude * EnhancedPmi.PHASES[2 * layer.c()[position] + 1];
                int shift = position / size / tapOf.length * (layer.i110() + 1);
                int term = shift * taps.bands() + tapOf[position / size % tapOf.length];
                for (int t = 0, at = 2 * (i * rank + column); t < x.size(); t++) {
                    int turn = 2 * (t * x.size() + term);
                    x.get(t).data[at] += re * turns[turn] - im * turns[turn + 1];
                    x.get(t).data[at + 1] += re * turns[turn + 1] + im * turns[turn];
                }
            }
        }
    }

    @Override
    Quantiser<EnhancedPmi> quantiser(int rank, Kernels kernels) {
        return new TapSearch(taps, dft, rank, kernels);
    }
}
