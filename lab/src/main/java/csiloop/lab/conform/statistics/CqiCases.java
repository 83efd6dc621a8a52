package csiloop.lab.conform.statistics;

import csiloop.lab.conform.rig.Case;
import csiloop.lab.conform.rig.TestedScheme;
import csiloop.lab.conform.ue.DecodedReport;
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
    interface Check {
        void run(ReportSeries series, Requirements requirements);
    }

    /** The transport formats of clause 9.3.7.1. */
    static final McsTable SUBBAND_PMI_FORMATS = McsTable.named("MCS.18");

    private CqiCases() {}

    public static List<Case> all() {
        String fading = "channel.model=epa5; channel.correlation=high;";
        return Stream.of(
                        tests(
                                "9.2.1.1",
                                "defines its CQI rightly in AWGN, one port",
                                "cqi-too-high",
                                ONE_PORT_PERIODIC + STATIC,
                                TestChannel.Shape.ONE_PORT,
                                0,
                                6,
                                oneCodeword(McsTable.named("MCS.1"))),
                        tests(
                                "9.2.2.1",
                                "defines two codewords' CQIs rightly in AWGN, 2 ports",
                                "cqi-too-high",
                                fixed("pucch-1-1", 2, 2, 0) + STATIC,
                                TestChannel.Shape.PLAIN,
                                10,
                                16,
                                twoCodewords("MCS.2")),
                        tests(
                                "9.2.3.1",
                                "defines two codewords' CQIs rightly in AWGN, 4 ports",
                                "cqi-too-high",
                                fixed("pucch-1-1", 4, 2, 8) + STATIC,
                                TestChannel.Shape.PLAIN,
                                7,
                                13,
                                twoCodewords("MCS.5")),
                        tests(
                                "9.3.1.1.1",
                                "finds the good subbands, mode 3-0",
                                CONSTANT,
                                ONE_PORT_SUBBANDS,
                                TestChannel.Shape.ONE_PORT,
                                9,
                                14,
                                subbands(McsTable.named("MCS.10"), 0.55, 1.1, 0.05)),
                        tests(
                                "9.3.1.2.1",
                                "finds the good subbands, mode 3-1",
                                CONSTANT,
                                fixed("pusch-3-1", 2, 1, 0) + "channel.model=two-tap",
                                TestChannel.Shape.PLAIN,
                                4,
                                11,
                                subbands(McsTable.named("MCS.11"), 0.4, 1.1, 0.05)),
                        tests(
                                "9.3.2.1.1",
                                "tracks fading with its wideband CQI, one port",
                                CONSTANT,
                                ONE_PORT_PERIODIC + fading + "feedback.period=2ms",
                                TestChannel.Shape.ONE_PORT,
                                6,
                                12,
                                wideband(McsTable.named("MCS.1"), 0.2)),
                        tests(
                                "9.3.2.2.1",
                                "tracks fading with its wideband CQI, 4 ports",
                                CONSTANT,
                                fixed("pucch-1-1", 4, 1, 0) + fading,
                                TestChannel.Shape.PLAIN,
                                2,
                                7,
                                wideband(McsTable.named("MCS.5"), 0.2)),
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
            TestChannel.Shape shape,
            int firstDb,
            int secondDb,
            Check check) {
        return Stream.of(1, 2)
                .map(test ->
                        new Case("ue.cqi." + clause + ".test-" + test, "TS 36.101 " + clause, title, fault, node -> {
                            TestChannel channel = new TestChannel(keys, shape);
                            Requirements.atEitherSnr(
                                    node,
                                    test == 1 ? firstDb : secondDb,
                                    (snrDb, requirements) -> check.run(channel.record(node, snrDb), requirements));
                        }))
                .toList();
    }

    static Check oneCodeword(McsTable table) {
        return (series, requirements) -> {
            int median = series.medianCqi(0);
            requirements.above("share within 1 of the median CQI " + median, series.shareNearMedian(0), 0.9);
            if (series.blerAt(table, 0, median) <= 0.1) {
                requirements.above("BLER at the median + 1", series.blerAt(table, 0, median + 1), 0.1);
            } else {
                requirements.atMost("BLER at the median - 1", series.blerAt(table, 0, median - 1), 0.1);
            }
        };
    }

    private static Check twoCodewords(String tableName) {
        return (series, requirements) -> {
            McsTable table = McsTable.named(tableName);
            requirements.above("share of codeword 1 within 1 of its median", series.shareNearMedian(1), 0.9);
            for (int codeword = 0; codeword < 2; codeword++) {
                int median = series.medianCqi(codeword);
                String name = "BLER of codeword " + codeword + " at CQI " + median;
                requirements.atMost(name + " - 1", series.blerAt(table, codeword, median - 1), 0.1);
                requirements.atLeast(name + " + 1", series.blerAt(table, codeword, median + 1), 0.1);
            }
        };
    }

    static Check wideband(McsTable table, double leastSpread) {
        return (series, requirements) -> {
            Tally followed = series.followed(table);
            requirements.atLeast("share more than 1 from the median", 1 - series.shareNearMedian(0), leastSpread);
            requirements.atLeast(
                    "throughput ratio",
                    followed.bits()
                            / series.fixed(table, 0, series.medianCqi(0)).bits(),
                    1.05);
            requirements.atLeast("BLER", followed.blockErrorRate(), 0.02);
        };
    }

    static Check subbands(McsTable table, double mostOfOffsetZero, double leastRatio, double leastBler) {
        return (series, requirements) -> {
            DoubleSummaryStatistics shares = IntStream.range(
                            0, series.channel().fullSubbands().size())
                    .mapToDouble(subband -> share(series, subband, 0))
                    .summaryStatistics();
            requirements.atLeast("least share of offset 0", shares.getMin(), 0.02);
            requirements.below("greatest share of offset 0", shares.getMax(), mostOfOffsetZero);
            Tally best = bestSubbands(series, table, leastRatio, requirements);
            requirements.atLeast("BLER", best.blockErrorRate(), leastBler);
        };
    }

    /** The interference is 9 dB lower on one edge, which to a UE is the same as a stronger channel there. */
    private static Case unevenInterference(int test, Band quiet, int edgeSubband) {
        TestChannel.Shape shape = (sample, offsetHz, antenna, port) -> new Complex_F64(
                port == 0 ? Math.sqrt(2 * Logs.fromDb(sample >= quiet.first() && sample < quiet.end() ? 9 : 0)) : 0, 0);
        return new Case(
                "ue.cqi.9.3.3.1.1.test-" + test,
                "TS 36.101 9.3.3.1.1",
                "finds the subband with less interference",
                CONSTANT,
                node -> {
                    Requirements requirements = new Requirements(-1);
                    ReportSeries series = new TestChannel(ONE_PORT_SUBBANDS, shape).record(node, -1);
                    requirements.atLeast("share of offset +2 at the edge", share(series, edgeSubband, 2), 0.6);
                    bestSubbands(series, McsTable.named("MCS.10"), 1.6, requirements);
                    requirements.conclude(node);
                });
    }

    /** Ports 1 and 3 are 65 ns late. */
    private static Case subbandPmis() {
        TestChannel.Shape late = (sample, offsetHz, antenna, port) -> {
            double radians = -2 * Math.PI * offsetHz * 65e-9 * (port % 2);
            return new Complex_F64(StrictMath.cos(radians), StrictMath.sin(radians));
        };
        String keys = "feedback.ranks=[1]; channel.model=eva5; channel.correlation=low";
        return new Case(
                "ue.cqi.9.3.7.1.test-1",
                "TS 36.101 9.3.7.1",
                "gains from mode 3-2 over mode 3-1",
                "flat-subband-pmi",
                node -> {
                    TestChannel bySubband = new TestChannel(TestedScheme.lte("pusch-3-2", 4) + keys, late);
                    TestChannel wideband = new TestChannel(TestedScheme.lte("pusch-3-1", 4) + keys, late);
                    Requirements.atEitherSnr(node, 0, (snrDb, requirements) -> {
                        Tally own = bySubband.record(node, snrDb).followed(SUBBAND_PMI_FORMATS);
                        Tally rival = wideband.record(node, snrDb).followed(SUBBAND_PMI_FORMATS);
                        requirements.atLeast("throughput ratio", own.bits() / rival.bits(), 1.05);
                    });
                });
    }

    private static double share(ReportSeries series, int subband, int offset) {
        return series.reports().stream()
                .mapToInt(decoded -> offset(decoded, subband) == offset ? 1 : 0)
                .average()
                .orElseThrow();
    }

    private static int offset(DecodedReport decoded, int subband) {
        int field = decoded.values("diff0")[subband];
        return field == 3 ? -1 : field;
    }

    /** Holds a random one of the best subbands at its own CQI against any at the median, and returns the former. */
    private static Tally bestSubbands(
            ReportSeries series, McsTable table, double leastRatio, Requirements requirements) {
        Tally best = new Tally();
        Tally any = new Tally();
        int median = series.medianCqi(0);
        List<Band> subbands = series.channel().fullSubbands();
        series.replay((subframe, newest, csi) -> {
            int[] offsets = IntStream.range(0, subbands.size())
                    .map(subband -> offset(newest, subband))
                    .toArray();
            int highest = Arrays.stream(offsets).max().orElseThrow();
            long ties =
                    Arrays.stream(offsets).filter(offset -> offset == highest).count();
            for (int subband = 0; subband < offsets.length; subband++) {
                EffectiveSinr sinr = series.sinr(subframe, csi, 0, subbands.get(subband));
                any.add(table, median, sinr, 1.0 / offsets.length);
                if (offsets[subband] == highest) {
                    best.add(table, csi.cqi()[subband], sinr, 1.0 / ties);
                }
            }
        });
        requirements.atLeast("throughput ratio", best.bits() / any.bits(), leastRatio);
        return best;
    }
}
