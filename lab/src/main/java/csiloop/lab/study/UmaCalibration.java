package csiloop.lab.study;

import csiloop.air.Placement;
import csiloop.channel.uma.Ray;
import csiloop.channel.uma.UmaLink;
import csiloop.lab.study.Study.Conditions;
import csiloop.math.Kernels;
import csiloop.math.Logs;
import csiloop.radio.Response;
import csiloop.scenario.BundledScenarios;
import csiloop.scenario.Deployment;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.statistics.descriptive.Quantile;
import org.ejml.data.ZMatrixRMaj;
import org.ejml.dense.row.CommonOps_ZDRM;

/** The two calibrations of TR 38.901, 7.8.1 and 7.8.2, for the urban macro cell at 6 GHz. */
final class UmaCalibration {
    private static final List<Integer> PERCENTILES = List.of(5, 50, 95);

    /** The figures that the companies give, as functions of one user. A loss {@code falls} along its percentiles, which count from the worst user. */
    private record Metric(String name, boolean falls, ToDoubleFunction<Placement> of) {}

    private static final Metric LOSS = new Metric("coupling loss (dB)", true, Placement::couplingLossDb);
    private static final Metric SIR = new Metric("SIR (dB)", false, UmaCalibration::sirDb);

    /** The user has two antennas at one place. The twelve samples are the subcarriers of a resource block. */
    private static final List<String> FULL = List.of(
            "channel.fading=true",
            "ue.antennas=2",
            "carrier.bandwidth=200kHz",
            "carrier.occupied=0.9",
            "carrier.samples_per_subband=12");

    private final Conditions conditions;
    private final Findings findings;
    private final int drops;
    private final int perCell;

    UmaCalibration(Conditions conditions, Findings findings, int drops, int perCell) {
        this.conditions = conditions;
        this.findings = findings;
        this.drops = drops;
        this.perCell = perCell;
    }

    static void run(Conditions conditions, Findings findings) {
        UmaCalibration study =
                new UmaCalibration(conditions, findings, conditions.quick() ? 2 : 8, conditions.quick() ? 5 : 22);
        study.largeScale();
        conditions.progress().accept(0.1);
        study.firstAntenna();
        conditions.progress().accept(0.6);
        study.secondAntenna();
        findings.note(
                study.drops + " drops of " + 57 * study.perCell
                        + " users. Percentiles count from the worst user. The paper's figure is the mean and range of the companies in"
                        + " 3GPP's R1-165974 and R1-165975, which used an older version of the model. The reference is an independent drop with version 16.1.");
    }

    void largeScale() {
        compare(
                "Without fading",
                List.of(),
                List.of(LOSS, new Metric("geometry (dB)", false, Placement::geometryDb), SIR));
    }

    /** Port 0 of a cross-polar panel, which drives 4 x 4 elements. */
    void firstAntenna() {
        compare(
                "Antenna 1",
                full("bs.antennas=2", "bs.port_rows=4", "bs.port_columns=4"),
                List.of(
                        LOSS,
                        SIR,
                        new Metric("delay spread (ns)", false, user -> 1e9 * deviation(rays(user), Ray::delayS)),
                        spread("ASD", ray -> ray.departure().azimuthRad()),
                        spread("ZSD", ray -> ray.departure().zenithRad()),
                        spread("ASA", ray -> ray.arrival().azimuthRad()),
                        spread("ZSA", ray -> ray.arrival().zenithRad())));
    }

    /** 2 x 2 vertical elements, each of which is a port. */
    void secondAntenna() {
        compare(
                "Antenna 2",
                full("bs.antennas=4", "bs.array=planar", "bs.port_rows=1", "bs.electrical_tilt=null"),
                List.of(
                        LOSS,
                        SIR,
                        new Metric("larger singular value (dB)", false, user -> eigenvaluesDb(user)[0]),
                        new Metric("smaller singular value (dB)", false, user -> eigenvaluesDb(user)[1]),
                        new Metric("ratio of singular values (dB)", false, user -> {
                            double[] db = eigenvaluesDb(user);
                            return db[0] - db[1];
                        })));
    }

    private static List<String> full(String... keys) {
        return Stream.concat(FULL.stream(), Stream.of(keys)).toList();
    }

