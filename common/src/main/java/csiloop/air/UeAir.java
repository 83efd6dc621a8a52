package csiloop.air;

import csiloop.channel.Fading;
import csiloop.link.CqiTable;
import csiloop.link.EffectiveSinr;
import csiloop.link.Harq;
import csiloop.link.Lmmse;
import csiloop.link.Observation;
import csiloop.link.Payloads;
import csiloop.math.Draws;
import csiloop.math.FloatMatrix;
import csiloop.math.Kernels;
import csiloop.math.Logs;
import csiloop.math.RandomKey;
import csiloop.radio.Band;
import csiloop.radio.Grid;
import csiloop.radio.Response;
import csiloop.v1.Allocation;
import csiloop.v1.MeasurementTruth;
import csiloop.v1.Outcome;
import csiloop.v1.PrecodedSpan;
import csiloop.v1.PrecoderTruth;
import csiloop.v1.Telemetry;
import csiloop.v1.TransportBlock;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.ejml.data.ZMatrixRMaj;

/** One UE's true channel in one drop: what the UE measures of it, and which blocks get through. One thread owns it. */
public final class UeAir {
    /** Ground truth is sampled on one subband in this many, since its eigenvectors cost more than the rest of the loop. */
    private static final int PROBE_SPACING = 10;

    /** A block's SINRs by sample and layer, summed over its transmissions so far: Chase combining. */
    private record SoftBuffer(double[] sinr, int firstSubframe) {}

    private record BlockId(int process, int firstLayer) {}

    private final UeRadio ue;
    private final Grid grid;
    private final CqiTable cqiTable;
    private final RandomKey key;
    private final Fading fading;

    private final Response truth;
    private final Response estimate;
    private final Lmmse receiver = new Lmmse();
    private final Map<BlockId, SoftBuffer> softBuffers = new HashMap<>();
    private int truthSubframe = -1;

    public UeAir(UeRadio ue, Grid grid, int ports, CqiTable cqiTable, RandomKey key, Kernels kernels) {
        this.ue = ue;
        this.grid = grid;
        this.cqiTable = cqiTable;
        this.key = key;
        fading = ue.fading(key, kernels);

        truth = new Response(grid.samples(), ue.antennas(), ports);
        estimate = ue.estimationErrorDb().isPresent() ? new Response(grid.samples(), ue.antennas(), ports) : truth;
    }

    /** The UE's measurement of a subframe. The truth behind it goes to {@code telemetry}. */
    public Observation observe(int subframe, Telemetry.Builder telemetry) {
        float noise = ue.noise(subframe);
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
        float noise = ue.noise(subframe);
        truthAt(subframe);
        ue.estimationErrorDb().ifPresent(errorDb -> addEstimationError(subframe, noise * Logs.fromDb(errorDb)));
        return new Observation(subframe, estimate, noise);
    }

    /** Whether {@link #decode} can take this allocation, which may have come from anyone's BS. */
    public boolean fits(int subframe, Allocation allocation) {
        int rank = allocation.getRank();
        boolean fits = rank >= 1 && rank <= truth.tx() && allocation.getSpansCount() > 0;
        int end = 0;
        for (PrecodedSpan span : allocation.getSpansList()) {
            fits &= span.getFirstSample() >= end
                    && span.getSamples() > 0
                    && span.getSamples() <= grid.samples() - span.getFirstSample()
                    && span.getPrecoderCount() == 2 * truth.tx() * rank;
            end = span.getFirstSample() + span.getSamples();
        }
        for (TransportBlock block : allocation.getBlocksList()) {
            SoftBuffer earlier = softBuffers.get(new BlockId(Harq.process(subframe), block.getFirstLayer()));
            fits &= block.getMcs() >= 1
                    && block.getMcs() <= CqiTable.LEVELS
                    && block.getFirstLayer() >= 0
                    && block.getLayers() > 0
                    && block.getLayers() <= rank - block.getFirstLayer()
                    && (block.getRetransmission() == 0
                            || (earlier != null
                                    && earlier.sinr.length == Payloads.sampleCount(allocation) * block.getLayers()));
        }
        return fits;
    }

    /** Receives an allocation on the true channel, with the precoders that it was really sent with. */
    public List<Outcome> decode(int subframe, Allocation allocation, Telemetry.Builder telemetry) {
        Response h = truthAt(subframe);
        float noise = ue.noise(subframe);
        int rank = allocation.getRank();
        Band probe = grid.subbands().get(subframe % grid.subbands().size());
        List<ZMatrixRMaj> probed = new ArrayList<>();
        double[] sinr = new double[Payloads.sampleCount(allocation) * rank];
        int offset = 0;
        for (PrecodedSpan span : allocation.getSpansList()) {
            ZMatrixRMaj w = Payloads.precoder(span, rank);
            Band band = Payloads.band(span);
            for (int sample = band.first(); sample < band.end(); sample++, offset += rank) {
                receiver.sinr(h, sample, w, noise, sinr, offset);
                if (sample >= probe.first() && sample < probe.end()) {
                    probed.add(w);
                }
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
        boolean decoded = draw >= cqiTable.blockErrorRate(block.getMcs(), EffectiveSinr.dbOf(buffer.sinr));
        if (!decoded) {
            softBuffers.put(id, buffer);
        }
        return decoded;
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
