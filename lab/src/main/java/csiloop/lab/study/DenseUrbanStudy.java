package csiloop.lab.study;

import csiloop.lab.study.Study.Conditions;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;

/** The table that 3GPP's papers print, of user throughput by codebook and load, and the same when the feedback link fails. */
final class DenseUrbanStudy {
    /** A name for people, and its keys. */
    private record Choice(String name, List<String> keys) {
        Choice(String name, String... keys) {
            this(name, List.of(keys));
        }
    }

    private static final String USED = "Resources used (%)";
    private static final Choice TYPE_ONE = new Choice("Type I", "feedback.codebook=nr-type1");
    private static final Choice ENHANCED = new Choice("enhanced Type II", "feedback.codebook=nr-etype2");
    private static final Choice IDEAL = new Choice("ideal", "feedback.codebook=ideal");
    private static final Choice PERFECT = new Choice("a perfect link");

    /** No link can harm the eigenvectors of codebook ideal, so it runs on the perfect one only. */
    private static final List<Choice> LINKS = List.of(
            PERFECT,
            new Choice("10% of reports lost", "feedback.loss=10%"),
            new Choice(
                    "a weak uplink",
                    "feedback.coding=nr",
                    "feedback.link_symbols=576",
                    "feedback.link_snr=5dB",
                    "feedback.link_fading=rayleigh"));

    private static final List<Choice> LOADS = List.of(
            new Choice("low load", "traffic.arrival_rate=0.45/s"),
            new Choice("high load", "traffic.arrival_rate=1.1/s"));

    private DenseUrbanStudy() {}

    static void run(Conditions conditions, Findings findings) {
        findings.upTo(100, USED);
        int seeds = conditions.quick() ? 2 : 4;
        List<String> size = conditions.quick()
                ? List.of("warmup=100ms", "duration=200ms")
                : List.of("warmup=300ms", "duration=1500ms");
        SeededRuns runs = new SeededRuns(conditions, "dense-urban", seeds);
        int done = 0;
        for (Choice load : LOADS) {
            for (Choice link : LINKS) {
                for (Choice codebook :
                        link.equals(PERFECT) ? List.of(TYPE_ONE, ENHANCED, IDEAL) : List.of(TYPE_ONE, ENHANCED)) {
                    Function<Choice, List<String>> keys = each -> Stream.of(size, load.keys, link.keys, each.keys)
                            .flatMap(List::stream)
                            .toList();
                    String name = codebook.name + " at " + load.name + ", with " + link.name;
                    findings.figure(
                            USED,
                            name,
                            runs.mean(keys.apply(codebook), "/traffic/resource_utilisation")
                                    .times(100));
                    for (String statistic : List.of("mean", "p5")) {
                        String quantity = (statistic.equals("mean") ? "Mean" : "5th-percentile") + " user throughput";
                        String pointer = "/traffic/upt_bps/" + statistic;
                        findings.figure(
                                quantity + " (Mbit/s)",
                                name,
                                runs.mean(keys.apply(codebook), pointer).times(1e-6));
                        if (!codebook.equals(TYPE_ONE)) {
                            findings.figure(
                                    quantity + ": gain over Type I (%)",
                                    name,
                                    runs.gain(keys.apply(codebook), keys.apply(TYPE_ONE), pointer));
                        }
                        if (codebook.equals(IDEAL)) {
                            findings.figure(
                                    quantity + ": gain over enhanced Type II (%)",
                                    name,
                                    runs.gain(keys.apply(IDEAL), keys.apply(ENHANCED), pointer));
                        }
                    }
                    conditions.progress().accept(++done / (LOADS.size() * (2.0 * LINKS.size() + 1)));
                }
            }
        }
        findings.note(seeds + " seeds, each one drop with " + String.join(" and ", size)
                + ". All codebooks have the same users and the same files.");
        findings.note(
                "The weak uplink gives each report 576 symbols with NR's codes, at a mean SNR of 5 dB in Rayleigh fading. A case without a figure is overloaded.");
    }
}
