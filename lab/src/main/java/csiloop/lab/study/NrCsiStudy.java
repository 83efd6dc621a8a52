package csiloop.lab.study;

import csiloop.lab.plot.Axis;
import csiloop.lab.plot.Chart;
import csiloop.lab.plot.Curve;
import csiloop.lab.study.Study.Conditions;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What NR's codebooks buy with their bits, and what those bits cost on an uplink. It runs {@code nr-fdd} through the real nodes. */
final class NrCsiStudy {
    private static final String TYPE_ONE = "Type I";
    private static final String OMITTED = "group 2 omitted";
    private static final List<Integer> UPLINK_SNRS_DB = List.of(-4, -1, 2, 4, 6, 10);

    /** A family is one curve of the plots. */
    private record Choice(String family, String name, List<String> keys) {
        static Choice enhanced(int combination) {
            return new Choice(
                    "enhanced Type II",
                    "combination " + combination,
                    List.of("feedback.codebook=nr-etype2", "feedback.param_combination=" + combination));
        }

        static Choice typeTwo(int beams, int phases, boolean amplitude) {
            return new Choice(
                    "Type II",
                    "Type II with " + beams + " beams and " + phases + "-PSK"
                            + (amplitude ? " and subband amplitudes" : ""),
                    List.of(
                            "feedback.codebook=nr-type2",
                            "feedback.beams=" + beams,
                            "feedback.phase_alphabet=" + phases,
                            "feedback.subband_amplitude=" + amplitude));
        }

        Choice with(String... more) {
            return new Choice(
                    family, name, Stream.concat(keys.stream(), Stream.of(more)).toList());
        }

        Choice cutTo(int bits) {
            return new Choice(OMITTED, name + " without group 2", with("feedback.max_part2_bits=" + bits).keys);
        }
    }

    /** Each seed is a run, of so many drops for the SGCS, and of one drop of this length for a throughput. */
    record Size(int seeds, int drops, int durationMs) {}

    private final Conditions conditions;
    private final Findings findings;
    private final Size size;
    private final SeededRuns runs;

    NrCsiStudy(Conditions conditions, Findings findings, Size size) {
        this.conditions = conditions;
        this.findings = findings;
        this.size = size;
        runs = new SeededRuns(conditions, "nr-fdd", size.seeds);
    }

    static void run(Conditions conditions, Findings findings) {
        NrCsiStudy study =
                new NrCsiStudy(conditions, findings, conditions.quick() ? new Size(2, 2, 30) : new Size(4, 25, 150));
        study.accuracy(1);
        conditions.progress().accept(0.15);
        study.accuracy(2);
        conditions.progress().accept(0.3);
        study.throughput();
        conditions.progress().accept(0.55);
        study.uplink();
        findings.note(study.size.seeds + " seeds, the same for all codebooks. Each has " + study.size.drops
                + " drops of ten UEs for the SGCS, and one of " + study.size.durationMs + " ms for a throughput.");
    }

    private static List<Choice> enhanced() {
        return IntStream.rangeClosed(1, 8).mapToObj(Choice::enhanced).toList();
    }

    void accuracy(int rank) {
        List<Choice> choices = new ArrayList<>();
        for (int mode = 1; mode <= 2; mode++) {
            choices.add(new Choice(
                    TYPE_ONE,
                    "Type I in mode " + mode,
                    List.of("feedback.codebook_mode=" + mode, "feedback.selection=sgcs")));
        }
        choices.addAll(List.of(
                Choice.typeTwo(2, 4, false),
                Choice.typeTwo(2, 8, true),
                Choice.typeTwo(3, 8, true),
                Choice.typeTwo(4, 8, false),
                Choice.typeTwo(4, 8, true)));
        choices.addAll(enhanced());
        // Groups 0 and 1 of a full report have just so many bits.
        choices.addAll(List.of(
                Choice.enhanced(3).cutTo(rank == 1 ? 79 : 143),
                Choice.enhanced(6).cutTo(rank == 1 ? 167 : 315)));
        Map<String, List<Curve.Point>> curves = new LinkedHashMap<>();
        for (Choice choice : choices) {
            // A drop needs only the slots in which each UE measures once.
            List<String> keys = choice.with(
                            "feedback.ranks=[" + rank + "]", "warmup=0ms", "duration=6ms", "layout.drops=" + size.drops)
                    .keys;
            Estimate bits = Estimate.mean(runs.each(keys, "/feedback/part2_bits_per_report"));
            if (rank == 1 && !choice.family.equals(OMITTED)) {
                findings.figure("Part 1 bits with ranks 1 and 2", choice.name, partOneBits(choice));
            }
            findings.figure("Part 2 bits at rank " + rank, choice.name, bits);
            for (int layer = 0; layer < rank; layer++) {
                Estimate sgcs = Estimate.mean(runs.each(keys, "/feedback/layer_sgcs/" + layer + "/sent/mean"));
                findings.figure("SGCS of layer " + (layer + 1) + " at rank " + rank, choice.name, sgcs);
                if (layer == 0) {
                    curves.computeIfAbsent(choice.family, unused -> new ArrayList<>())
                            .add(sgcs.at(bits.value()));
                }
            }
        }
        findings.chart("sgcs-rank-" + rank, againstBits("Rank " + rank, "SGCS of the first layer", curves));
    }

