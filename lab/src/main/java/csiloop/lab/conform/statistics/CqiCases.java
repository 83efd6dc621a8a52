package csiloop.lab.conform.statistics;

import csiloop.lab.conform.rig.Case;
import csiloop.lab.conform.rig.TestedScheme;
import csiloop.lab.conform.ue.Heard;
import csiloop.link.EffectiveSinr;
import csiloop.math.Logs;
import csiloop.radio.Band;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.Complex_F64;

/** TS 36.101 9.2 and 9.3. */
public final class CqiCases {
    private static final String ONE_PORT_PERIODIC = TestedScheme.lte("pucch-1-0", 2) + "feedback.ranks=[1];";
    private static final String ONE_PORT_SUBBANDS =
            TestedScheme.lte("pusch-3-0", 2) + "feedback.ranks=[1]; channel.model=two-tap;";
    private static final String STATIC = "channel.model=static; duration=300ms;";
    private static final String CONSTANT = "constant-cqi";

    /** What one run must meet. */
    @FunctionalInterface
    private interface Check {
        void run(Recording recording, Limits limits);
    }

    private CqiCases() {}

    public static List<Case> all() {
        String fading = "channel.model=epa5; channel.correlation=high;";
        return Stream.of(
                        tests(
                                "9.2.1.1",
                                "defines its CQI rightly in AWGN, one port",
                                "cqi-too-high",
                                ONE_PORT_PERIODIC + STATIC,
                                Air.Shape.ONE_PORT,
                                0,
                                6,
                                CqiCases::oneCodeword),
                        tests(
                                "9.2.2.1",
                                "defines two codewords' CQIs rightly in AWGN, 2 ports",
                                "cqi-too-high",
                                fixed("pucch-1-1", 2, 2, 0) + STATIC,
                                Air.Shape.PLAIN,
                                10,
                                16,
                                twoCodewords("MCS.2")),
                        tests(
                                "9.2.3.1",
                                "defines two codewords' CQIs rightly in AWGN, 4 ports",
                                "cqi-too-high",
                                fixed("pucch-1-1", 4, 2, 8) + STATIC,
                                Air.Shape.PLAIN,
                                7,
                                13,
                                twoCodewords("MCS.5")),
                        tests(
                                "9.3.1.1.1",
                                "finds the good subbands, mode 3-0",
                                CONSTANT,
                                ONE_PORT_SUBBANDS,
                                Air.Shape.ONE_PORT,
                                9,
                                14,
                                subbands("MCS.10", 0.55)),
                        tests(
                                "9.3.1.2.1",
                                "finds the good subbands, mode 3-1",
                                CONSTANT,
                                fixed("pusch-3-1", 2, 1, 0) + "channel.model=two-tap",
                                Air.Shape.PLAIN,
                                4,
                                11,
                                subbands("MCS.11", 0.4)),
                        tests(
                                "9.3.2.1.1",
                                "tracks fading with its wideband CQI, one port",
                                CONSTANT,
                                ONE_PORT_PERIODIC + fading + "feedback.period=2ms",
                                Air.Shape.ONE_PORT,
                                6,
                                12,
                                wideband("MCS.1")),
                        tests(
                                "9.3.2.2.1",
                                "tracks fading with its wideband CQI, 4 ports",
                                CONSTANT,
                                fixed("pucch-1-1", 4, 1, 0) + fading,
                                Air.Shape.PLAIN,
                                2,
                                7,
                                wideband("MCS.5")),
                        List.of(
                                unevenInterference(1, new Band(0, 3), 0),
                                unevenInterference(2, new Band(21, 25), 7),
                                subbandPmis()))
                .flatMap(List::stream)
                .toList();
    }

    private static String fixed(String mode, int ports, int rank, int pmi) {
        return TestedScheme.lte(mode, ports) + "feedback.ranks=[" + rank + "]; feedback.restriction=[{rank: " + rank
                + ", pmi: " + pmi + "}];";
    }

    /** A clause's tests 1 and 2, which differ in their SNR. */
    private static List<Case> tests(
            String clause,
            String title,
            String fault,
            String keys,
            Air.Shape shape,
            int firstDb,
            int secondDb,
            Check check) {
        return Stream.of(1, 2)
                .map(test ->
                        new Case("ue.cqi." + clause + ".test-" + test, "TS 36.101 " + clause, title, fault, bench -> {
                            Air air = new Air(keys, shape);
                            Limits.atEitherSnr(
                                    bench,
                                    test == 1 ? firstDb : secondDb,
                                    (snrDb, limits) -> check.run(air.record(bench, snrDb), limits));
                        }))
                .toList();
    }

    private static void oneCodeword(Recording recording, Limits limits) {
        McsTable table = McsTable.named("MCS.1");
        int median = recording.medianCqi(0);
        limits.above("share within 1 of the median CQI " + median, recording.shareNearMedian(0), 0.9);
        if (recording.fixed(table, 0, median).blockErrorRate() <= 0.1) {
            limits.above(
                    "BLER at the median + 1",
                    recording.fixed(table, 0, median + 1).blockErrorRate(),
                    0.1);
        } else {
            limits.atMost(
                    "BLER at the median - 1",
                    recording.fixed(table, 0, median - 1).blockErrorRate(),
                    0.1);
        }
    }

