package csiloop.lab.conform.statistics;

import csiloop.channel.Fading;
import csiloop.channel.fading.BeamSteering;
import csiloop.codebook.Codebook;
import csiloop.lab.conform.rig.TestedNode;
import csiloop.lab.conform.rig.Trial;
import csiloop.lab.conform.ue.DecodedReport;
import csiloop.lab.conform.ue.SessionWithUe;
import csiloop.link.CodewordLayers;
import csiloop.link.Lmmse;
import csiloop.link.Observation;
import csiloop.math.FloatMatrix;
import csiloop.math.Kernels;
import csiloop.math.Logs;
import csiloop.radio.Band;
import csiloop.radio.Grid;
import csiloop.radio.Response;
import csiloop.scenario.Deployment;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.Complex_F64;
import org.ejml.data.ZMatrixRMaj;

/** The channel of a statistical test: a scenario's fading, with a fixed gain on each antenna pair and frequency sample. */
final class TestChannel {
    /** Leaves time for the first reports of every mode, so that all ways of sending have the same subframes. */
    private static final int FIRST_SUBFRAME = 40;

    /** A complex gain. */
    @FunctionalInterface
    interface Shape {
        Shape PLAIN = (sample, offsetHz, antenna, port) -> new Complex_F64(1, 0);

        /** Stands in for one antenna: with H = [sqrt(2) h, 0], every rank-1 precoder of two ports gives h. */
        Shape ONE_PORT = (sample, offsetHz, antenna, port) -> new Complex_F64(port == 0 ? Math.sqrt(2) : 0, 0);

        /** The static matrix of two ports, whose rows are [1, j] and [1, -j] in turn. */
        Shape STATIC = (sample, offsetHz, antenna, port) -> new Complex_F64(1 - port, antenna % 2 == 0 ? port : -port);

        Complex_F64 gain(int sample, double offsetHz, int antenna, int port);
    }

    private final Trial trial;
    private final DataTiming timing;
    private final Shape shape;
    private final Fading fading;
    private final Response h;

    /** By sample and then antenna pair. It is empty if all are 1. */
    private final Complex_F64[] gains;

    private final Lmmse receiver = new Lmmse();
    private int evaluated = -1;

    /** On LTE's carrier of 10 MHz. */
    TestChannel(String keys, Shape shape) {
        this(Trial.of("duration=10s; carrier.bandwidth=10MHz;" + keys), DataTiming.LTE, shape);
    }

    TestChannel(Trial trial, DataTiming timing, Shape shape) {
        this(trial, timing, shape, fading(trial, 0));
    }

    private TestChannel(Trial trial, DataTiming timing, Shape shape, Fading fading) {
        this.trial = trial;
        this.timing = timing;
        this.shape = shape;
        this.fading = fading;
        int ports = trial.configuration().getPorts();
        Grid grid = trial.grid();
        h = new Response(grid.samples(), trial.configuration().getUes(0).getAntennas(), ports);
        int pairs = h.rx() * ports;
        gains = new Complex_F64[shape.equals(Shape.PLAIN) ? 0 : grid.samples() * pairs];
        Arrays.setAll(gains, i -> shape.gain(i / pairs, grid.offsetHz(i / pairs), i % pairs / ports, i % ports));
    }

    private static Fading fading(Trial trial, int drop) {
        Deployment deployment = trial.plan().scenario().deployment();
        return deployment.ues().get(0).fading(deployment.key(drop), Kernels.fastest());
    }

    /**
     * The channel of the Type II tests in TS 38.101-4: this steered one and an independent one share the power. The second is
     * steered once more, so that its angles grow twice as fast.
     */
    TestChannel withSecondCluster(int rows) {
        Fading second = new BeamSteering(
                        (key, link, kernels) -> fading(trial, 1), h.rx(), h.tx(), rows, trial.numerology())
                .link(trial.plan().scenario().deployment().key(2), 0, Kernels.fastest());
        Response scratch = new Response(h.samples(), h.rx(), h.tx());
        double scale = Math.sqrt(0.5);
        return new TestChannel(trial, timing, shape, (subframe, out) -> {
            fading.evaluate(subframe, out);
            second.evaluate(subframe, scratch);
            FloatMatrix sum = out.values();
            FloatMatrix added = scratch.values();
            for (int sample = 0; sample < sum.rows(); sample++) {
                for (int pair = 0; pair < sum.columns(); pair++) {
                    int at = sum.index(sample, pair);
                    sum.set(
                            sample,
                            pair,
                            scale * (sum.re()[at] + added.re()[at]),
                            scale * (sum.im()[at] + added.im()[at]));
                }
            }
        });
    }

    Trial trial() {
        return trial;
    }

    DataTiming timing() {
        return timing;
    }

    /** Those that count, in their order. */
    int[] dataSubframes() {
        return IntStream.range(FIRST_SUBFRAME, trial.subframes())
                .filter(timing.carriesData())
                .toArray();
    }

    Codebook codebook() {
        return codebook(trial);
    }

    static Codebook codebook(Trial trial) {
        return (Codebook) trial.schemes(0).schemes().get(0).context().precoders();
    }

    Band whole() {
        return new Band(0, h.samples());
    }

    /** The subbands of full size, which are all but the last. */
    List<Band> fullSubbands() {
        return trial.grid().subbands().subList(0, trial.grid().subbands().size() - 1);
    }

    /** One session with the UE. */
    ReportSeries record(TestedNode node, double snrDb) {
        float noise = (float) Logs.fromDb(-snrDb);
        List<DecodedReport> reports = SessionWithUe.run(
                node, trial, (same, ue, drop, subframe) -> new Observation(subframe, at(subframe), noise));
        return new ReportSeries(this, noise, reports);
    }

    /** The linear SINRs of some layers on a band, by sample and then layer. There is a precoder for each sample of the grid. */
    double[] sinr(int subframe, List<ZMatrixRMaj> precoders, CodewordLayers layers, Band band, double noise) {
        double[] all = new double[precoders.get(0).numCols];
        double[] sinr = new double[band.samples() * layers.count()];
        for (int i = 0; i < band.samples(); i++) {
            receiver.sinr(at(subframe), band.first() + i, precoders.get(band.first() + i), noise, all, 0);
            System.arraycopy(all, layers.first(), sinr, i * layers.count(), layers.count());
        }
        return sinr;
    }

    private Response at(int subframe) {
        if (subframe != evaluated) {
            evaluated = subframe;
            fading.evaluate(subframe, h);
            FloatMatrix values = h.values();
            for (int sample = 0; gains.length > 0 && sample < h.samples(); sample++) {
                for (int pair = 0; pair < values.columns(); pair++) {
                    Complex_F64 gain = gains[sample * values.columns() + pair];
                    double re = values.re()[values.index(sample, pair)];
                    double im = values.im()[values.index(sample, pair)];
                    values.set(
                            sample, pair, re * gain.real - im * gain.imaginary, re * gain.imaginary + im * gain.real);
                }
            }
        }
        return h;
    }
}
