package csiloop.bs.cell;

import csiloop.link.BlockFormats;
import csiloop.link.BlockKind;
import csiloop.link.CodewordLayers;
import csiloop.link.EffectiveSinr;
import csiloop.link.NrTables;
import csiloop.math.Matrices;
import csiloop.math.RandomKey;
import csiloop.radio.Band;
import csiloop.radio.Carrier;
import csiloop.report.Csi;
import csiloop.v1.TransportBlock;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.ejml.data.ZMatrixRMaj;
import org.ejml.dense.row.CommonOps_ZDRM;
import org.jspecify.annotations.Nullable;

/** Turns one UE's subbands into a transmission: its rank, its precoders and the sizes of its blocks. */
final class BlockPlanner {
    /** A new block as the outer loop sizes it, from these corrected SINRs. */
    private record Planned(TransportBlock block, List<Assignment> assignments, EffectiveSinr predicted) {}

    /** Those of a report's precoders, with all the power. */
    private record FirstLayers(Csi of, int rank, List<ZMatrixRMaj> precoders) {
        static FirstLayers cut(Csi csi, int rank) {
            IdentityHashMap<ZMatrixRMaj, ZMatrixRMaj> known = new IdentityHashMap<>();
            return new FirstLayers(
                    csi,
                    rank,
                    csi.precoders().stream()
                            .map(whole -> known.computeIfAbsent(whole, w -> cut(w, rank)))
                            .toList());
        }

        private static ZMatrixRMaj cut(ZMatrixRMaj whole, int rank) {
            ZMatrixRMaj first = Matrices.firstColumns(whole, rank);
            CommonOps_ZDRM.scale(Math.sqrt((double) whole.numCols / rank), 0, first);
            return first;
        }
    }

    private final ServedUe ue;
    private final Carrier carrier;
    private final CellSettings settings;
    private final RandomKey key;
    private final Map<BlockKind, BlockFormats> formats = new EnumMap<>(BlockKind.class);
    private final Function<BlockKind, BlockFormats> newFormats;

    /** Of the block that begins at layer 0, and of the other. They hold until the next block is planned there. */
    private final EffectiveSinr[] predictions = {new EffectiveSinr(), new EffectiveSinr()};

    private @Nullable FirstLayers firstLayers;

    BlockPlanner(ServedUe ue, Carrier carrier, CellSettings settings, RandomKey key) {
        this.ue = ue;
        this.carrier = carrier;
        this.settings = settings;
        this.key = key;
        newFormats = kind -> BlockFormats.of(kind, carrier, ue.scheme().cqiTable());
    }

    /**
     * Sends blocks again. They keep their layers, so newer precoders serve only if they have the same rank. Only then,
     * too, is there a CQI for a new block on the layers of a codeword that is done. It must fill the same symbols.
     */
    Transmission retransmission(int subframe, Transmission sent, List<Assignment> shared) {
        boolean sameRank = ue.known().rank() == sent.rank();
        List<ZMatrixRMaj> alone = sameRank
                        || settings.pairing
                                .filter(pairing -> sent.rank() <= pairing.layers(ue))
                                .isPresent()
                ? precoders(subframe, sent.rank())
                : sent.precoders();
        List<TransportBlock> blocks = new ArrayList<>(sent.blocks());
        if (sameRank
                && ue.known().secondCqi().isPresent()
                && blocks.size() == 1
                && (!carrier.numerology().isNr()
                        || sent.symbols() == NrTables.pdschSymbols(carrier.numerology(), subframe))
                && blocks.get(0).getLayers() < sent.rank()) {
            int done = blocks.get(0).getFirstLayer() == 0 ? 1 : 0;
            blocks.addAll(done, decided(subframe, List.of(newBlock(subframe, done, sent.subbands())), false));
        }
        return new Transmission(sent.subbands(), withAssignments(alone, shared), blocks, false);
    }

    Transmission newTransmission(int subframe, List<Assignment> assignments) {
        int shared = 0;
        for (int i = 0; i < assignments.size(); i++) {
            shared += assignments.get(i).shared() ? 1 : 0;
        }
        boolean countsLeakage = !ue.reportsForPairing() && 2 * shared > assignments.size();
        return new Transmission(
                subbands(assignments),
                withAssignments(precoders(subframe, rank(assignments)), assignments),
                decided(subframe, newBlocks(subframe, assignments), countsLeakage),
                countsLeakage);
    }

    private static List<Integer> subbands(List<Assignment> assignments) {
        List<Integer> subbands = new ArrayList<>(assignments.size());
        for (int i = 0; i < assignments.size(); i++) {
            subbands.add(assignments.get(i).subband());
        }
        return subbands;
    }

