package csiloop.record;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** A run's summary for people to read. */
public final class SummaryText {
    private SummaryText() {}

    public static String of(JsonNode summary, Path folder) {
        Figures s = new Figures(summary);
        String reason = summary.has("reason") ? " (" + summary.get("reason").asText() + ")" : "";
        List<String> lines = new ArrayList<>();
        lines.add("Run        " + s.text("/status") + reason + ": "
                + summary.path("ues").size() + " UEs, " + s.fixed("/emulated_s", 3) + " s emulated in "
                + s.fixed("/wall_s", 2) + " s");
        lines.add("Downlink   " + s.scaled("/downlink/throughput_bps", 1e-6, 2) + " Mbit/s; "
                + s.fixed("/downlink/cell_spectral_efficiency", 3) + " bit/s/Hz per cell, "
                + s.fixed("/downlink/edge_spectral_efficiency", 3) + " at the edge; "
                + s.scaled("/downlink/first_tx_bler", 100, 1) + "% of new blocks failed");
        lines.add("Reports    " + s.text("/feedback/sent") + " sent: " + s.text("/feedback/delivered") + " delivered, "
                + s.text("/feedback/corrupted") + " corrupted, " + s.text("/feedback/rejected") + " rejected, "
                + s.text("/feedback/lost") + " lost, " + s.text("/feedback/in_flight") + " in flight; "
                + s.text("/feedback/overtaken") + " overtaken");
        lines.add("Content    " + s.fixed("/feedback/bits_per_report", 1) + " bits each, "
                + s.fixed("/feedback/pmi_bits_per_report", 1) + " of them PMI; median CQI "
                + s.text("/feedback/median_cqi")
                + ", mean rank " + s.fixed("/feedback/mean_rank", 2));
        lines.add("CQI age    " + s.fixed("/feedback/age_ms/min", 0) + " to " + s.fixed("/feedback/age_ms/max", 0)
                + " ms, mean " + s.fixed("/feedback/age_ms/mean", 1));
        lines.add("Precoders  squared cosine to the true eigenvectors: " + s.fixed("/feedback/sgcs/sent", 3)
                + " as sent, " + s.fixed("/feedback/sgcs/decoded", 3) + " as decoded, "
                + s.fixed("/feedback/sgcs/used", 3) + " as used");
        lines.add("Digest     " + s.text("/digest"));
        lines.add("Results    " + folder);
        return String.join("\n", lines) + "\n";
    }

    private record Figures(JsonNode json) {
        String text(String pointer) {
            return json.at(pointer).asText("-");
        }

        String fixed(String pointer, int decimals) {
            return scaled(pointer, 1, decimals);
        }

        String scaled(String pointer, double factor, int decimals) {
            JsonNode value = json.at(pointer);
            return value.isNumber()
                    ? String.format(Locale.ROOT, "%." + decimals + "f", value.asDouble() * factor)
                    : "-";
        }
    }
}
