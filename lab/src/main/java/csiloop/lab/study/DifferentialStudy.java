package csiloop.lab.study;

import csiloop.coding.Qam;
import csiloop.lab.bitlink.BitLink;
import csiloop.lab.bitlink.ConvolutionalCode;
import csiloop.lab.plot.Axis;
import csiloop.lab.plot.Chart;
import csiloop.lab.plot.Curve;
import csiloop.lab.study.Study.Conditions;
import csiloop.link.Lmmse;
import csiloop.math.Logs;
import csiloop.math.RandomKey;
import csiloop.radio.Response;
import csiloop.report.differential.SpanRule;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.ejml.data.ZMatrixRMaj;

/** Differential feedback across frequency, against clustering and interpolation with as many bits. */
final class DifferentialStudy {
    static final String CAPACITY = "Capacity (bit/s/Hz)";
    static final String LOSS = "Capacity lost against ideal precoding (bit/s/Hz)";
    static final String LEAD = "Capacity of differential less that of clustering, with 6 bits at 8 dB (bit/s/Hz)";
    static final String BER = "Coded BER at 2 dB (per thousand)";

    private static final List<Integer> SPREADS_NS = List.of(167, 436);
    private static final List<Integer> CAPACITY_SNRS_DB = List.of(0, 4, 8, 12, 16);
    private static final List<Integer> BER_SNRS_DB = List.of(0, 1, 2, 3);
    private static final int BITS_SNR_DB = 8;
    private static final int TABLE_BER_SNR_DB = 2;
    private static final int BITS = 6;
    private static final int BLOCKS_PER_CHANNEL = 3;
    private static final int MIDDLE = ClusterBand.CLUSTER / 2;

    /**
     * The sample, of a band with so many clusters.
     *
     * @param codedChannels for the BER at 2 dB, where errors are rare
     */
    record Size(int clusters, int channels, int codedChannels) {}

    /** A scheme by its bits for each cluster, of which it needs at least {@code leastBits}. */
    private record Rival(String name, int leastBits, IntFunction<ClusterBand.Precoding> withBits) {}

    void run(Conditions conditions, Findings findings) {
        run(conditions, findings, conditions.quick() ? new Size(256, 8, 20) : new Size(256, 60, 200));
    }

    void run(Conditions conditions, Findings findings, Size size) {
        findings.upTo(1000, BER);
        for (int spreadNs : SPREADS_NS) {
            Conditions part = conditions.step(SPREADS_NS.indexOf(spreadNs), SPREADS_NS.size());
            ClusterBand band = new ClusterBand(conditions, size.clusters, spreadNs);
            List<Response> channels = band.channels(Math.max(size.channels, size.codedChannels));
            capacities(part.step(0, 2), findings, band, channels.subList(0, size.channels));
            errorRates(part.step(1, 2), findings, band, channels, size);
        }
        findings.note(size.channels + " channels of " + size.clusters * ClusterBand.CLUSTER + " subcarriers, and "
                + size.codedChannels + " with " + BLOCKS_PER_CHANNEL + " blocks each for the BER at 2 dB.");
        findings.note(
                "The reference has the paper's complex rho. The nodes use its magnitude, so those rows can differ.");
        findings.note("The intervals of the BER are wide, and too narrow for cases with only a few errors.");
    }

    private static void capacities(
            Conditions conditions, Findings findings, ClusterBand band, List<Response> channels) {
        List<Rival> rivals = List.of(
                new Rival("differential", 2, bits -> band.differential(7, bits, "capacity")),
                new Rival("clustering", 2, bits -> band.clustering(bits, "capacity", MIDDLE)),
                new Rival("interpolation", 4, bits -> band.interpolation(bits, "capacity")),
                new Rival(
                        "differential (complex rho)", 2, bits -> band.complexDifferential(7, bits, SpanRule.CAPACITY)));
        Map<String, List<Curve.Point>> bySnr = new LinkedHashMap<>();
        Map<String, List<Curve.Point>> byBits = new LinkedHashMap<>();
        for (int snrDb : CAPACITY_SNRS_DB) {
            String setting = band.spreadNs() + " ns at " + snrDb + " dB: ";
            double[] ideal = capacity(band.ideal(), channels, snrDb);
            findings.figure(CAPACITY, setting + "ideal", Estimate.mean(ideal));
            List<double[]> withAllBits = new ArrayList<>();
            for (Rival rival : rivals) {
                for (int bits = snrDb == BITS_SNR_DB ? rival.leastBits : BITS; bits <= BITS; bits++) {
                    double[] capacity = capacity(rival.withBits.apply(bits), channels, snrDb);
                    findings.figure(
                            LOSS,
                            setting + rival.name + " with " + bits + " bits",
                            Estimate.difference(ideal, capacity));
                    if (snrDb == BITS_SNR_DB) {
                        add(byBits, rival.name, Estimate.mean(capacity).at(bits));
                    }
                    if (bits == BITS) {
                        withAllBits.add(capacity);
                        add(bySnr, rival.name, Estimate.mean(capacity).at(snrDb));
                    }
                }
            }
            double[] none = capacity(ClusterBand.none(), channels, snrDb);
            findings.figure(LOSS, setting + "no precoding", Estimate.difference(ideal, none));
            add(bySnr, "ideal", Estimate.mean(ideal).at(snrDb));
            add(bySnr, "no precoding", Estimate.mean(none).at(snrDb));
            if (snrDb == BITS_SNR_DB) {
                IntStream.rangeClosed(2, BITS)
                        .forEach(bits ->
                                add(byBits, "ideal", Estimate.mean(ideal).at(bits)));
                findings.figure(
                        LEAD, band.spreadNs() + " ns", Estimate.difference(withAllBits.get(0), withAllBits.get(1)));
            }
            conditions.progress().accept((CAPACITY_SNRS_DB.indexOf(snrDb) + 1.0) / CAPACITY_SNRS_DB.size());
        }
        findings.chart(
                "snr-" + band.spreadNs() + "ns",
                chart(band, "6 bits for each cluster", "SNR (dB)", Axis.linear(CAPACITY), bySnr));
        findings.chart(
                "bits-" + band.spreadNs() + "ns",
                chart(band, BITS_SNR_DB + " dB", "Feedback for each cluster (bits)", Axis.linear(CAPACITY), byBits));
    }