    private void compare(String setting, List<String> keys, List<Metric> metrics) {
        List<List<double[]>> byDrop = IntStream.range(0, drops)
                .parallel()
                .mapToObj(drop -> {
                    Deployment deployment = Deployment.read(BundledScenarios.load("uma-calibration")
                            .with("seed=" + conditions.seed())
                            .with("ue.per_cell=" + perCell)
                            .with(keys)
                            .read());
                    List<Placement> users = deployment.ues().stream()
                            .map(ue -> deployment.placement(ue.id(), drop).orElseThrow())
                            .toList();
                    return metrics.stream()
                            .map(metric -> users.stream().mapToDouble(metric.of).toArray())
                            .toList();
                })
                .toList();
        for (int number = 0; number < metrics.size(); number++) {
            int at = number;
            Metric metric = metrics.get(at);
            double[] all = byDrop.stream()
                    .flatMapToDouble(drop -> Arrays.stream(drop.get(at)))
                    .toArray();
            for (int percent : PERCENTILES) {
                double share = metric.falls ? 1 - percent / 100.0 : percent / 100.0;
                double[] ofDrops = byDrop.stream()
                        .mapToDouble(drop -> percentile(drop.get(at), share))
                        .toArray();
                findings.figure(
                        setting + ": " + metric.name,
                        percent + "%",
                        Estimate.linearised(percentile(all, share), ofDrops));
            }
        }
    }

    private static double percentile(double[] values, double share) {
        return Quantile.withDefaults().withCopy(true).evaluate(values, share);
    }

    private static double sirDb(Placement user) {
        double all = user.heard().stream().mapToDouble(Placement.Heard::snr).sum();
        return Logs.toDb(user.own().snr() / (all - user.own().snr()));
    }

    private static List<Ray> rays(Placement user) {
        return ((UmaLink) user.own().link()).rays();
    }

    /** Weighted by the rays' powers. */
    private static double deviation(List<Ray> rays, ToDoubleFunction<Ray> value) {
        double power = rays.stream().mapToDouble(Ray::power).sum();
        double mean = rays.stream()
                        .mapToDouble(ray -> ray.power() * value.applyAsDouble(ray))
                        .sum()
                / power;
        return Math.sqrt(rays.stream()
                        .mapToDouble(ray -> ray.power() * square(value.applyAsDouble(ray) - mean))
                        .sum()
                / power);
    }

    /** The least deviation over all places at which to cut the circle. Each cut moves one more ray on by a turn. */
    private static Metric spread(String name, ToDoubleFunction<Ray> angleRad) {
        ToDoubleFunction<Ray> wrapped =
                ray -> Math.IEEEremainder(StrictMath.toDegrees(angleRad.applyAsDouble(ray)), 360);
        return new Metric(name + " (degrees)", false, user -> {
            List<Ray> rays = rays(user).stream()
                    .sorted(Comparator.comparingDouble(wrapped))
                    .toList();
            double power = rays.stream().mapToDouble(Ray::power).sum();
            double first = rays.stream()
                    .mapToDouble(ray -> ray.power() * wrapped.applyAsDouble(ray))
                    .sum();
            double second = rays.stream()
                    .mapToDouble(ray -> ray.power() * square(wrapped.applyAsDouble(ray)))
                    .sum();
            double least = Double.POSITIVE_INFINITY;
            for (Ray ray : rays) {
                least = Math.min(least, second / power - square(first / power));
                first += ray.power() * 360;
                second += ray.power() * (square(wrapped.applyAsDouble(ray) + 360) - square(wrapped.applyAsDouble(ray)));
            }
            return Math.sqrt(least);
        });
    }

    /** Of the mean of H H^H over the resource block, with the antennas' gains but no path loss. */
    private static double[] eigenvaluesDb(Placement user) {
        UmaLink link = (UmaLink) user.own().link();
        Response h = new Response(12, 2, 4);
        link.fading(Kernels.fastest()).evaluate(0, h);
        ZMatrixRMaj sum = new ZMatrixRMaj(2, 2);
        for (int sample = 0; sample < h.samples(); sample++) {
            ZMatrixRMaj one = InstantFeedback.matrix(h, sample);
            CommonOps_ZDRM.multAddTransB(link.antennaGain() / h.samples(), 0, one, one, sum);
        }
        double middle = (sum.getReal(0, 0) + sum.getReal(1, 1)) / 2;
        double apart =
                Math.sqrt(square(sum.getReal(0, 0) - middle) + square(sum.getReal(0, 1)) + square(sum.getImag(0, 1)));
        return new double[] {Logs.toDb(middle + apart), Logs.toDb(middle - apart)};
    }

    private static double square(double value) {
        return value * value;
    }
}
