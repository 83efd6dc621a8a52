package csiloop.air;

import csiloop.channel.Fading;
import csiloop.link.CqiTable;
import csiloop.link.EffectiveSinr;
import csiloop.link.Harq;
import csiloop.link.Lmmse;
import csiloop.link.LteFormat;
import csiloop.link.LteFormats;
import csiloop.link.Observation;
import csiloop.link.Payloads;
import csiloop.math.Draws;
import csiloop.math.FloatMatrix;
import csiloop.math.Kernels;
import csiloop.math.Logs;
import csiloop.math.Matrices;
import csiloop.math.RandomKey;
import csiloop.radio.Band;
import csiloop.radio.Carrier;
import csiloop.radio.Grid;
import csiloop.radio.Response;
import csiloop.v1.Allocation;
import csiloop.v1.MeasurementTruth;
import csiloop.v1.Outcome;
import csiloop.v1.PrecoderTruth;
import csiloop.v1.Telemetry;
import csiloop.v1.TransportBlock;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.ejml.data.ZMatrixRMaj;

/** One UE's true channel in one drop: what the UE measures of it, and which blocks get through. One thread owns it. */
public final class UeAir {
    /** Ground truth is sampled on one subband in this many, since its eigenvectors cost more than the rest of the loop. */
    private static final int PROBE_SPACING = 10;

    /** A block's SINRs by sample and layer, summed over its transmissions so far: Chase combining. */
    private record SoftBuffer(double[] sinr, int firstSubframe) {}

    private record BlockId(int process, int firstLayer) {}

    private UeRadio ue;
    private final Grid grid;
    private final CqiTable cqiTable;
    private final LteFormats lteFormats;
    private final RandomKey key;
    private final Fading fading;
    private final Optional<Neighbours> neighbours;

    private final Response truth;
    private final Response estimate;
    private final Lmmse receiver = new Lmmse();
    private final Map<BlockId, SoftBuffer> softBuffers = new HashMap<>();
    private int truthSubframe = -1;

    public UeAir(
            UeRadio ue,
            Optional<Neighbours> neighbours,
            Carrier carrier,
            int ports,
            CqiTable cqiTable,
            RandomKey key,
            Kernels kernels) {
        this.neighbours = neighbours;
        this.ue = ue;
        grid = carrier.grid();
        lteFormats = new LteFormats(carrier, cqiTable);
        this.cqiTable = cqiTable;
        this.key = key;
        fading = ue.fading(key, kernels);

        truth = new Response(grid.samples(), ue.antennas(), ports);
        estimate = ue.estimationErrorDb().isPresent() ? new Response(grid.samples(), ue.antennas(), ports) : truth;
    }

    /** Takes up a live change. */
    public void followSnr(Stepwise<Double> snrDb) {
        ue = new UeRadio(ue.id(), ue.cell(), ue.antennas(), ue.channel(), snrDb, ue.estimationErrorDb());
    }

    /** The UE's measurement of a subframe. The truth behind it goes to {@code telemetry}. */
    public Observation observe(int subframe, Telemetry.Builder telemetry) {
        float noise = meanNoise(subframe);
        Observation exact = new Observation(subframe, truthAt(subframe), noise);
        MeasurementTruth.Builder measurement =
                MeasurementTruth.newBuilder().setUe(ue.id()).setSnr(truth.meanPower() / noise);
        int subbands = grid.subbands().size();
        int first = key.draws("probe", ue.id(), subframe).below(subbands);
        for (int step = 0; step < subbands; step += PROBE_SPACING) {
            measurement.addProbes(
                    Payloads.samples(ue.id(), exact, grid.subbands().get((first + step) % subbands)));
        }
        telemetry.addMeasurements(measurement);
        return observe(subframe);
    }

    /** The same with no telemetry. It is the same however often it is asked for. */
    public Observation observe(int subframe) {
        float noise = meanNoise(subframe);
        truthAt(subframe);
        ue.estimationErrorDb().ifPresent(errorDb -> addEstimationError(subframe, noise * Logs.fromDb(errorDb)));
        return new Observation(subframe, estimate, noise);
    }

    /** Whether {@link #decode} can take the blocks of this allocation, which may have come from anyone's BS. */
    public boolean fits(int subframe, Allocation allocation) {
        int rank = allocation.getRank();
        boolean fits = allocation.getCell() == ue.cell();
        for (TransportBlock block : allocation.getBlocksList()) {
            SoftBuffer earlier = softBuffers.get(new BlockId(Harq.process(subframe), block.getFirstLayer()));
            fits &= block.getMcs() >= 1
                    && block.getMcs() <= CqiTable.LEVELS
                    && block.getFirstLayer() >= 0
                    && block.getLayers() > 0
                    && block.getLayers() <= rank - block.getFirstLayer()
                    && (!block.hasLteMcs()
                            || lteFormat(block, Payloads.sampleCount(allocation))
                                    .isPresent())
                    && (block.getRetransmission() == 0
                            || (earlier != null
                                    && earlier.sinr.length == Payloads.sampleCount(allocation) * block.getLayers()));
        }
        return fits;
    }

