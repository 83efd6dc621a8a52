package csiloop.bs.record;

import com.fasterxml.jackson.databind.node.ObjectNode;
import csiloop.node.Json;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.statistics.descriptive.Quantile;

/** Percentiles, interpolated linearly between order statistics. They are null if there are no values. */
final class Percentiles {
    private Percentiles() {}

    static double of(double[] values, int percent) {
        return Quantile.withDefaults()
                .withCopy(true)
                .with(Quantile.EstimationMethod.HF7)
                .evaluate(values, percent / 100.0);
    }

    /** The mean too. It is summed in order, so that it does not depend on which host had which value. */
    static void write(double[] values, ObjectNode json) {
        json.put("mean", Json.number(Arrays.stream(values).sorted().average().orElse(Double.NaN)));
        List.of(5, 50, 95).forEach(percent -> json.put("p" + percent, Json.number(of(values, percent))));
    }
}
