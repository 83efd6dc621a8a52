package csiloop.report.learned;

import csiloop.coding.Bits;
import csiloop.link.Observation;
import csiloop.math.Kernels;
import csiloop.radio.Band;
import csiloop.report.Csi;
import csiloop.report.FieldKind;
import csiloop.report.Fields;
import csiloop.report.ModeKind;
import csiloop.report.ReportingUe;
import csiloop.report.basic.PmiFormat;
import csiloop.report.nr.NrFormat;
import csiloop.report.nr.NrLayout;
import csiloop.report.search.BandEigenvectors;
import csiloop.v1.NrReport;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import org.ejml.data.ZMatrixRMaj;
import org.jspecify.annotations.Nullable;

/**
 * Part 1 has the RI and the CQIs, and part 2 the program's bits for each layer. The program is asked only when an answer is needed,
 * so one request serves all UEs that have been heard of by then.
 */
record LearnedFormat(
        ModeKind.Context context,
        NrReport options,
        List<Band> bands,
        int layerBits,
        Function<ZMatrixRMaj, Supplier<LearnedCodebook.Compressed>> compressor,
        Function<Bits, Supplier<ZMatrixRMaj>> expander)
        implements NrFormat {
    /** A layer's bits are cut into fields of this width, which shows only in the record. */
    private static final int FIELD_BITS = 30;

    private static final List<String> LAYERS = List.of("layer0", "layer1", "layer2", "layer3");

    @Override
    public void describe(Cursor cursor) {
        int rank = context.ranks()
                .get(cursor.field(NrLayout.RI, FieldKind.RI, context.ranks().size()));
        NrLayout.firstCodeword(cursor, options, context.grid().subbands().size());
        cursor.endPart();
        for (String layer : LAYERS.subList(0, rank)) {
            for (int first = 0; first < layerBits; first += FIELD_BITS) {
                cursor.field(layer, FieldKind.PMI, 1 << width(first));
            }
        }
    }

    @Override
    public Set<FieldKind> fieldKinds() {
        return Set.of(FieldKind.PMI);
    }

    @Override
    public int firstLevelBits(int rank) {
        return rank * layerBits;
    }

    @Override
    @SuppressWarnings("ReferenceEquality")
    public PmiFormat.Selector selector(ReportingUe ue, Kernels kernels) {
        BandEigenvectors eigenvectors = new BandEigenvectors(kernels);
        int most = Collections.max(context.ranks());
        return new PmiFormat.Selector() {
            private @Nullable Observation prepared;
            private List<Supplier<LearnedCodebook.Compressed>> layers = List.of();

            @Override
            public void prepare(Observation observation) {
                if (observation != prepared) {
                    prepared = observation;
                    layers = LearnedCodebook.inputs(eigenvectors, observation.h(), bands, most).stream()
                            .map(compressor)
                            .toList();
                }
            }

            @Override
            public PmiFormat.Pmi select(Observation observation, int rank, OptionalInt heldW1) {
                prepare(observation);
                List<LearnedCodebook.Compressed> sent =
                        layers.stream().limit(rank).map(Supplier::get).toList();
                return new PmiFormat.Pmi(
                        rank,
                        0,
                        precoders(sent.stream()
                                .map(LearnedCodebook.Compressed::assumed)
                                .toList()),
                        fields -> write(sent, fields));
            }
        };
    }

    @Override
    public List<ZMatrixRMaj> precoders(Fields fields, int rank) {
        List<Supplier<ZMatrixRMaj>> layers = LAYERS.stream()
                .limit(rank)
                .map(fields::all)
                .map(this::joined)
                .map(expander)
                .toList();
        return new AbstractList<>() {
            private List<ZMatrixRMaj> known = List.of();

            @Override
            public ZMatrixRMaj get(int sample) {
                if (known.isEmpty()) {
                    known = precoders(layers.stream().map(Supplier::get).toList());
                }
                return known.get(sample);
            }

            @Override
            public int size() {
                return context.grid().samples();
            }
        };
    }

    private void write(List<LearnedCodebook.Compressed> layers, Fields fields) {
        for (int layer = 0; layer < layers.size(); layer++) {
            for (int first = 0; first < layerBits; first += FIELD_BITS) {
                fields.add(LAYERS.get(layer), layers.get(layer).bits().number(first, width(first)));
            }
        }
    }

    private Bits joined(int[] values) {
        Bits.Builder bits = new Bits.Builder();
        for (int i = 0; i < values.length; i++) {
            bits.append(values[i], width(i * FIELD_BITS));
        }
        return bits.build();
    }

    private int width(int firstBit) {
        return Math.min(FIELD_BITS, layerBits - firstBit);
    }

    /** For each frequency sample. The layers share the power equally, and are not made orthogonal. */
    private List<ZMatrixRMaj> precoders(List<ZMatrixRMaj> layers) {
        double scale = 1 / Math.sqrt(layers.size());
        List<ZMatrixRMaj> byBand = new ArrayList<>();
        for (int band = 0; band < bands.size(); band++) {
            ZMatrixRMaj w = new ZMatrixRMaj(context.precoders().ports(), layers.size());
            for (int layer = 0; layer < w.numCols; layer++) {
                ZMatrixRMaj rows = layers.get(layer);
                for (int port = 0; port < w.numRows; port++) {
                    w.set(port, layer, scale * rows.getReal(band, port), scale * rows.getImag(band, port));
                }
            }
            byBand.add(w);
        }
        return Csi.perSample(bands, byBand);
    }
}
