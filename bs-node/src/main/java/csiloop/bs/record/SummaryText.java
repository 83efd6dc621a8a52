package csiloop.bs.record;

import com.fasterxml.jackson.databind.JsonNode;
import csiloop.settings.Unit;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** A run's summary for people to read. */
public final class SummaryText {
    private static final int MAX_NAMED_UES = 8;

    public static final String BOUND =
            "predictor ideal sees the future, so its figures are a bound that no UE can reach";

    public static final String LEARNING =
            "some reports were not predicted, since the warm-up was too short to learn in, or the scheme changed";

    public static final String OVERLOAD = "overload: the queues keep growing, so there is no user throughput";

    private SummaryText() {}

    public static boolean isBound(JsonNode summary) {
        return summary.at("/feedback/foreseen").asLong() > 0;
    }

    public static String of(JsonNode summary, Path folder) {
        Figures s = new Figures(summary);
        List<String> lines = new ArrayList<>();
        lines.add("Run        " + status(summary) + ": "
                + summary.path("ues").size() + " UEs, " + s.fixed("/emulated_s", 3) + " s emulated in "
                + s.fixed("/wall_s", 2) + " s");
        if (summary.has("layout")) {
            lines.add("Layout     at the 5th, 50th and 95th percentile, coupling loss "
                    + s.percentiles("/layout/coupling_loss_db", 1) + " dB, and geometry "
                    + s.percentiles("/layout/geometry_db", 1) + " dB");
        }
        if (summary.has("traffic")) {
            addTraffic(s, lines);
        }
        if (!summary.has("uplink")
                || summary.at("/feedback/sent").asLong() > 0
                || summary.at("/downlink/new_blocks").asLong() > 0) {
            addDownlink(s, lines);
        }
        if (summary.has("uplink")) {
            addUplink(s, lines);
        }
        if (summary.at("/feedback/unpredicted").asLong() > 0) {
            lines.add("Learning   " + LEARNING + ": " + s.text("/feedback/unpredicted") + " of "
                    + s.text("/feedback/sent"));
        }
        if (summary.at("/feedback/relayed").asLong() > 0) {
            lines.add("Relay      lost, held back or changed " + s.text("/feedback/relayed")
                    + " reports; these figures include that, and scenario.yaml does not");
        }
        if (isBound(summary)) {
            lines.add("Bound      " + BOUND);
        }
        if (summary.has("timing")) {
            lines.add("Timing     " + s.text("/timing/missed_deadlines") + " missed deadlines ("
                    + s.scaled("/timing/missed_share", 100, 2) + "%"
                    + (summary.at("/timing/machine_stalled_share").isNumber()
                            ? "; a bare ticker missed " + s.scaled("/timing/machine_stalled_share", 100, 2) + "%"
                            : "")
                    + "), " + s.text("/timing/late_reports")
                    + " late reports, " + s.text("/timing/late_outcomes") + " late outcomes; report latency "
                    + s.fixed("/timing/report_latency_us/p50", 0) + " us median, "
                    + s.fixed("/timing/report_latency_us/p99", 0) + " at 99%");
        }
        lines.add("Digest     " + s.text("/digest"));
        lines.add("Results    " + folder);
        return String.join("\n", lines) + "\n";
    }

    /** With the reason, if there is one: "interrupted (the BS was told to stop)". */
    public static String status(JsonNode summary) {
        String reason = reason(summary);
        return summary.path("status").asText("-") + (reason.isEmpty() ? "" : " (" + reason + ")");
    }

    /** To stand after the status, so without a first word that only repeats it. Empty if there is none. */
    public static String reason(JsonNode summary) {
        return summary.path("reason")
                .asText()
                .replaceFirst("^" + Pattern.quote(summary.path("status").asText() + ": "), "");
    }

    private static void addTraffic(Figures s, List<String> lines) {
        lines.add("Traffic    " + s.scaled("/traffic/offered_bps", 1e-6, 2) + " Mbit/s offered in "
                + s.text("/traffic/files") + " files, of which "
                + s.text("/traffic/unfinished_files") + " unfinished and " + s.text("/traffic/dropped_files")
                + " dropped; "
                + s.scaled("/traffic/resource_utilisation", 100, 1) + "% of the resources used");
        lines.add("Users      "
                + (isOverloaded(s.json)
                        ? OVERLOAD
                        : s.scaled("/traffic/upt_bps/mean", 1e-6, 2) + " Mbit/s on average over "
                                + s.text("/traffic/users") + "; " + s.percentiles("/traffic/upt_bps", 1e-6)
                                + " at the 5th, 50th and 95th percentile"));
        if (s.json.at("/traffic/satisfied_share").isNumber()) {
            lines.add("Satisfied  " + s.scaled("/traffic/satisfied_share", 100, 1)
                    + "% of the users had more than 99% of their packets in time");
        }
    }

    public static boolean isOverloaded(JsonNode summary) {
        return summary.at("/traffic/overloaded").asBoolean();
    }

