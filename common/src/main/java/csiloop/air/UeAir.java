package csiloop.air;

import csiloop.channel.Fading;
import csiloop.link.BlockFormat;
import csiloop.link.BlockFormats;
import csiloop.link.BlockKind;
import csiloop.link.CqiTable;
import csiloop.link.EffectiveSinr;
import csiloop.link.Harq;
import csiloop.link.NrTables;
import csiloop.link.Observation;
import csiloop.link.Payloads;
import csiloop.math.Draws;
import csiloop.math.FloatMatrix;
import csiloop.math.Kernels;
import csiloop.math.Logs;
import csiloop.math.RandomKey;
import csiloop.math.SharedScratch;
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
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One UE's true channel in one drop: what the UE measures of it, and which blocks get through. One thread owns it. */
public final class UeAir {
    /** A block's SINRs by sample and layer, summed over its transmissions so far: Chase combining. */
    private record SoftBuffer(double[] sinr, int firstSubframe) {}

    private record BlockId(int process, int firstLayer) {}

    /** By samples, receive antennas and ports. */
    private static final SharedScratch<List<Integer>, Reception> RECEPTIONS =
            new SharedScratch<>(shape -> new Reception(shape.get(0), shape.get(1), shape.get(2)));

    /** By a block's first layer. */
    private static final Map<Integer, String> DECODE_PURPOSES = new ConcurrentHashMap<>();

    private UeRadio ue;

    private final List<Band> all;

    /** Interference is measured in the middle of each subband. */
    private final List<Band> middles;

    private final Numerology numerology;
    private final Map<BlockKind, BlockFormats> formats = new EnumMap<>(BlockKind.class);
    private final Function<BlockKind, BlockFormats> newFormats;
    private final RandomKey key;
    private final Fading fading;
    private final Optional<Neighbours> neighbours;

    private final Response truth;
    private final Response estimate;
    private final Supplier<Reception> reception;
    private final Probes probes;
    private final Map<BlockId, SoftBuffer> softBuffers = new HashMap<>();
    private final Kernels kernels;

    private int truthSubframe = -1;

    /** What its measurements of interference meet, and the last of them. */
    private @Nullable Beams onAir;

    private int noiseSubframe = -1;
    private float measuredNoise;

    /** Without neighbours: the last SNR that was asked for, and its noise. */
    private double snrDb = Double.NaN;

    private float ownNoise;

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

        this.ue = ue;
        Grid grid = carrier.grid();
        all = List.of(new Band(0, grid.samples()));
        numerology = carrier.numerology();
        newFormats = kind -> BlockFormats.of(kind, carrier, cqiTable);
        this.key = key;
        this.kernels = kernels;
        fading = ue.fading(key, kernels);