    private static void errorRates(
            Conditions conditions, Findings findings, ClusterBand band, List<Response> channels, Size size) {
        Map<String, ClusterBand.Precoding> schemes = new LinkedHashMap<>();
        schemes.put("differential", band.differential(BITS, BITS, "mse"));
        schemes.put("clustering", band.clustering(BITS, "mse", MIDDLE));
        schemes.put("interpolation", band.interpolation(BITS, "mse"));
        schemes.put("differential (complex rho)", band.complexDifferential(BITS, BITS, SpanRule.MSE));
        schemes.put("ideal", band.ideal());
        schemes.put("clustering on the first subcarrier", band.clustering(BITS, "mse", 0));
        Map<String, List<Curve.Point>> curves = new LinkedHashMap<>();
        schemes.forEach((name, precoding) -> {
            for (int snrDb : BER_SNRS_DB) {
                boolean tabulated = snrDb == TABLE_BER_SNR_DB;
                List<Response> sample = channels.subList(0, tabulated ? size.codedChannels : size.channels);
                Estimate ber = Estimate.mean(errorRate(precoding, sample, snrDb, conditions.seed()));
                add(curves, name, ber.at(snrDb));
                if (tabulated) {
                    findings.figure(BER, band.spreadNs() + " ns: " + name, ber.times(1000));
                }
            }
            conditions.progress().accept((double) curves.size() / schemes.size());
        });
        findings.chart(
                "ber-" + band.spreadNs() + "ns",
                chart(band, "QPSK at rate 1/2", "SNR (dB)", Axis.log("Bit error rate"), curves));
    }

    /** For each channel, the mean over its subcarriers. */
    private static double[] capacity(ClusterBand.Precoding precoding, List<Response> channels, int snrDb) {
        double noise = Logs.fromDb(-snrDb);
        Lmmse receiver = new Lmmse();
        double[] bits = new double[channels.size()];
        for (int i = 0; i < bits.length; i++) {
            Response h = channels.get(i);
            List<ZMatrixRMaj> precoders = precoding.precoders(h, noise);
            for (int k = 0; k < h.samples(); k++) {
                bits[i] += receiver.capacityBits(h, k, precoders.get(k), noise) / h.samples();
            }
        }
        return bits;
    }

    /** For each channel. A block fills both streams of one OFDM symbol, and the LMMSE outputs are taken as Gaussian. */
    private static double[] errorRate(ClusterBand.Precoding precoding, List<Response> channels, int snrDb, long seed) {
        double noise = Logs.fromDb(-snrDb);
        Lmmse receiver = new Lmmse();
        double[] sinr = new double[2 * channels.get(0).samples()];
        BitLink link = new BitLink(Qam.QPSK, ConvolutionalCode.filling(sinr.length, Qam.QPSK));
        double[] rates = new double[channels.size()];
        for (int i = 0; i < rates.length; i++) {
            Response h = channels.get(i);
            List<ZMatrixRMaj> precoders = precoding.precoders(h, noise);
            for (int k = 0; k < h.samples(); k++) {
                receiver.sinr(h, k, precoders.get(k), noise, sinr, 2 * k);
            }
            for (int block = 0; block < BLOCKS_PER_CHANNEL; block++) {
                BitLink.Result result = link.send(sinr, new RandomKey(seed, 0).draws("coded-block", i, block));
                rates[i] += (double) result.bitErrors() / result.bits() / BLOCKS_PER_CHANNEL;
            }
        }
        return rates;
    }

    private static void add(Map<String, List<Curve.Point>> curves, String name, Curve.Point point) {
        curves.computeIfAbsent(name, unused -> new ArrayList<>()).add(point);
    }

    private static Chart chart(
            ClusterBand band, String detail, String x, Axis y, Map<String, List<Curve.Point>> curves) {
        return new Chart(
                "Delay spread " + band.spreadNs() + " ns, " + detail,
                Axis.linear(x),
                y,
                curves.entrySet().stream()
                        .map(curve -> Curve.marked(curve.getKey(), curve.getValue()))
                        .toList());
    }
}
