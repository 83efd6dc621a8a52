package csiloop.bs.record;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import csiloop.node.Json;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The distribution of each layer's squared cosine to its eigenvector. Percentiles are the middles of bins. */
final class LayerSgcs {
    private static final int BINS = 1000;
    private static final List<Integer> PERCENTILES = List.of(5, 50, 95);

    private record Layer(Mean mean, long[] bins) {}

    private final List<Layer> layers = new ArrayList<>();

    /** A layer without power, which a plug-in or an external program may give, counts as 0. */
    void add(double[] byLayer) {
        for (int layer = 0; layer < byLayer.length; layer++) {
            double sgcs = byLayer[layer] > 0 ? byLayer[layer] : 0;
            layer(layer).mean.add(sgcs);
            layer(layer).bins[Math.min(BINS - 1, (int) (sgcs * BINS))]++;
        }
    }

    private Layer layer(int number) {
        if (number == layers.size()) {
            layers.add(new Layer(new Mean(), new long[BINS]));
        }
        return layers.get(number);
    }

    /** What {@link #absorb} takes. */
    void writeState(ArrayNode state) {
        layers.forEach(layer -> Arrays.stream(layer.bins)
                .forEach(state.addArray().add(layer.mean.state()).addArray()::add));
    }

    void absorb(JsonNode state) {
        for (int number = 0; number < state.size(); number++) {
            Layer layer = layer(number);
            JsonNode bins = state.path(number).path(1);
            layer.mean.absorb(state.path(number).path(0));
            Arrays.setAll(layer.bins, bin -> layer.bins[bin] + bins.path(bin).asLong());
        }
    }

    int size() {
        return layers.size();
    }

    /** A layer without samples has null for its figures. */
    void write(int number, ObjectNode json) {
        Layer layer = layer(number);
        json.put("mean", Json.number(layer.mean.mean()));
        int bin = -1;
        long seen = 0;
        for (int percent : PERCENTILES) {
            while (100 * seen < percent * layer.mean.count()) {
                seen += layer.bins[++bin];
            }
            json.put("p" + percent, Json.number(bin < 0 ? Double.NaN : (bin + 0.5) / BINS));
        }
        json.put("count", layer.mean.count());
    }
}
