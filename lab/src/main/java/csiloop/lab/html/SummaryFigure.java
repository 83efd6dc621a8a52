package csiloop.lab.html;

import com.fasterxml.jackson.databind.JsonNode;
import csiloop.lab.plot.Digits;
import java.util.List;

/**
 * A figure of a run's summary, by its dotted path.
 *
 * @param factor brings it into the unit shown
 * @param meaning sentences for a reader without the manual, or none if the name says enough
 */
record SummaryFigure(String path, String name, String unit, double factor, String meaning) {
    static final String USER_THROUGHPUT = "traffic.upt_bps.mean";

    static final List<SummaryFigure> MAIN = List.of(
            new SummaryFigure("downlink.throughput_bps", "Downlink throughput", "Mbit/s", 1e-6),
            new SummaryFigure(
                    USER_THROUGHPUT,
                    "Mean user throughput",
                    "Mbit/s",
                    1e-6,
                    "User throughput is how fast a user's files are delivered."),
            new SummaryFigure("traffic.upt_bps.p5", "User throughput, 5th percentile", "Mbit/s", 1e-6),
            new SummaryFigure("traffic.resource_utilisation", "Resources used", "%", 100),
            new SummaryFigure(
                    "traffic.satisfied_share",
                    "Satisfied users",
                    "%",
                    100,
                    "A user is satisfied if more than 99% of the video frames arrive in time."),
            new SummaryFigure(
                    "downlink.edge_spectral_efficiency",
                    "Edge spectral efficiency",
                    "bit/s/Hz",
                    1,
                    "The edge is the 5th percentile over the UEs."),
            new SummaryFigure("downlink.first_tx_bler", "New blocks that failed", "%", 100),
            new SummaryFigure(
                    "feedback.age_ms.mean",
                    "Mean CQI age",
                    "ms",
                    1,
                    "CQI age is the time since the UE measured the channel quality that the BS holds."),
            new SummaryFigure("feedback.bits_per_report", "Size of a report", "bits", 1),
            new SummaryFigure(
                    "feedback.sgcs.used",
                    "Precoder fit as used",
                    "squared cosine",
                    1,
                    "The fit compares the transmitted precoder with the channel's strongest eigenvectors at that time, and 1 is a perfect match."),
            new SummaryFigure(
                    "feedback.layer_sgcs.0.sent.mean",
                    "SGCS of the first layer as sent",
                    "squared cosine",
                    1,
                    "SGCS as sent compares one layer's precoder with the eigenvector of the channel that the report describes, and 1 is a perfect match."),
            new SummaryFigure(
                    "feedback.layer_sgcs.0.held.mean",
                    "SGCS of the first layer as held",
                    "squared cosine",
                    1,
                    "SGCS as held compares the precoder that the BS holds with the eigenvector of the channel of the moment, so it includes the report's ageing."),
            new SummaryFigure(
                    "feedback.prediction_nmse_db",
                    "Channel error at the horizon",
                    "NMSE in dB",
                    1,
                    "The error at the horizon compares the channel that the UE measured or predicted with the true one at a later time, by default when the report is in use. A guess of zero gives 0 dB."),
            new SummaryFigure("uplink.throughput_bps", "Uplink throughput", "Mbit/s", 1e-6),
            new SummaryFigure("uplink.ber", "Uplink bit error rate", "%", 100));

    SummaryFigure(String path, String name, String unit, double factor) {
        this(path, name, unit, factor, "");
    }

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
