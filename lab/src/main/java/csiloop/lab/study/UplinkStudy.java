package csiloop.lab.study;

import csiloop.bs.air.UplinkTally;
import csiloop.coding.Qam;
import csiloop.lab.plot.Axis;
import csiloop.lab.plot.Chart;
import csiloop.lab.plot.Curve;
import csiloop.lab.study.Study.Conditions;
import csiloop.uplink.UplinkCodebook;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** Uplink MU-MIMO decoded from codewords of the effective channels, against pilots and the exact channels. */
final class UplinkStudy {
    static final String BER = "Uncoded QPSK BER at 10 dB (%)";
    static final String SINR = "Mean SINR (dB)";

    private static final Variant LITERAL = new Variant("literal", "uplink.receiver=literal", "uplink.selection=eq49");
    private static final List<Variant> WITH_CODEWORDS = List.of(
            LITERAL,
            new Variant("(49) and rotation", "uplink.selection=eq49", "uplink.loading=false"),
            new Variant("nearest", "uplink.selection=nearest"));
    private static final List<Variant> WITHOUT =
            List.of(new Variant("pilots", "uplink.receiver=pilots"), new Variant("exact", "uplink.receiver=exact"));

    private static final Load MSE_LOAD = new Load(4, 1);
    private static final List<Load> LOADS = List.of(new Load(2, 1), MSE_LOAD, new Load(2, 2));
    private static final int MSE_BITS = 8;
    private static final int MSE_BINS = 20;
    private static final int LEAST_BLOCKS_IN_BIN = 30;

    /** The channels are counted over all users. */
    record Size(int channels, List<Integer> bits) {}

    private record Variant(String name, List<String> keys) {
        Variant(String name, String... keys) {
            this(name, List.of(keys));
        }
    }

    private record Load(int users, int streams) {
        String label() {
            return users + " x " + streams;
        }

        SharedUplink uplink(Conditions conditions, int bits, List<String> keys) {
            List<String> all = new ArrayList<>(keys);
            all.addAll(List.of("ue.per_cell=" + users, "uplink.streams=" + streams, "uplink.bits=" + bits));
            return SharedUplink.of(conditions, all);
        }
    }

    void run(Conditions conditions, Findings findings) {
        run(
                conditions,
                findings,
                conditions.quick()
                        ? new Size(1_000, List.of(3, 4, 6, 8))
                        : new Size(8_000, List.of(3, 4, 6, 8, 10, 12)));
    }

