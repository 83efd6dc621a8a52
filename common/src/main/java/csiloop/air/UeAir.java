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
import csiloop.prediction.Prediction;
import csiloop.radio.Band;
import csiloop.radio.Carrier;
import csiloop.radio.Grid;
import csiloop.radio.Response;
import csiloop.settings.Numerology;
import csiloop.v1.Allocation;
import csiloop.v1.Outcome;
import csiloop.v1.TransportBlock;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One UE's true channel in one drop: what the UE measures of it, and which blocks get through. One thread owns it. */
public final class UeAir {
    /** A block's SINRs by sample and layer, summed over its transmissions so far: Chase combining. */
    private record SoftBuffer(double[] sinr, int firstSubframe) {}

    private record BlockId(int process, int firstLayer) {}

    private static final ThreadLocal<Response> SCRATCH = ThreadLocal.withInitial(() -> new Response(1, 1, 1));

    private UeRadio ue;
    private final int uesInRun;
    private final Grid grid;
    private final List<Band> all;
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

    /** What its measurements of interference meet, and the last of them. */
    private @Nullable Beams onAir;

    private int noiseSubframe = -1;
    private float measuredNoise;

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
        this.uesInRun = uesInRun;
        this.ue = ue;
        grid = carrier.grid();
        all = List.of(new Band(0, grid.samples()));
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

    /** Takes all that was sent in the latest subframe that could carry blocks. Call it before a measurement. */
    public void hear(Beams beams) {
        onAir = beams;
        noiseSubframe = -1;
    }

    public Probes probes() {
        return new Probes(this, ue.id(), uesInRun, neighbours.isPresent(), grid, key, kernels);
    }

    /** The true channel. It is valid until the next call of any method. */
    Observation exact(int subframe) {
        return new Observation(subframe, truthAt(subframe), meanNoise(subframe));
    }

    /** The same on one band alone. It leaves what other methods have returned as it is. */
    Observation exact(int subframe, Band band) {
        return new Observation(subframe, truthOn(subframe, List.of(band)), meanNoise(subframe));
    }

    /** The same at a later subframe, with the noise of this one. */
    Observation foreseen(int subframe, int target, Band band) {
        float noise = measuredNoise(subframe);
        return new Observation(target, truthOn(target, List.of(band)), noise);
    }

    /** What the predictor {@code ideal} sees for a report. For a time from {@code endSubframe} on, it sees the last before that. */
    public List<Observation> future(int subframe, Prediction prediction, int endSubframe) {
        return prediction.targets(subframe).stream()
                .map(target -> {
                    int at = Math.min(target, endSubframe - 1);
                    Response h = new Response(truth.samples(), truth.rx(), truth.tx());
                    evaluate(at, all, h);
                    return new Observation(at, h, measuredNoise(subframe));
                })
                .toList();
    }

    /** The UE's measurement of a subframe. It is the same however often it is asked for. */
    public Observation observe(int subframe) {
        float noise = measuredNoise(subframe);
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
     * layers of its own cell's other UEs. It takes the other cells for white noise, or rejects them by their covariance.
     *
     * @param beams all that is on the air, this allocation included
     */
    public List<Outcome> decode(int subframe, Allocation allocation, Beams beams) {
        int rank = allocation.getRank();
        List<Band> bands = Payloads.bandsOf(allocation);
        int[] samples = Band.samplesOf(bands);
        Response h;
        double[] noise = new double[samples.length];
        Covariance[] covariances = {};
        if (neighbours.isPresent()) {
            h = scratch();
            if (neighbours.get().receiver().rejects()) {
                covariances = neighbours.get().covariances(subframe, bands, beams, h);
                Arrays.fill(noise, 1);
            } else {
                noise = neighbours.get().noise(subframe, bands, beams, h);
            }
            fading.evaluateRoughly(subframe, bands, h);
        } else {
            h = truthOn(subframe, bands);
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
            if (covariances.length > 0) {
                covariances[i].whiten(received, w.columns());
            }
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

    /** Interference is measured in the middle of each subband. */
    private float measuredNoise(int subframe) {
        if (onAir == null
                || neighbours.isEmpty()
                || !neighbours.get().receiver().measures()) {
            return meanNoise(subframe);
        }
        if (subframe != noiseSubframe) {
            List<Band> middles = grid.subbands().stream()
                    .map(subband -> subband.first() + subband.samples() / 2)
                    .map(sample -> new Band(sample, sample + 1))
                    .toList();
            measuredNoise = (float) neighbours.get().measure(subframe, middles, onAir, scratch());
            noiseSubframe = subframe;
        }
        return measuredNoise;
    }

    private float meanNoise(int subframe) {
        return neighbours.isPresent() ? (float) neighbours.get().meanNoise() : ue.noise(subframe);
    }

    private Response truthAt(int subframe) {
        if (subframe != truthSubframe) {
            evaluate(subframe, all, truth);
        }
        truthSubframe = subframe;
        return truth;
    }

    /** Only these bands are right, and only until the thread next uses its scratch. */
    private Response truthOn(int subframe, List<Band> bands) {
        if (subframe == truthSubframe) {
            return truth;
        }
        Response h = scratch();
        evaluate(subframe, bands, h);
        return h;
    }

    /** Room for any link's channel. The UEs of a thread share it, which keeps it in the processor's cache. */
    private Response scratch() {
        Response h = SCRATCH.get();
        if (h.samples() != truth.samples() || h.rx() != truth.rx() || h.tx() != truth.tx()) {
            h = new Response(truth.samples(), truth.rx(), truth.tx());
            SCRATCH.set(h);
        }
        return h;
    }

    private void evaluate(int subframe, List<Band> bands, Response out) {
        if (neighbours.isPresent()) {
            fading.evaluateRoughly(subframe, bands, out);
        } else {
            fading.evaluate(subframe, bands, out);
        }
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
