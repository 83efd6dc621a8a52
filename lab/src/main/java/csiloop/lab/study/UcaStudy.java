package csiloop.lab.study;

import com.fasterxml.jackson.databind.JsonNode;
import csiloop.bs.RunPlan;
import csiloop.lab.plot.Axis;
import csiloop.lab.plot.Chart;
import csiloop.lab.plot.Curve;
import csiloop.lab.run.InProcessRun;
import csiloop.lab.study.Study.Conditions;
import csiloop.scenario.BundledScenarios;
import csiloop.settings.Settings;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** The circular-array paper's system study, through the real BS and UE hosts. */
final class UcaStudy {
    static final String PMI_BITS = "PMI bits for ten subbands";
    static final String AVERAGE = "Cell average (bit/s/Hz)";
    static final String RELATIVE = "Cell average against lte-8tx (%)";

    private static final String EDGE = "Cell edge (bit/s/Hz/UE)";
    private static final String FAILED = "First transmissions that fail (%)";
    private static final String SHARE = "Share of subbands (%)";
    private static final String BASE = "lte-8tx";
    private static final List<String> CODEBOOKS = List.of(BASE, "ideal", "uca", "uca-two-stage");
    private static final List<SetUp> SET_UPS =
            List.of(new SetUp("su", false), new SetUp("mu", false), new SetUp("su", true), new SetUp("mu", true));

    /** Table I has an error but gives no size, so this is the one that the reference tried. */
    private static final String ESTIMATION_ERROR = "-10dB";

    private static final double BANDWIDTH_HZ = 10e6;

    /** A scheduler mode, with UEs that know their channel or only estimate it. */
    private record SetUp(String mode, boolean estimated) {
        boolean paired() {
            return mode.equals("mu");
        }

        String label(String codebook) {
            return mode + (estimated ? " with estimation error: " : ": ") + codebook;
        }
    }

    /** How much is run. */
    record Size(int cells, int drops, int warmupMs, int durationMs) {}

    void run(Conditions conditions, Findings findings) {
        run(conditions, findings, conditions.quick() ? new Size(7, 2, 40, 60) : new Size(19, 5, 50, 300));
    }

    void run(Conditions conditions, Findings findings, Size size) {
        findings.upTo(100, FAILED, SHARE);
        findings.upTo(Double.POSITIVE_INFINITY, AVERAGE, RELATIVE, EDGE);
        int done = 0;
        for (SetUp setUp : SET_UPS) {
            Map<String, List<JsonNode>> byCodebook = new LinkedHashMap<>();
            for (String codebook : CODEBOOKS) {
                byCodebook.put(
                        codebook,
                        drops(conditions.step(done++, SET_UPS.size() * CODEBOOKS.size()), size, setUp, codebook));
            }
            addEfficiencies(findings, setUp, byCodebook);
            if (!setUp.estimated) {
                addDetails(findings, setUp, byCodebook, size);
            }
        }
        findings.note(size.drops + " drops of " + size.durationMs + " ms in " + size.cells
                + " cells, the same for all codebooks.");
        findings.note("The estimation error is " + ESTIMATION_ERROR + " relative to noise and interference.");
        if (size.cells != 19) {
            findings.note("The paper and the reference have 19 cells, so their figures are only a guide here.");
        }
    }

    private static void addEfficiencies(Findings findings, SetUp setUp, Map<String, List<JsonNode>> byCodebook) {
        String average = "/downlink/cell_spectral_efficiency";
        double[] base = each(Objects.requireNonNull(byCodebook.get(BASE)), average);
        byCodebook.forEach((codebook, drops) -> {
            String setting = setUp.label(codebook);
            findings.figure(AVERAGE, setting, Estimate.mean(each(drops, average)));
            if (!codebook.equals(BASE)) {
                findings.figure(
                        RELATIVE,
                        setting,
                        Estimate.ratio(each(drops, average), base).times(100));
            }
            findings.figure(EDGE, setting, Estimate.mean(each(drops, "/downlink/edge_spectral_efficiency")));
        });
    }

    private static void addDetails(Findings findings, SetUp setUp, Map<String, List<JsonNode>> byCodebook, Size size) {
        List<Curve> distributions = new ArrayList<>();
        byCodebook.forEach((codebook, drops) -> {
            String setting = setUp.label(codebook);
            if (!setUp.paired() && !codebook.equals("ideal")) {
                findings.figure(PMI_BITS, codebook, Estimate.mean(each(drops, "/feedback/pmi_bits_per_report")));
            }
            findings.figure(
                    FAILED,
                    setting,
                    Estimate.mean(each(drops, "/downlink/first_tx_bler")).times(100));
            for (int users = 1; setUp.paired() && users <= 4; users++) {
                findings.figure(
                        SHARE,
                        setting + " with " + users + (users == 1 ? " UE" : " UEs"),
                        Estimate.mean(each(drops, "/downlink/coscheduled_share/" + (users - 1)))
                                .times(100));
            }
            distributions.add(Curve.cdf(codebook, userEfficiencies(drops)));
        });
        findings.chart(
                "throughput-" + setUp.mode,
                new Chart(
                        size.cells + " cells, " + (setUp.paired() ? "SU/MU switching" : "single-user"),
                        Axis.linear("UE throughput (bit/s/Hz)"),
                        Axis.linear("Share of UEs"),
                        distributions));
    }

    /** Each drop is a run of its own, so that every figure of its summary is one independent sample. */
    private static List<JsonNode> drops(Conditions conditions, Size size, SetUp setUp, String codebook) {
        List<JsonNode> summaries = new ArrayList<>();
        for (int drop = 0; drop < size.drops; drop++) {
            Settings settings = BundledScenarios.load("uca-system")
                    .with(List.of(
                            "seed=" + conditions.seedOfRun(drop),
                            "layout.cells=" + size.cells,
                            "layout.drops=1",
                            "warmup=" + size.warmupMs + "ms",
                            "duration=" + size.durationMs + "ms",
                            "carrier.overhead=" + (setUp.paired() ? 0.3063 : 0.3158),
                            "ue.estimation_error=" + (setUp.estimated ? ESTIMATION_ERROR : "off"),
                            // Neither the paper nor the reference has an outer loop, or cancels retransmissions.
                            "scheduler.outer_loop=false",
                            "scheduler.cancel_rank_drop=0",
                            "scheduler.cancel_cqi_drop=0",
                            "link.abstraction=shannon",
                            "scheduler.mode=" + setUp.mode,
                            "feedback.codebook=" + codebook,
                            // As in the reference, bit errors hit only the PMI, which ideal does not have.
                            codebook.equals("ideal") ? "feedback.bit_error_rate=0" : "feedback.error_fields=pmi",
                            "record.tables=false"));
            summaries.add(InProcessRun.summaryOf(RunPlan.of(settings), conditions.kernels()));
            conditions.progress().accept((drop + 1.0) / size.drops);
        }
        return summaries;
    }

    /** A share that a summary lacks is 0. */
    private static double[] each(List<JsonNode> drops, String pointer) {
        return drops.stream()
                .mapToDouble(summary -> summary.at(pointer).asDouble())
                .toArray();
    }

    private static double[] userEfficiencies(List<JsonNode> drops) {
        return drops.stream()
                .flatMapToDouble(summary -> summary.get("ues").findValues("delivered_bits").stream()
                        .mapToDouble(bits ->
                                bits.asDouble() / summary.get("emulated_s").asDouble() / BANDWIDTH_HZ))
                .toArray();
    }
}
