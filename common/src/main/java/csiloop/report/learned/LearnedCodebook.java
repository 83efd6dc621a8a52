package csiloop.report.learned;

import csiloop.coding.Bits;
import csiloop.math.Matrices;
import csiloop.program.Batch;
import csiloop.program.ProgramUser;
import csiloop.radio.Band;
import csiloop.radio.Response;
import csiloop.report.ModeKind;
import csiloop.report.nr.NrFormat;
import csiloop.report.search.BandEigenvectors;
import csiloop.settings.Section;
import csiloop.v1.NrReport;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.ejml.data.ZMatrixRMaj;

/** A code for one layer's eigenvectors over the bands. It serves every layer and rank, as in TR 38.843's baseline. */
public final class LearnedCodebook extends ProgramUser implements NrFormat.Source {
    /** A report's layers are needed as sent, and again when it arrives. So many are kept for that. */
    private static final int REMEMBERED_LAYERS = 1024;

    /** A layer's bits, and the vectors that the UE finds its rank and CQI for. */
    record Compressed(Bits bits, ZMatrixRMaj assumed) {}

    private final int ports;
    private final int layerBits;
    private final boolean cqiOfDecoded;

    LearnedCodebook(int ports, int layerBits, boolean cqiOfDecoded) {
        this.ports = ports;
        this.layerBits = layerBits;
        this.cqiOfDecoded = cqiOfDecoded;
    }

    /** What the program is given: for each layer, a row for each band, turned so that its first port is real and not negative. */
    public static List<ZMatrixRMaj> inputs(BandEigenvectors eigenvectors, Response h, List<Band> bands, int count) {
        List<ZMatrixRMaj> layers = eigenvectors.of(h, bands, count);
        for (ZMatrixRMaj layer : layers) {
            for (int band = 0; band < layer.numRows; band++) {
                Matrices.turnBack(layer, band, layer.getReal(band, 0), layer.getImag(band, 0));
            }
        }
        return layers;
    }

    @Override
    public int ports() {
        return ports;
    }

    @Override
    public List<Integer> ranks() {
        return IntStream.rangeClosed(1, Math.min(ports, 4)).boxed().toList();
    }

    @Override
    public NrFormat format(Section settings, ModeKind.Context context, NrReport options) {
        if (options.getLayerIndicator()) {
            throw settings.refuse(
                    "layer_indicator", "must be false, since the layers of codebook learned are in order of strength");
        }
        List<Band> bands = context.grid()
                .groups(options.getSubbandPmi() ? 1 : context.grid().subbands().size());
        return new LearnedFormat(
                context,
                options,
                bands,
                layerBits,
                new Batch<ZMatrixRMaj, Compressed>(layers -> compress(layers, bands.size()))::add,
                expander(bands.size()));
    }

    private List<Compressed> compress(List<ZMatrixRMaj> layers, int bands) {
        List<Bits> bits = program().compress(layers, layerBits);
        List<ZMatrixRMaj> assumed = cqiOfDecoded ? program().expand(bits, bands, ports) : layers;
        return IntStream.range(0, bits.size())
                .mapToObj(i -> new Compressed(bits.get(i), assumed.get(i)))
                .toList();
    }

    private Function<Bits, Supplier<ZMatrixRMaj>> expander(int bands) {
        Batch<Bits, ZMatrixRMaj> batch = new Batch<>(layers -> program().expand(layers, bands, ports));
        Map<Bits, Supplier<ZMatrixRMaj>> recent = new LinkedHashMap<>();
        return bits -> {
            if (recent.size() > REMEMBERED_LAYERS) {
                recent.remove(recent.keySet().iterator().next());
            }
            return recent.computeIfAbsent(bits, batch::add);
        };
    }
}