    void run(Conditions conditions, Findings findings, Size size) {
        findings.upTo(100, BER);
        Map<List<Integer>, UplinkCodebook> codebooks = new HashMap<>();
        List<Curve> againstMse = new ArrayList<>();
        for (Load load : LOADS) {
            Conditions part = conditions.step(LOADS.indexOf(load), LOADS.size());
            BiFunction<Variant, Integer, List<List<UplinkTally>>> carry =
                    (variant, bits) -> load.uplink(conditions, bits, variant.keys)
                            .carry(
                                    // Only the nearest rule's variant uses the loading, so one codebook serves all.
                                    codebooks.computeIfAbsent(
                                            List.of(load.streams, bits),
                                            unused -> load.uplink(conditions, bits, List.of())
                                                    .codebook()),
                                    size.channels / load.users);
            List<Curve> curves = new ArrayList<>();
            for (Variant variant : WITH_CODEWORDS) {
                List<Curve.Point> points = new ArrayList<>();
                for (int bits : size.bits) {
                    List<List<UplinkTally>> tallies = carry.apply(variant, bits);
                    String setting = load.label() + ": " + variant.name + " with " + bits + " bits";
                    points.add(tabulate(findings, setting, tallies, !variant.equals(LITERAL))
                            .at(bits));
                    if (load.equals(MSE_LOAD) && bits == MSE_BITS && !variant.equals(LITERAL)) {
                        againstMse.add(againstMse(variant.name + ", " + bits + " bits", tallies));
                    }
                    part.step(curves.size(), WITH_CODEWORDS.size())
                            .progress()
                            .accept((double) points.size() / size.bits.size());
                }
                curves.add(Curve.marked(variant.name, points));
            }
            for (Variant variant : WITHOUT) {
                List<List<UplinkTally>> tallies = carry.apply(variant, size.bits.get(0));
                Estimate ber = tabulate(findings, load.label() + ": " + variant.name, tallies, true);
                curves.add(Curve.line(
                        variant.name + " (no codeword)",
                        List.of(ber.at(Collections.min(size.bits)), ber.at(Collections.max(size.bits)))));
                if (load.equals(MSE_LOAD)) {
                    againstMse.add(againstMse(variant.name, tallies));
                }
            }
            findings.chart(
                    "ber-" + load.users + "x" + load.streams,
                    new Chart(
                            load.label() + " (users x streams) into 4 antennas, uncoded QPSK at 10 dB",
                            Axis.linear("Codeword size (bits)"),
                            Axis.log("Bit error rate"),
                            curves));
        }
        againstMse.add(formula());
        findings.chart(
                "mse",
                new Chart(
                        "Counted errors against the MSE that the receiver expects, " + MSE_LOAD.label(),
                        Axis.linear("Expected mean squared error (share of the symbol power)"),
                        Axis.log("Bit error rate"),
                        againstMse));
        findings.note(
                size.channels + " user channels of 50 symbols for each case. M x N is M users with N streams each.");
        findings.note("The reference gives only a bound for its BER intervals, so the SINRs are the sharper test.");
    }

    /** Returns the BER. */
    private static Estimate tabulate(
            Findings findings, String setting, List<List<UplinkTally>> tallies, boolean withSinr) {
        Estimate ber = mean(tallies, tally -> tally.measured().ber());
        findings.figure(BER, setting, ber.times(100));
        if (withSinr) {
            findings.figure(
                    SINR, setting, mean(tallies, tally -> tally.measured().sinrDb()));
        }
        return ber;
    }

    private static Estimate mean(List<List<UplinkTally>> tallies, ToDoubleFunction<UplinkTally> figure) {
        return Estimate.mean(sums(tallies, figure)).times(1.0 / tallies.get(0).size());
    }

    /** Sorts the blocks into bins of equal width by their expected MSE. */
    private static Curve againstMse(String name, List<List<UplinkTally>> tallies) {
        List<Curve.Point> points = new ArrayList<>();
        for (int i = 0; i < MSE_BINS; i++) {
            int bin = i;
            ToDoubleFunction<UplinkTally> inBin =
                    tally -> (int) (tally.predicted().mse() * MSE_BINS) == bin ? 1 : 0;
            double[] blocks = sums(tallies, inBin);
            if (Arrays.stream(blocks).sum() >= LEAST_BLOCKS_IN_BIN) {
                double[] mse = sums(
                        tallies,
                        tally -> inBin.applyAsDouble(tally) * tally.predicted().mse());
                double[] ber = sums(
                        tallies,
                        tally -> inBin.applyAsDouble(tally) * tally.measured().ber());
                points.add(Estimate.ratio(ber, blocks)
                        .at(Estimate.ratio(mse, blocks).value()));
            }
        }
        return Curve.marked(name, points);
    }

    /** The paper's BER, with SINR = 1 / MSE - 1. */
    private static Curve formula() {
        return Curve.line(
                "the paper's formula",
                IntStream.rangeClosed(6, 70)
                        .mapToObj(percent ->
                                new Curve.Point(percent / 100.0, Qam.QPSK.bitErrorRate(100.0 / percent - 1), 0))
                        .toList());
    }

    /** The users of a subframe disturb each other, so a subframe is one sample. */
    private static double[] sums(List<List<UplinkTally>> tallies, ToDoubleFunction<UplinkTally> figure) {
        return tallies.stream()
                .mapToDouble(users -> users.stream().mapToDouble(figure).sum())
                .toArray();
    }
}
