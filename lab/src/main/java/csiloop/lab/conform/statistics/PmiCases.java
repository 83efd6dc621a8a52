package csiloop.lab.conform.statistics;

import csiloop.codebook.Codebook;
import csiloop.coding.Qam;
import csiloop.lab.conform.rig.Case;
import csiloop.lab.conform.rig.NotApplicable;
import csiloop.lab.conform.rig.TestedScheme;
import csiloop.lab.conform.ue.DecodedReport;
import csiloop.link.CodewordLayers;
import csiloop.math.Draws;
import csiloop.math.RandomKey;
import csiloop.radio.Band;
import csiloop.wire.Capabilities;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.DoubleFunction;
import org.ejml.data.ZMatrixRMaj;

/** TS 36.101 9.4: how much more gets through with the reported precoders than with random ones. */
public final class PmiCases {
    private static final CodewordLayers ONE_LAYER = new CodewordLayers(0, 1);
    private static final RandomKey KEY = new RandomKey(36_101, 0);

    private PmiCases() {}

    public static List<Case> all() {
        String eva = "channel.model=eva5; channel.correlation=low;";
        String epa = "channel.model=epa5; channel.correlation=low;";
        String steered =
                "channel.model=eva5; channel.correlation=high; bs.array=cross-polar; channel.beam_steering=true;";
        TransportFormat tdd = reference(Qam.QAM16, 11_448, 22_400);
        return List.of(
                test("9.4.1.1.1", "pusch-3-1", 2, eva + "feedback.period=1ms", reference(Qam.QPSK, 4392, 13_200), 1.1),
                test("9.4.1.2.1", "pucch-2-1", 4, eva + "feedback.period=2ms", reference(Qam.QAM16, 1544, 3072), 1.2),
                test("9.4.1.3.1", "pusch-3-1", 4, epa, reference(Qam.QPSK, 3624, 12_000), 1.2),
                test("9.4.1.3.2", "pusch-3-1", 8, steered, tdd, 3),
                test(
                        "9.4.2.1.1",
                        "pusch-1-2",
                        2,
                        epa + "feedback.period=1ms",
                        reference(Qam.QAM16, 12_960, 26_400),
                        1.2),
                test("9.4.2.3.1", "pusch-1-2", 4, eva, reference(Qam.QAM16, 11_448, 24_000), 1.3),
                test("9.4.2.3.2", "pusch-1-2", 8, steered, tdd, 3.5));
    }

    /** A fixed reference channel, by its modulation, block size and channel bits. */
    private static TransportFormat reference(Qam modulation, int bits, int channelBits) {
        return TransportFormat.of(modulation, bits, channelBits / modulation.bits());
    }

    private static Case test(
            String clause, String mode, int ports, String keys, TransportFormat format, double leastRatio) {
        String title = "beats random precoders in mode " + mode + ", " + ports + " ports";
        return new Case("ue.pmi." + clause, "TS 36.101 " + clause, title, "random-pmi", node -> {
            TestChannel channel = new TestChannel(
                    TestedScheme.lte(mode, ports) + "feedback.ranks=[1];" + keys, TestChannel.Shape.PLAIN);
            NotApplicable.unlessDeclared(
                    Capabilities.of(node.ueDeclaration()), channel.trial().needs());
            HarqThroughput random = new HarqThroughput(format, channel.timing(), randomGains(channel, mode));
            DoubleFunction<HarqThroughput> followedAt = snrDb -> followed(format, channel.record(node, snrDb));
            // With 8 ports the SNR depends on the reports, and they a little on the SNR: so they are collected twice.
            double shownDb = ports == 8 ? followedAt.apply(0).snrDbFor(0.7) : random.snrDbFor(0.6);
            HarqThroughput followed = followedAt.apply(shownDb);
            double snrDb = ports == 8 ? followed.snrDbFor(0.7) : shownDb;
            Requirements.ofRatio(node, snrDb, followed.at(snrDb) / random.at(snrDb), leastRatio);
        });
    }

    /** With the reported precoders. In mode 2-1 the data goes to the last full subband that a report named. */
    static HarqThroughput followed(TransportFormat format, ReportSeries series) {
        TestChannel channel = series.channel();
        NavigableMap<Integer, Band> named = new TreeMap<>();
        for (DecodedReport decoded : series.reports()) {
            if (decoded.has("label") && channel.fullSubbands().contains(decoded.labelledSubband())) {
                named.put(decoded.subframe() + channel.timing().delay(), decoded.labelledSubband());
            }
        }
        List<double[]> gains = new ArrayList<>();
        series.replay((subframe, newest, csi) -> {
            Band band = named.isEmpty()
                    ? channel.whole()
                    : Objects.requireNonNull(named.floorEntry(subframe)).getValue();
            gains.add(channel.sinr(subframe, csi.precoders(), new CodewordLayers(0, csi.rank()), band, 1));
        });
        return new HarqThroughput(format, channel.timing(), gains);
    }

    /** One precoder for the whole band in each subframe. In mode 2-1 the subband is drawn too, and both hold for 2 ms. */
    private static List<double[]> randomGains(TestChannel channel, String mode) {
        Codebook codebook = channel.codebook();
        List<Band> subbands = channel.fullSubbands();
        boolean periodic = mode.equals("pucch-2-1");
        List<double[]> gains = new ArrayList<>();
        for (int subframe : channel.dataSubframes()) {
            Draws draws = KEY.draws("precoder", 0, periodic ? subframe / 2 : subframe);
            ZMatrixRMaj w = codebook.precoder(1, draws.below(codebook.size(1)));
            List<ZMatrixRMaj> drawn = Collections.nCopies(channel.whole().samples(), w);
            Band band = periodic ? subbands.get(draws.below(subbands.size())) : channel.whole();
            gains.add(channel.sinr(subframe, drawn, ONE_LAYER, band, 1));
        }
        return gains;
    }
}