        truth = new Response(grid.samples(), ue.antennas(), ports);
        estimate = ue.estimationErrorDb().isPresent() ? new Response(grid.samples(), ue.antennas(), ports) : truth;
        middles = grid.subbands().stream()
                .map(subband -> subband.first() + subband.samples() / 2)
                .map(sample -> new Band(sample, sample + 1))
                .toList();
        reception = RECEPTIONS.shaped(List.of(grid.samples(), ue.antennas(), ports));
        probes = new Probes(this, ue.id(), uesInRun, neighbours.isPresent(), grid, key, kernels);
    }

    /** Takes up a live change. */
    public void followSnr(Stepwise<Double> newSnrDb) {
        ue = new UeRadio(ue.id(), ue.cell(), ue.antennas(), ue.channel(), newSnrDb, ue.estimationErrorDb());
    }

    /** Takes all that was sent in the latest subframe that could carry blocks. Call it before a measurement. */
    public void hear(Beams beams) {
        onAir = beams;
        noiseSubframe = -1;
    }

    public Probes probes() {
        return probes;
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
        if (ue.estimationErrorDb().isPresent()) {
            addEstimationError(
                    subframe, noise * Logs.fromDb(ue.estimationErrorDb().getAsDouble()));
        }
        return new Observation(subframe, estimate, noise);
    }

    /** Whether {@link #decode} can take the blocks of this allocation, which may have come from anyone's BS. */
    public boolean fits(int subframe, Allocation allocation) {
        int rank = allocation.getRank();
        int process = Harq.process(allocation, subframe);
        boolean fits = allocation.getCell() == ue.cell() && process >= 0 && process < Harq.MAX_PROCESSES;
        for (int i = 0; i < allocation.getBlocksCount(); i++) {
            TransportBlock block = allocation.getBlocks(i);
            SoftBuffer earlier = earlier(process, block);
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
        Reception on = reception.get().on(allocation);
        double[] sinr = sinr(subframe, allocation.getRank(), beams, on);
        List<Outcome> outcomes = new ArrayList<>(allocation.getBlocksCount());
        for (int block = 0; block < allocation.getBlocksCount(); block++) {
            outcomes.add(Outcome.newBuilder()
                    .setUe(ue.id())
                    .setBlock(block)
                    .setDecoded(decodes(subframe, allocation, allocation.getBlocks(block), sinr, on))
                    .build());
        }
        return outcomes;
    }

    /** The SINRs of the UE's own layers, by sample and then by layer. */
    double[] sinr(int subframe, int rank, Beams beams, Reception on) {
        boolean rejects = neighbours.isPresent() && neighbours.get().receiver().rejects();
        if (rejects) {
            neighbours.get().findCovariances(subframe, beams, on);
        } else if (neighbours.isPresent()) {
            neighbours.get().findNoise(subframe, beams, on);
        } else {
            Arrays.fill(on.noise, 0, on.count, meanNoise(subframe));
        }
        Response h = truthOn(subframe, on.bands);
        double[] sinr = on.sinr(rank);
        FloatMatrix received = on.received(beams.mostLayers());
        for (int i = 0; i < on.count; i++) {
            SampleLayers sent = beams.at(ue.cell(), on.samples[i]);
            FloatMatrix w = sent.layers();
            kernels.multiply(h.at(on.samples[i]), w, received);
            if (rejects) {
                on.covariances[i].whiten(received, w.columns());
            }
            on.receiver.sinr(
                    received, w.columns(), rejects ? 1 : on.noise[i], sent.firstLayerOf(ue.id()), rank, sinr, i * rank);
        }
        return sinr;
    }

    private boolean decodes(int subframe, Allocation allocation, TransportBlock block, double[] sinr, Reception on) {
        int process = Harq.process(allocation, subframe);
        SoftBuffer earlier = earlier(process, block);
        EffectiveSinr combined = on.receiver.gathered();
        for (int sample = 0, i = 0; sample < on.count; sample++) {
            for (int at = sample * allocation.getRank() + block.getFirstLayer(), end = at + block.getLayers();
                    at < end;
                    at++, i++) {
                combined.add(earlier == null ? sinr[at] : earlier.sinr[i] + sinr[at]);
            }
        }
        // One draw serves all transmissions of a block, so that the chance of having failed so far is the error rate at
        // the combined SINR, and not a product of several.
        int firstSubframe = earlier == null ? subframe : earlier.firstSubframe;
        String purpose = DECODE_PURPOSES.computeIfAbsent(block.getFirstLayer(), layer -> "decode-" + layer);
        boolean decoded = key.draws(purpose, ue.id(), firstSubframe).uniform()
                >= format(block, on.count).orElseThrow().blockErrorRate(combined);
        if (!decoded) {
            softBuffers.put(
                    new BlockId(process, block.getFirstLayer()), new SoftBuffer(combined.toArray(), firstSubframe));
        } else if (!softBuffers.isEmpty()) {
            softBuffers.remove(new BlockId(process, block.getFirstLayer()));
        }
        return decoded;
    }

    /** What a retransmission is combined with. */
    private @Nullable SoftBuffer earlier(int process, TransportBlock block) {
        return block.getRetransmission() == 0 ? null : softBuffers.get(new BlockId(process, block.getFirstLayer()));
    }

    private Optional<BlockFormat> format(TransportBlock block, int samples) {
        return formats.computeIfAbsent(BlockFormats.kindOf(block), newFormats).find(block, samples);
    }

    private float measuredNoise(int subframe) {
        if (onAir == null
                || neighbours.isEmpty()
                || !neighbours.get().receiver().measures()) {
            return meanNoise(subframe);
        }
        if (subframe != noiseSubframe) {
            measuredNoise = (float)
                    neighbours.get().measure(subframe, onAir, reception.get().on(middles));

            noiseSubframe = subframe;
        }
        return measuredNoise;
    }

    private float meanNoise(int subframe) {
        if (neighbours.isPresent()) {
            return (float) neighbours.get().meanNoise();
        }
        if (ue.snrDb().at(subframe) != snrDb) {
            snrDb = ue.snrDb().at(subframe);
            ownNoise = ue.noise(subframe);
        }
        return ownNoise;
    }

    private Response truthAt(int subframe) {
        if (subframe != truthSubframe) {
            evaluate(subframe, all, truth);
        }
        truthSubframe = subframe;
        return truth;
    }

    /** Only these bands are right, and only until the thread next uses its {@link Reception}. */
    private Response truthOn(int subframe, List<Band> bands) {
        if (subframe == truthSubframe) {
            return truth;
        }
        Response h = reception.get().h;
        evaluate(subframe, bands, h);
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
