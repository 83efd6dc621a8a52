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
import csiloop.v1.TransportBlock;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.ejml.data.ZMatrixRMaj;

/** Turns one UE's subbands into a transmission: its rank, its precoders and the sizes of its blocks. */
final class BlockPlanner {
    /** A new block as the outer loop sizes it, from these corrected SINRs. */
    private record Planned(TransportBlock block, List<Assignment> assignments, EffectiveSinr predicted) {}

    private final ServedUe ue;
    private final Carrier carrier;
    private final CellSettings settings;
    private final RandomKey key;
    private final Map<BlockKind, BlockFormats> formats = new EnumMap<>(BlockKind.class);

    BlockPlanner(ServedUe ue, Carrier carrier, CellSettings settings, RandomKey key) {
        this.ue = ue;
        this.carrier = carrier;
        this.settings = settings;
        this.key = key;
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
        long shared =
                assignments.stream().filter(each -> each.precoder().isPresent()).count();
        boolean countsLeakage = !ue.reportsForPairing() && 2 * shared > assignments.size();
        return new Transmission(
                assignments.stream().map(Assignment::subband).toList(),
                withAssignments(precoders(subframe, rank(assignments)), assignments),
                decided(subframe, newBlocks(subframe, assignments), countsLeakage),
                countsLeakage);
    }

    /** The blocks to send: as planned, unless a policy has the last word. */
    private List<TransportBlock> decided(int subframe, List<Planned> plans, boolean countsLeakage) {
        if (settings.mcsPolicy.isEmpty()) {
            return plans.stream().map(Planned::block).toList();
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
                            plan.assignments.stream().map(Assignment::subband).toList(),
                            plan.assignments.stream()
                                    .filter(each -> each.precoder().isPresent())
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
        return ue.backlog.waitingBits() < Integer.MAX_VALUE
                && newBlocks(subframe, assignments).stream()
                                .mapToLong(plan -> plan.block.getBits())
                                .sum()
                        >= ue.backlog.waitingBits();
    }

    private int rank(List<Assignment> assignments) {
        int rank = ue.known().rank();
        for (Assignment assignment : assignments) {
            rank = assignment.precoder().isPresent()
                    ? assignment.precoder().get().get(0).numCols
                    : rank;
        }
        return rank;
    }

    private List<Planned> newBlocks(int subframe, List<Assignment> assignments) {
        int rank = rank(assignments);
        if (rank == ue.known().rank() && rank > 1 && ue.known().secondCqi().isPresent()) {
            List<Integer> subbands =
                    assignments.stream().map(Assignment::subband).toList();
            return List.of(newBlock(subframe, 0, subbands), newBlock(subframe, 1, subbands));
        }
        return List.of(newBlock(subframe, new CodewordLayers(0, rank), assignments));
    }

    /** A block for one of two codewords. */
    private Planned newBlock(int subframe, int codeword, List<Integer> subbands) {
        List<Assignment> assignments = subbands.stream()
                .map(subband -> new Assignment(subband, Optional.empty(), ue.sinr(codeword, subband)))
                .toList();
        return newBlock(subframe, ue.known().codewords().get(codeword), assignments);
    }

    private Planned newBlock(int subframe, CodewordLayers layers, List<Assignment> assignments) {
        EffectiveSinr predicted = new EffectiveSinr();
        int samples = 0;
        for (Assignment assignment : assignments) {
            for (int i = 0; i < ue.band(assignment.subband()).samples(); i++, samples++) {
                predicted.add(assignment.predictedSinr());
            }
        }
        TransportBlock block = formats.computeIfAbsent(
                        ue.blockKind(),
                        kind -> BlockFormats.of(kind, carrier, ue.scheme().cqiTable()))
                .pick(subframe, ue.adaptation.mcs(predicted), samples, layers.count(), predicted)
                .setFirstLayer(layers.first())
                .setLayers(layers.count())
                .build();
        return new Planned(block, assignments, predicted);
    }

    /** At the reported rank. A lower one takes the report for pairing, or else the first layers. */
    private List<ZMatrixRMaj> precoders(int subframe, int rank) {
        if (rank != ue.known().rank() && !ue.reportsForPairing()) {
            IdentityHashMap<ZMatrixRMaj, ZMatrixRMaj> cut = new IdentityHashMap<>();
            return ue.known().precoders().stream()
                    .map(whole -> cut.computeIfAbsent(
                            whole,
                            w -> Matrices.scaled(Matrices.firstColumns(w, rank), Math.sqrt((double) w.numCols / rank))))
                    .toList();
        }
        return settings.precoding.precoders(
                rank == ue.known().rank() ? ue.known() : ue.known().forPairing().orElseThrow(),
                ue.scheme(),
                key,
                ue.ue(),
                subframe);
    }

    private List<ZMatrixRMaj> withAssignments(List<ZMatrixRMaj> alone, List<Assignment> assignments) {
        List<ZMatrixRMaj> precoders = new ArrayList<>(alone);
        for (Assignment assignment : assignments) {
            Band band = ue.band(assignment.subband());
            for (int sample = band.first();
                    sample < band.end() && assignment.precoder().isPresent();
                    sample++) {
                List<ZMatrixRMaj> shared = assignment.precoder().get();
                precoders.set(sample, shared.get(shared.size() == 1 ? 0 : sample - band.first()));
            }
        }
        return precoders;
    }
}