    private static Check twoCodewords(String tableName) {
        return (recording, limits) -> {
            McsTable table = McsTable.named(tableName);
            limits.above("share of codeword 1 within 1 of its median", recording.shareNearMedian(1), 0.9);
            for (int codeword = 0; codeword < 2; codeword++) {
                int median = recording.medianCqi(codeword);
                String name = "BLER of codeword " + codeword + " at CQI " + median;
                limits.atMost(
                        name + " - 1",
                        recording.fixed(table, codeword, median - 1).blockErrorRate(),
                        0.1);
                limits.atLeast(
                        name + " + 1",
                        recording.fixed(table, codeword, median + 1).blockErrorRate(),
                        0.1);
            }
        };
    }

    private static Check wideband(String tableName) {
        return (recording, limits) -> {
            McsTable table = McsTable.named(tableName);
            Tally followed = recording.followed(table);
            limits.atLeast("share more than 1 from the median", 1 - recording.shareNearMedian(0), 0.2);
            limits.atLeast(
                    "throughput ratio",
                    followed.bits()
                            / recording.fixed(table, 0, recording.medianCqi(0)).bits(),
                    1.05);
            limits.atLeast("BLER", followed.blockErrorRate(), 0.02);
        };
    }

    private static Check subbands(String tableName, double mostOfOffsetZero) {
        return (recording, limits) -> {
            DoubleSummaryStatistics shares = IntStream.range(
                            0, recording.air().fullSubbands().size())
                    .mapToDouble(subband -> share(recording, subband, 0))
                    .summaryStatistics();
            limits.atLeast("least share of offset 0", shares.getMin(), 0.02);
            limits.below("greatest share of offset 0", shares.getMax(), mostOfOffsetZero);
            Tally best = bestSubbands(recording, McsTable.named(tableName), 1.1, limits);
            limits.atLeast("BLER", best.blockErrorRate(), 0.05);
        };
    }

    /** The interference is 9 dB lower on one edge, which to a UE is the same as a stronger channel there. */
    private static Case unevenInterference(int test, Band quiet, int edgeSubband) {
        Air.Shape shape = (sample, offsetHz, port) -> new Complex_F64(
                port == 0 ? Math.sqrt(2 * Logs.fromDb(sample >= quiet.first() && sample < quiet.end() ? 9 : 0)) : 0, 0);
        return new Case(
                "ue.cqi.9.3.3.1.1.test-" + test,
                "TS 36.101 9.3.3.1.1",
                "finds the subband with less interference",
                CONSTANT,
                bench -> {
                    Limits limits = new Limits(-1);
                    Recording recording = new Air(ONE_PORT_SUBBANDS, shape).record(bench, -1);
                    limits.atLeast("share of offset +2 at the edge", share(recording, edgeSubband, 2), 0.6);
                    bestSubbands(recording, McsTable.named("MCS.10"), 1.6, limits);
                    limits.conclude(bench);
                });
    }

    /** Ports 1 and 3 are 65 ns late. */
    private static Case subbandPmis() {
        Air.Shape late = (sample, offsetHz, port) -> {
            double radians = -2 * Math.PI * offsetHz * 65e-9 * (port % 2);
            return new Complex_F64(StrictMath.cos(radians), StrictMath.sin(radians));
        };
        String keys = "feedback.ranks=[1]; channel.model=eva5; channel.correlation=low";
        return new Case(
                "ue.cqi.9.3.7.1.test-1",
                "TS 36.101 9.3.7.1",
                "gains from mode 3-2 over mode 3-1",
                "flat-subband-pmi",
                bench -> {
                    Air bySubband = new Air(TestedScheme.lte("pusch-3-2", 4) + keys, late);
                    Air wideband = new Air(TestedScheme.lte("pusch-3-1", 4) + keys, late);
                    McsTable table = McsTable.named("MCS.2");
                    Limits.atEitherSnr(
                            bench,
                            0,
                            (snrDb, limits) -> limits.atLeast(
                                    "throughput ratio",
                                    bySubband
                                                    .record(bench, snrDb)
                                                    .followed(table)
                                                    .bits()
                                            / wideband.record(bench, snrDb)
                                                    .followed(table)
                                                    .bits(),
                                    1.05));
                });
    }

    private static double share(Recording recording, int subband, int offset) {
        return recording.reports().stream()
                .mapToInt(heard -> offset(heard, subband) == offset ? 1 : 0)
                .average()
                .orElseThrow();
    }

    private static int offset(Heard heard, int subband) {
        int field = heard.values("diff0")[subband];
        return field == 3 ? -1 : field;
    }

    /** Holds a random one of the best subbands at its own CQI against any at the median, and returns the former. */
    private static Tally bestSubbands(Recording recording, McsTable table, double leastRatio, Limits limits) {
        Tally best = new Tally(table);
        Tally any = new Tally(table);
        int median = recording.medianCqi(0);
        List<Band> subbands = recording.air().fullSubbands();
        recording.replay((subframe, newest, csi) -> {
            int[] offsets = IntStream.range(0, subbands.size())
                    .map(subband -> offset(newest, subband))
                    .toArray();
            int highest = Arrays.stream(offsets).max().orElseThrow();
            long ties =
                    Arrays.stream(offsets).filter(offset -> offset == highest).count();
            for (int subband = 0; subband < offsets.length; subband++) {
                EffectiveSinr sinr = recording.sinr(subframe, csi, 0, subbands.get(subband));
                any.add(median, sinr, 1.0 / offsets.length);
                if (offsets[subband] == highest) {
                    best.add(csi.cqi()[subband], sinr, 1.0 / ties);
                }
            }
        });
        limits.atLeast("throughput ratio", best.bits() / any.bits(), leastRatio);
        return best;
    }
}