    private static void addDownlink(Figures s, List<String> lines) {
        lines.add("Downlink   " + s.scaled("/downlink/throughput_bps", 1e-6, 2) + " Mbit/s; "
                + s.fixed("/downlink/cell_spectral_efficiency", 3) + " bit/s/Hz per cell"
                + (s.json.has("traffic")
                        ? ""
                        : ", " + s.fixed("/downlink/edge_spectral_efficiency", 3) + " at the edge")
                + "; "
                + s.scaled("/downlink/first_tx_bler", 100, 1) + "% of new blocks failed");
        lines.add("Reports    " + s.fates("/feedback"));
        String payload = s.fixed("/feedback/payload_bits_per_report", 1);
        String coded = s.fixed("/feedback/bits_per_report", 1);
        lines.add("Content    " + payload + " bits each, "
                + s.fixed("/feedback/pmi_bits_per_report", 1) + " of them PMI"
                + (coded.equals(payload) ? "" : ", sent as " + coded) + "; median CQI "
                + s.text("/feedback/median_cqi")
                + ", mean rank " + s.fixed("/feedback/mean_rank", 2));
        if (s.json.at("/feedback/part2_bits_per_report").asDouble() > 0) {
            lines.add("Parts      " + part(s, 1) + "; " + part(s, 2));
        }
        if (s.json.at("/feedback/level2_omitted").asLong() > 0) {
            lines.add("Omitted    " + s.text("/feedback/level2_omitted")
                    + " reports had no room for level 2 of part 2, and " + s.text("/feedback/level1_omitted")
                    + " of them none for level 1");
        }
        lines.add("CQI age    " + s.exact("/feedback/age_ms/min") + " to " + s.exact("/feedback/age_ms/max")
                + " ms, mean " + s.fixed("/feedback/age_ms/mean", 1));
        lines.add("Precoders  squared cosine to the true eigenvectors: " + s.fixed("/feedback/sgcs/sent", 3)
                + " as sent, " + s.fixed("/feedback/sgcs/decoded", 3) + " as decoded, "
                + s.fixed("/feedback/sgcs/used", 3) + " as used");
        if (s.json.at("/feedback/layer_sgcs/0/held/mean").isNumber()) {
            lines.add("Staleness  the first layer has " + s.fixed("/feedback/layer_sgcs/0/sent/mean", 3)
                    + " as sent, and "
                    + s.fixed("/feedback/layer_sgcs/0/held/mean", 3) + " as held; the channel's NMSE at the horizon is "
                    + s.fixed("/feedback/prediction_nmse_db", 1) + " dB");
        }
        unserved(s.json).ifPresent(ues -> lines.add("Unserved   " + ues));
    }

    private static String part(Figures s, int number) {
        String prefix = "/feedback/part" + number;
        return "part " + number + " has " + s.fixed(prefix + "_bits_per_report", 1) + " bits, "
                + s.text(prefix + "_lost") + " lost, " + s.text(prefix + "_wrong") + " wrong";
    }

    /** The UEs that the downlink delivered nothing to, with their SNRs, which are the usual reason. */
    public static Optional<String> unserved(JsonNode summary) {
        List<String> ues = summary.path("ues")
                .valueStream()
                .filter(ue -> ue.path("delivered_bits").asLong() == 0)
                .map(ue -> "UE " + ue.path("id").asInt() + " (SNR " + new Figures(ue).fixed("/measured_snr_db", 1)
                        + " dB)")
                .toList();
        int named = Math.min(ues.size(), MAX_NAMED_UES);
        return ues.isEmpty()
                        || summary.has("traffic")
                        || summary.at("/feedback/sent").asLong() == 0
                ? Optional.empty()
                : Optional.of("nothing reached " + String.join(", ", ues.subList(0, named))
                        + (named < ues.size() ? " and " + (ues.size() - named) + " more" : ""));
    }

    private static void addUplink(Figures s, List<String> lines) {
        lines.add("Uplink     " + s.scaled("/uplink/throughput_bps", 1e-6, 2) + " Mbit/s, with up to "
                + s.text("/uplink/max_coscheduled") + " UEs on a resource; " + s.scaled("/uplink/bler", 100, 1)
                + "% of blocks failed");
        lines.add("Measured   " + s.symbols("/uplink"));
        lines.add("Predicted  " + s.symbols("/uplink/predicted"));
        lines.add("Codewords  " + s.fates("/uplink/codewords"));
    }

    private record Figures(JsonNode json) {
        String fates(String of) {
            return text(of + "/sent") + " sent: "
                    + Arrays.stream(Fate.values())
                            .map(fate -> text(of + "/" + fate.label()) + " "
                                    + fate.label().replace('_', ' '))
                            .collect(Collectors.joining(", "))
                    + "; " + text(of + "/overtaken") + " overtaken";
        }

        String percentiles(String of, double factor) {
            return scaled(of + "/p5", factor, 1) + ", " + scaled(of + "/p50", factor, 1) + ", "
                    + scaled(of + "/p95", factor, 1);
        }

        String symbols(String of) {
            return "bit error rate " + scaled(of + "/ber", 100, 3) + "%, mean SINR " + fixed(of + "/mean_sinr_db", 1)
                    + " dB, MSE " + fixed(of + "/mse", 3);
        }

        String text(String pointer) {
            return json.at(pointer).asText("-");
        }

        String exact(String pointer) {
            return json.at(pointer).isNumber()
                    ? Unit.NONE.format(json.at(pointer).asDouble())
                    : "-";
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