    /**
     * Receives an allocation on the true channel, with the precoders that it was really sent with. The receiver knows the
     * layers of its own cell's other UEs, and takes the other cells for white noise.
     *
     * @param beams all that is on the air, this allocation included
     */
    public List<Outcome> decode(int subframe, Allocation allocation, Beams beams, Telemetry.Builder telemetry) {
        Response h = truthAt(subframe);
        int rank = allocation.getRank();
        int[] samples = Payloads.samplesOf(allocation);
        double[] noise = noise(subframe, samples, beams);
        Band probe = grid.subbands().get(subframe % grid.subbands().size());
        List<ZMatrixRMaj> probed = new ArrayList<>();
        double[] sinr = new double[samples.length * rank];
        for (int i = 0; i < samples.length; i++) {
            List<ZMatrixRMaj> layers = new ArrayList<>();
            for (Beams.Beam beam : beams.at(ue.cell(), samples[i])) {
                layers.add(beam.ue() == ue.id() ? 0 : layers.size(), beam.w());
            }
            ZMatrixRMaj w = layers.size() == 1 ? layers.get(0) : Matrices.sideBySide(layers);
            double[] all = new double[w.numCols];
            receiver.sinr(h, samples[i], w, noise[i], all, 0);
            System.arraycopy(all, 0, sinr, i * rank, rank);
            if (samples[i] >= probe.first() && samples[i] < probe.end()) {
                probed.add(layers.get(0));
            }
        }
        if (!probed.isEmpty()) {
            double sgcs = PrecoderFit.sgcs(h.stacked(probe), probed);
            telemetry.addPrecoders(PrecoderTruth.newBuilder().setUe(ue.id()).setSgcs(sgcs));
        }
        List<Outcome> outcomes = new ArrayList<>();
        for (TransportBlock block : allocation.getBlocksList()) {
            outcomes.add(Outcome.newBuilder()
                    .setUe(ue.id())
                    .setBlock(outcomes.size())
                    .setDecoded(decodes(subframe, block, sinr, rank))
                    .build());
        }
        return outcomes;
    }

    private boolean decodes(int subframe, TransportBlock block, double[] sinr, int rank) {
        BlockId id = new BlockId(Harq.process(subframe), block.getFirstLayer());
        int layers = block.getLayers();
        SoftBuffer buffer = softBuffers.remove(id);
        if (buffer == null || block.getRetransmission() == 0) {
            buffer = new SoftBuffer(new double[sinr.length / rank * layers], subframe);
        }
        for (int i = 0; i < buffer.sinr.length; i++) {
            buffer.sinr[i] += sinr[i / layers * rank + block.getFirstLayer() + i % layers];
        }
        // One draw serves all transmissions of a block, so that the chance of having failed so far is the error rate at
        // the combined SINR, and not a product of several.
        double draw = key.draws("decode-" + block.getFirstLayer(), ue.id(), buffer.firstSubframe)
                .uniform();
        EffectiveSinr combined = EffectiveSinr.of(buffer.sinr);
        double errorRate = block.hasLteMcs()
                ? lteFormat(block, sinr.length / rank).orElseThrow().blockErrorRate(combined)
                : cqiTable.blockErrorRate(block.getMcs(), combined);
        boolean decoded = draw >= errorRate;
        if (!decoded) {
            softBuffers.put(id, buffer);
        }
        return decoded;
    }

    /** Empty if the tables have no such block. */
    private Optional<LteFormat> lteFormat(TransportBlock block, int samples) {
        return lteFormats.on(samples, block.getLayers()).stream()
                .filter(format -> format.mcs() == block.getLteMcs() && format.bits() == block.getBits())
                .findFirst();
    }

    private float meanNoise(int subframe) {
        return neighbours.isPresent() ? (float) neighbours.get().meanNoise() : ue.noise(subframe);
    }

    private double[] noise(int subframe, int[] samples, Beams beams) {
        if (neighbours.isPresent()) {
            return neighbours.get().noise(subframe, samples, beams);
        }
        double[] noise = new double[samples.length];
        Arrays.fill(noise, ue.noise(subframe));
        return noise;
    }

    private Response truthAt(int subframe) {
        if (subframe != truthSubframe) {
            fading.evaluate(subframe, truth);
            truthSubframe = subframe;
        }
        return truth;
    }

    private void addEstimationError(int subframe, double variance) {
        Draws draws = key.draws("estimation-error", ue.id(), subframe);
        double deviation = Math.sqrt(variance / 2);
        FloatMatrix exact = truth.values();
        for (int sample = 0; sample < exact.rows(); sample++) {
            for (int pair = 0; pair < exact.columns(); pair++) {
                int at = exact.index(sample, pair);
                double re = exact.re()[at] + deviation * draws.normal();
                estimate.values().set(sample, pair, re, exact.im()[at] + deviation * draws.normal());
            }
        }
    }
}
