package csiloop.air;

import csiloop.channel.Fading;
import csiloop.link.BlockFormat;
import csiloop.link.BlockFormats;
import csiloop.link.BlockKind;
import csiloop.link.CqiTable;
import csiloop.link.EffectiveSinr;
import csiloop.link.Harq;
import csiloop.link.Lmmse;
import csiloop.link.NrTables;
import csiloop.link.Observation;
import csiloop.link.Payloads;
import csiloop.math.Draws;
import csiloop.math.FloatMatrix;
import csiloop.math.Kernels;
import csiloop.math.Logs;
import csiloop.math.RandomKey;
import csiloop.radio.Band;
import csiloop.radio.Carrier;
import csiloop.radio.Grid;
import csiloop.radio.Response;
import csiloop.settings.Numerology;
import csiloop.v1.Allocation;
import csiloop.v1.MeasurementTruth;
import csiloop.v1.Outcome;
import csiloop.v1.PrecodedSpan;
import csiloop.v1.PrecoderTruth;
import csiloop.v1.TransportBlock;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.ejml.data.ZMatrixRMaj;

/** One UE's true channel in one drop: what the UE measures of it, and which blocks get through. One thread owns it. */
public final class UeAir {
    /** Ground truth is sampled on one subband in this many, since its eigenvectors cost more than the rest of the loop. */
    private static final int PROBE_SPACING = 10;

    /** With more UEs, a random share of the reports is probed, so that there are as many probes as with this many. */
    private static final int PROBED_UES = 10;

    /** A block's SINRs by sample and layer, summed over its transmissions so far: Chase combining. */
    private record SoftBuffer(double[] sinr, int firstSubframe) {}

    private record BlockId(int process, int firstLayer) {}

    private UeRadio ue;
    private final double probedShare;
    private final Grid grid;
    private final Numerology numerology;
    private final Map<BlockKind, BlockFormats> formats = new EnumMap<>(BlockKind.class);
    private final Function<BlockKind, BlockFormats> newFormats;
    private final RandomKey key;
    private final Fading fading;
    private final Optional<Neighbours> neighbours;

    private final Response truth;
    private final Response estimate;
    private final Lmmse receiver = new Lmmse();
    private final Map<BlockId, SoftBuffer> softBuffers = new HashMap<>();
    private final Kernels kernels;
    private FloatMatrix received = FloatMatrix.zeros(0, 0);
    private int truthSubframe = -1;

    /** {@code uesInRun} decides how many of its reports are probed. */
    public UeAir(
            UeRadio ue,
            int uesInRun,
            Optional<Neighbours> neighbours,
            Carrier carrier,
            int ports,
            CqiTable cqiTable,
            RandomKey key,
            Kernels kernels) {
        this.neighbours = neighbours;
        probedShare = (double) PROBED_UES / uesInRun;
        this.ue = ue;
        grid = carrier.grid();
        numerology = carrier.numerology();
        newFormats = kind -> BlockFormats.of(kind, carrier, cqiTable);
        this.key = key;
        this.kernels = kernels;
        fading = ue.fading(key, kernels);

        truth = new Response(grid.samples(), ue.antennas(), ports);
        estimate = ue.estimationErrorDb().isPresent() ? new Response(grid.samples(), ue.antennas(), ports) : truth;
    }

    /** Takes up a live change. */
    public void followSnr(Stepwise<Double> snrDb) {
        ue = new UeRadio(ue.id(), ue.cell(), ue.antennas(), ue.channel(), snrDb, ue.estimationErrorDb());
    }

    /** The truth behind the UE's measurement of a subframe, for the record. */
    public MeasurementTruth truthOfMeasurement(int subframe) {
        float noise = meanNoise(subframe);
        Observation exact = new Observation(subframe, truthAt(subframe), noise);
        MeasurementTruth.Builder measurement =
                MeasurementTruth.newBuilder().setUe(ue.id()).setSnr(truth.meanPower() / noise);
        int subbands = grid.subbands().size();
        Draws draws = key.draws("probe", ue.id(), subframe);
        int first = draws.below(subbands);
        boolean probed = draws.chance(probedShare);
        for (int step = 0; probed && step < subbands; step += PROBE_SPACING) {
            measurement.addProbes(
                    Payloads.samples(ue.id(), exact, grid.subbands().get((first + step) % subbands)));
        }
        return measurement.build();
    }

    /** The UE's measurement of a subframe. It is the same however often it is asked for. */
    public Observation observe(int subframe) {
        float noise = meanNoise(subframe);
        truthAt(subframe);
        ue.estimationErrorDb().ifPresent(errorDb -> addEstimationError(subframe, noise * Logs.fromDb(errorDb)));
        return new Observation(subframe, estimate, noise);
    }

