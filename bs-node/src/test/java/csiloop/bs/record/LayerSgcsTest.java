package csiloop.bs.record;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class LayerSgcsTest {
    @Test
    void twoHostsGiveThePercentilesOfAllTheirSamples() {
        LayerSgcs low = new LayerSgcs();
        LayerSgcs high = new LayerSgcs();
        for (int i = 0; i < 50; i++) {
            low.add(new double[] {(i + 0.55) / 100});
            high.add(new double[] {(i + 50.55) / 100, 0.25});
        }
        ArrayNode state = JsonNodeFactory.instance.arrayNode();
        high.writeState(state);
        low.absorb(state);
        ArrayNode json = JsonNodeFactory.instance.arrayNode();
        for (int layer = 0; layer < low.size(); layer++) {
            low.write(layer, json.addObject().putObject("sent"));
        }
        assertThat(Stream.of("mean", "p5", "p50", "p95", "count")
                        .mapToDouble(name -> json.at("/0/sent/" + name).asDouble())
                        .toArray())
                .containsExactly(new double[] {0.5005, 0.0455, 0.4955, 0.9455, 100}, within(1e-9));
        assertThat(json.at("/1/sent/count").asInt()).isEqualTo(50);
    }
}