    /** The blocks to send: as planned, unless a policy has the last word. */
    private List<TransportBlock> decided(int subframe, List<Planned> plans, boolean countsLeakage) {
        if (settings.mcsPolicy.isEmpty()) {
            return plans.size() == 1 ? List.of(plans.get(0).block) : List.of(plans.get(0).block, plans.get(1).block);
        }
        List<McsPolicy.Decision> decisions = new ArrayList<>();
        for (Planned plan : plans) {
            decisions.add(settings.mcsPolicy
                    .get()
                    .decide(new McsPolicy.NewBlock(
                            subframe,
                            ue.ue(),
                            ue.known(),
                            plan.block,
                            subbands(plan.assignments),
                            plan.assignments.stream()
                                    .filter(Assignment::shared)
                                    .map(Assignment::subband)
                                    .toList(),
                            plan.predicted.times(1 / ue.adaptation.corrected(1)),
                            countsLeakage,
                            ue.adaptation.leakageDb(),
                            ue.backlog.waitingBits())));
        }
        decisions.forEach(decision -> ue.adaptation.follow(decision.abovePlannedDb()));
        ue.tabulate();
        return decisions.stream().map(McsPolicy.Decision::block).toList();
    }

    /** Whether new blocks on these subbands would take all that waits. */
    boolean hasRoomIn(int subframe, List<Assignment> assignments) {
        if (ue.backlog.waitingBits() >= Integer.MAX_VALUE) {
            return false;
        }
        List<Planned> plans = newBlocks(subframe, assignments);
        long bits = 0;
        for (int i = 0; i < plans.size(); i++) {
            bits += plans.get(i).block.getBits();
        }
        return bits >= ue.backlog.waitingBits();
    }

    private int rank(List<Assignment> assignments) {
        int rank = ue.known().rank();
        for (int i = 0; i < assignments.size(); i++) {
            rank = assignments.get(i).shared() ? assignments.get(i).precoders().get(0).numCols : rank;
        }
        return rank;
    }

    private List<Planned> newBlocks(int subframe, List<Assignment> assignments) {
        int rank = rank(assignments);
        if (rank == ue.known().rank() && rank > 1 && ue.known().secondCqi().isPresent()) {
            List<Integer> subbands = subbands(assignments);
            return List.of(newBlock(subframe, 0, subbands), newBlock(subframe, 1, subbands));
        }
        return List.of(newBlock(subframe, CodewordLayers.together(rank).get(0), assignments));
    }

    /** A block for one of two codewords. */
    private Planned newBlock(int subframe, int codeword, List<Integer> subbands) {
        List<Assignment> assignments = subbands.stream()
                .map(subband -> Assignment.alone(subband, ue.sinr(codeword, subband)))
                .toList();
        return newBlock(subframe, ue.known().codewords().get(codeword), assignments);
    }

    private Planned newBlock(int subframe, CodewordLayers layers, List<Assignment> assignments) {
        EffectiveSinr predicted = predictions[Math.min(1, layers.first())];
        predicted.clear();
        int samples = 0;
        for (int number = 0; number < assignments.size(); number++) {
            Assignment assignment = assignments.get(number);
            for (int i = 0; i < ue.band(assignment.subband()).samples(); i++, samples++) {
                predicted.add(assignment.predictedSinr());
            }
        }
        TransportBlock block = formats.computeIfAbsent(ue.blockKind(), newFormats)
                .pick(subframe, ue.adaptation.mcs(predicted), samples, layers.count(), predicted)
                .setFirstLayer(layers.first())
                .setLayers(layers.count())
                .build();
        return new Planned(block, assignments, predicted);
    }

    /** At the reported rank. A lower one takes the report for pairing, or else the first layers. */
    @SuppressWarnings("ReferenceEquality")
    private List<ZMatrixRMaj> precoders(int subframe, int rank) {
        if (rank != ue.known().rank() && !ue.reportsForPairing()) {
            if (firstLayers == null || firstLayers.of != ue.known() || firstLayers.rank != rank) {
                firstLayers = FirstLayers.cut(ue.known(), rank);
            }
            return firstLayers.precoders;
        }

        return settings.precoding.precoders(
                rank == ue.known().rank() ? ue.known() : ue.known().forPairing().orElseThrow(),
                ue.scheme(),
                key,
                ue.ue(),
                subframe);
    }

    @SuppressWarnings("ReferenceEquality")
    private List<ZMatrixRMaj> withAssignments(List<ZMatrixRMaj> alone, List<Assignment> assignments) {
        List<ZMatrixRMaj> precoders = alone;
        for (int i = 0; i < assignments.size(); i++) {
            List<ZMatrixRMaj> shared = assignments.get(i).precoders();
            Band band = ue.band(assignments.get(i).subband());
            for (int sample = band.first(); sample < band.end() && !shared.isEmpty(); sample++) {
                precoders = precoders == alone ? Arrays.asList(alone.toArray(ZMatrixRMaj[]::new)) : precoders;
                precoders.set(sample, shared.get(shared.size() == 1 ? 0 : sample - band.first()));
            }
        }
        return precoders;
    }
}