    private Estimate partOneBits(Choice choice) {
        return Estimate.mean(runs.each(
                choice.with("feedback.max_rank=2", "warmup=0ms", "duration=2ms").keys,
                "/feedback/part1_bits_per_report"));
    }

    void throughput() {
        List<Choice> choices =
                new ArrayList<>(List.of(new Choice(TYPE_ONE, TYPE_ONE, List.of()), Choice.typeTwo(4, 8, true)));
        choices.addAll(enhanced());
        choices.add(new Choice("ideal", "ideal", List.of("feedback.codebook=ideal")));
        Map<String, double[]> byName = new HashMap<>();
        Map<String, List<Curve.Point>> curves = new LinkedHashMap<>();
        for (Choice choice : choices) {
            List<String> keys = paired(choice, 2).keys;
            byName.put(choice.name, runs.each(keys, SeededRuns.THROUGHPUT));
            Estimate throughput =
                    Estimate.mean(runs.each(keys, SeededRuns.THROUGHPUT)).times(1e-6);
            findings.figure("MU-MIMO throughput (Mbit/s)", choice.name, throughput);
            if (!choice.name.equals("ideal")) {
                curves.computeIfAbsent(choice.family, unused -> new ArrayList<>())
                        .add(throughput.at(Estimate.mean(runs.each(keys, "/feedback/part2_bits_per_report"))
                                .value()));
            }
        }
        for (String base : List.of(TYPE_ONE, "ideal")) {
            choices.stream()
                    .filter(choice -> !choice.name.equals(base))
                    .forEach(choice -> findings.figure(
                            "Throughput against " + base + " (%)",
                            choice.name,
                            Estimate.ratio(
                                            Objects.requireNonNull(byName.get(choice.name)),
                                            Objects.requireNonNull(byName.get(base)))
                                    .times(100)));
        }
        findings.chart("throughput", againstBits("MU-MIMO, ranks 1 and 2", "Throughput (Mbit/s)", curves));
    }

    private void uplink() {
        List<Curve> curves = new ArrayList<>();
        for (String coding : List.of("nr", "crc", "none")) {
            List<double[]> small = againstSnr(1, coding, curves);
            List<double[]> large = againstSnr(6, coding, curves);
            for (int i = 0; coding.equals("nr") && i < small.size(); i++) {
                findings.figure(
                        "Combination 6 less combination 1, with coding nr (Mbit/s)",
                        UPLINK_SNRS_DB.get(i) + " dB",
                        Estimate.difference(large.get(i), small.get(i)).times(1e-6));
            }
            conditions.progress().accept(0.55 + 0.075 * curves.size());
        }
        findings.chart(
                "uplink",
                new Chart(
                        "MU-MIMO at rank 1, 288 symbols for each report",
                        Axis.linear("Uplink SNR (dB)"),
                        Axis.linear("Throughput (Mbit/s)"),
                        curves));
    }

    /** Adds a curve, and returns each seed's throughput at each SNR. */
    private List<double[]> againstSnr(int combination, String coding, List<Curve> curves) {
        String name = "combination " + combination + " with coding " + coding;
        List<double[]> bySnr = new ArrayList<>();
        List<Curve.Point> points = new ArrayList<>();
        for (int snrDb : UPLINK_SNRS_DB) {
            double[] throughputs = runs.each(
                    paired(Choice.enhanced(combination), 1)
                            .with(
                                    "feedback.coding=" + coding,
                                    "feedback.link_symbols=288",
                                    "feedback.link_snr=" + snrDb)
                            .keys,
                    SeededRuns.THROUGHPUT);
            bySnr.add(throughputs);
            Estimate mean = Estimate.mean(throughputs).times(1e-6);
            findings.figure("Throughput at 288 symbols (Mbit/s)", name + " at " + snrDb + " dB", mean);
            points.add(mean.at(snrDb));
        }
        curves.add(Curve.marked(name, points));
        return bySnr;
    }

    private Choice paired(Choice choice, int maxRank) {
        return choice.with("scheduler.mode=mu", "feedback.max_rank=" + maxRank, "duration=" + size.durationMs + "ms");
    }

    private static Chart againstBits(String title, String figure, Map<String, List<Curve.Point>> curves) {
        return new Chart(
                title,
                Axis.linear("Bits in part 2"),
                Axis.linear(figure),
                curves.entrySet().stream()
                        .map(curve -> new Curve(curve.getKey(), curve.getValue(), Curve.Style.POINTS))
                        .toList());
    }
}
