package csiloop.lab.html;

import com.fasterxml.jackson.databind.JsonNode;
import csiloop.lab.plot.Digits;
import java.util.List;

/** A figure of a run's summary, by its dotted path, and the factor that brings it into the unit shown. */
record SummaryFigure(String path, String name, String unit, double factor) {
    static final String USER_THROUGHPUT = "traffic.upt_bps.mean";

    static final List<SummaryFigure> MAIN = List.of(
            new SummaryFigure("downlink.throughput_bps", "Downlink throughput", "Mbit/s", 1e-6),
            new SummaryFigure(USER_THROUGHPUT, "Mean user throughput", "Mbit/s", 1e-6),
            new SummaryFigure("traffic.upt_bps.p5", "User throughput, 5th percentile", "Mbit/s", 1e-6),
            new SummaryFigure("traffic.resource_utilisation", "Resources used", "%", 100),
            new SummaryFigure("traffic.satisfied_share", "Satisfied users", "%", 100),
            new SummaryFigure("downlink.edge_spectral_efficiency", "Edge spectral efficiency", "bit/s/Hz", 1),
            new SummaryFigure("downlink.first_tx_bler", "New blocks that failed", "%", 100),
            new SummaryFigure("feedback.age_ms.mean", "Mean CQI age", "ms", 1),
            new SummaryFigure("feedback.sgcs.used", "Precoder fit as used", "squared cosine", 1),
            new SummaryFigure(
                    "feedback.layer_sgcs.0.sent.mean", "SGCS of the first layer as sent", "squared cosine", 1),
            new SummaryFigure(
                    "feedback.layer_sgcs.0.held.mean", "SGCS of the first layer as held", "squared cosine", 1),
            new SummaryFigure("feedback.prediction_nmse_db", "Channel error at the horizon", "NMSE in dB", 1),
            new SummaryFigure("uplink.throughput_bps", "Uplink throughput", "Mbit/s", 1e-6),
            new SummaryFigure("uplink.ber", "Uplink bit error rate", "%", 100));

    String label() {
        return name + " (" + unit + ")";
    }

    /** A mean whose interval keeps to the values that this figure can have. */
    String text(double mean, double halfWidth) {
        return switch (unit) {
            case "%", "squared cosine" -> Digits.upTo(factor * mean, factor * halfWidth, factor);
            case "NMSE in dB" -> Digits.of(mean, halfWidth);
            default -> Digits.upTo(factor * mean, factor * halfWidth, Double.POSITIVE_INFINITY);
        };
    }

    /** Whether its changes are usually given in percent. Those of a share or a level are differences. */
    boolean isRate() {
        return unit.contains("bit/s");
    }

    /** NaN if the summary has no such number. */
    double in(JsonNode summary) {
        JsonNode value = summary.at("/" + path.replace('.', '/'));
        return value.isNumber() ? value.asDouble() * factor : Double.NaN;
    }
}