    /** Whether {@link #decode} can take the blocks of this allocation, which may have come from anyone's BS. */
    public boolean fits(int subframe, Allocation allocation) {
        int rank = allocation.getRank();
        int process = Harq.process(allocation, subframe);
        boolean fits = allocation.getCell() == ue.cell() && process >= 0 && process < Harq.MAX_PROCESSES;
        for (TransportBlock block : allocation.getBlocksList()) {
            SoftBuffer earlier = softBuffers.get(new BlockId(process, block.getFirstLayer()));
            fits &= block.getMcs() >= 1
                    && block.getMcs() <= CqiTable.LEVELS
                    && block.hasNrMcs() == numerology.isNr()
                    && block.getSymbols() <= NrTables.pdschSymbols(numerology, subframe)
                    && block.getFirstLayer() >= 0
                    && block.getLayers() > 0
                    && block.getLayers() <= rank - block.getFirstLayer()
                    && format(block, Payloads.sampleCount(allocation)).isPresent()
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
    public List<Outcome> decode(int subframe, Allocation allocation, Beams beams) {
        int rank = allocation.getRank();
        List<Band> bands = Payloads.bandsOf(allocation);
        int[] samples = Band.samplesOf(bands);
        Response h;
        double[] noise;
        if (neighbours.isPresent()) {
            h = beams.scratch(truth.rx(), truth.tx());
            noise = neighbours.get().noise(subframe, bands, beams, h);
            fading.evaluateRoughly(subframe, bands, h);
        } else {
            h = truthAt(subframe);
            noise = new double[samples.length];
            Arrays.fill(noise, ue.noise(subframe));
        }
        double[] sinr = new double[samples.length * rank];
        for (int i = 0; i < samples.length; i++) {
            SampleLayers sent = beams.at(ue.cell(), samples[i]);
            FloatMatrix w = sent.layers();
            if (received.columns() < w.columns()) {
                received = FloatMatrix.zeros(ue.antennas(), FloatMatrix.padded(w.columns()));
            }
            kernels.multiply(h.at(samples[i]), w, received);
            receiver.sinr(received, w.columns(), noise[i], sent.firstLayerOf(ue.id()), rank, sinr, i * rank);
        }
        List<Outcome> outcomes = new ArrayList<>();
        for (TransportBlock block : allocation.getBlocksList()) {
            outcomes.add(Outcome.newBuilder()
                    .setUe(ue.id())
                    .setBlock(outcomes.size())
                    .setDecoded(decodes(subframe, Harq.process(allocation, subframe), block, sinr, rank))
                    .build());
        }
        return outcomes;
    }

    /** How well the precoders that lie in one subband suit the channel there, for the record. Not every allocation is probed. */
    public Optional<PrecoderTruth> truthOfPrecoders(int subframe, Allocation allocation) {
        if (neighbours.isPresent()
                && !key.draws("probe-of-use", ue.id(), subframe).chance(probedShare)) {
            return Optional.empty();
        }
        Band subband = grid.subbands().get(subframe % grid.subbands().size());
        List<ZMatrixRMaj> used = new ArrayList<>();
        for (PrecodedSpan span : allocation.getSpansList()) {
            int samples = Math.min(subband.end(), span.getFirstSample() + span.getSamples())
                    - Math.max(subband.first(), span.getFirstSample());
            if (samples > 0) {
                used.addAll(Collections.nCopies(samples, Payloads.precoder(span, allocation.getRank())));
            }
        }
        return used.isEmpty()
                ? Optional.empty()
                : Optional.of(PrecoderTruth.newBuilder()
                        .setUe(ue.id())
                        .setSgcs(PrecoderFit.sgcs(truthAt(subframe).stacked(subband), used))
                        .build());
    }

    private boolean decodes(int subframe, int process, TransportBlock block, double[] sinr, int rank) {
        BlockId id = new BlockId(process, block.getFirstLayer());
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
        double errorRate =
                format(block, sinr.length / rank).orElseThrow().blockErrorRate(EffectiveSinr.of(buffer.sinr));
        boolean decoded = draw >= errorRate;
        if (!decoded) {
            softBuffers.put(id, buffer);
        }
        return decoded;
    }

    private Optional<BlockFormat> format(TransportBlock block, int samples) {
        return formats.computeIfAbsent(BlockFormats.kindOf(block), newFormats).find(block, samples);
    }

    private float meanNoise(int subframe) {
        return neighbours.isPresent() ? (float) neighbours.get().meanNoise() : ue.noise(subframe);
    }

    private Response truthAt(int subframe) {
        if (subframe != truthSubframe && neighbours.isPresent()) {
            fading.evaluateRoughly(subframe, List.of(new Band(0, truth.samples())), truth);
        } else if (subframe != truthSubframe) {
            fading.evaluate(subframe, truth);
        }
        truthSubframe = subframe;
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
