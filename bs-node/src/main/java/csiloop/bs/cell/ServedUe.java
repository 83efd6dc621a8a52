package csiloop.bs.cell;

import csiloop.bs.traffic.Backlog;
import csiloop.link.BlockFormats;
import csiloop.link.BlockKind;
import csiloop.link.CodewordLayers;
import csiloop.link.CqiTable;
import csiloop.link.EffectiveSinr;
import csiloop.link.NrTables;
import csiloop.math.Matrices;
import csiloop.math.RandomKey;
import csiloop.prediction.Prediction;
import csiloop.radio.Band;
import csiloop.radio.Carrier;
import csiloop.report.Csi;
import csiloop.report.ModeKind;
import csiloop.report.PackedReport;
import csiloop.report.UnpackedReport;
import csiloop.report.scheme.ReportReceiver;
import csiloop.report.scheme.Scheme;
import csiloop.report.scheme.SchemeHistory;
import csiloop.report.scheme.SchemePlan;
import csiloop.v1.Allocation;
import csiloop.v1.TransportBlock;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.ejml.data.ZMatrixRMaj;
import org.jspecify.annotations.Nullable;

/** All that a cell holds about one UE: its newest CSI, its link adaptation, its HARQ processes and its service so far. */
final class ServedUe implements Scheduler.Candidate {
    private record Newest(Csi csi, int measuredSubframe, Prediction prediction) {}

    /** A new block as the outer loop sizes it, from these corrected SINRs. */
    private record Planned(TransportBlock block, List<Assignment> assignments, EffectiveSinr predicted) {}

    /** A UE that has had no data for so long is not asked for reports. */
    private static final int INACTIVITY_MS = 20;

    final SchemeHistory history;
    final Backlog backlog;
    final CodebookIndication indication;
    private final FairShare share;
    final HarqProcesses harq;
    final LinkAdaptation adaptation;

    private final int id;
    private final Carrier carrier;
    private final CellSettings settings;
    private final RandomKey key;
    private final ReportReceiver receiver;
    private final Map<BlockKind, BlockFormats> formats = new EnumMap<>(BlockKind.class);
    private @Nullable Newest newest;

    /** The interval of the newest report that holds, and its CSI. */
    private int interval;

    private @Nullable Csi csi;

    /** What the CSI says of each subband, since schedulers ask for it again and again. */
    private final double[] promisedBits;

    /** The mean over the subbands, of the first codeword. */
    private double widebandCqi;

    private final double[] lowerBoundSinr;
    private final ZMatrixRMaj[] pairingCodewords;

    /** That of the report that gave the CSI. */
    private ModeKind.Context scheme;

    private BlockKind blockKind = BlockKind.GENERIC;

    private int lastServedSubframe = -1;

    ServedUe(
            SchemePlan plan,
            SchemeHistory history,
            Backlog backlog,
            Carrier carrier,
            CellSettings settings,
            RandomKey key) {
        this.backlog = backlog;
        this.carrier = carrier;
        this.settings = settings;
        this.key = key;
        share = new FairShare(carrier.numerology());
        id = plan.ue();
        promisedBits = new double[carrier.grid().subbands().size()];
        lowerBoundSinr = new double[promisedBits.length];
        pairingCodewords = new ZMatrixRMaj[promisedBits.length];
        this.history = history;
        indication = new CodebookIndication(plan, history);
        scheme = history.latest().scheme().context();
        receiver = new ReportReceiver(history, key);
        adaptation = new LinkAdaptation(scheme.cqiTable(), settings.targetBler);
        harq = new HarqProcesses(settings.harq, settings.harqTiming, adaptation, backlog);
    }

    /** The same UE with nothing known of it, which starts its current scheme afresh after the usual notice. */
    ServedUe restarted(int subframe) {
        SchemePlan plan = indication.plan();
        backlog.giveBackAll();
        return new ServedUe(
                plan,
                plan.startWith(history.latest().position(), subframe + SchemePlan.NOTICE_SUBFRAMES),
                backlog,
                carrier,
                settings,
                key);
    }

    ReportReceiver.Reception receive(int measuredSubframe, PackedReport report, Optional<UnpackedReport> decoded) {
        ReportReceiver.Reception reception = receiver.receive(measuredSubframe, report, decoded);
        if (reception.csi().isPresent()) {
            Scheme used = reception.scheme().orElseThrow();
            scheme = used.context();
            blockKind = used.mode().blockKind();
            indication.learn(reception.report().fields());
            newest = new Newest(reception.csi().get(), measuredSubframe, used.prediction());
            hold(newest, 0);
            harq.reported(known().rank(), widebandCqi);
        }
        return reception;
    }

    /** Only while data waits. Else each new file would push the older ones aside, which lengthens them all. */
    void ageShare() {
        if (backlog.waitingBits() > 0) {
            share.forget();
        }
    }

    boolean sleeps() {
        return backlog.idleSubframes() > carrier.numerology().subframesOfMs(INACTIVITY_MS) && harq.isIdle();
    }

    /**
     * Takes in new data, and moves on to the interval of the newest report that holds in this subframe. The report of a UE that is
     * asked for no more is forgotten, so that its next file waits for a fresh one.
     */
    void advance(int subframe) {
        backlog.advance(subframe);
        if (csi != null && sleeps() && history.onRequest(subframe)) {
            newest = null;
            csi = null;
            Arrays.fill(promisedBits, 0);
            Arrays.fill(lowerBoundSinr, 0);
        }
        if (newest != null && !newest.csi.later().isEmpty()) {
            int due = newest.prediction.interval(newest.measuredSubframe, subframe);
            if (due != interval) {
                hold(newest, due);
            }
        }
    }

    private void hold(Newest report, int number) {
        interval = number;
        Csi held = report.csi.interval(number);
        csi = carrier.numerology().isNr() ? held.withNrCodewords() : held;
        tabulate();
        int sum = 0;
        for (int subband = 0; subband < promisedBits.length; subband++) {
            sum += cqi(0, subband);
        }
        widebandCqi = (double) sum / promisedBits.length;
    }

    /** The promises count the outer loop's offset, as the blocks will. Else a UE whose CQIs flatter would get more time. */
    private void tabulate() {
        CqiTable table = scheme.cqiTable();
        Arrays.fill(promisedBits, 0);
        List<CodewordLayers> codewords = known().codewords();
        for (int codeword = 0; codeword < codewords.size(); codeword++) {
            for (int subband = 0; subband < promisedBits.length; subband++) {
                int level =
                        cqi(codeword, subband) == 0 ? 0 : Math.max(1, table.levelForLinear(sinr(codeword, subband)));
                promisedBits[subband] += codewords.get(codeword).count() * table.efficiency(level);
            }
        }
        Arrays.fill(lowerBoundSinr, 0);
        known().forPairing().ifPresent(paired -> {
            for (int subband = 0; subband < promisedBits.length; subband++) {
                lowerBoundSinr[subband] = adaptation.corrected(table.sinrOf(paired.cqi()[subband]));
                pairingCodewords[subband] = paired.precoders().get(band(subband).first());
            }
        });
    }

    Optional<Csi> csi() {
        return Optional.ofNullable(csi);
    }

    /** Takes an allocation whose time of feedback is this subframe. */
    void acknowledge(int subframe, SentAllocation answered) {
        harq.acknowledge(subframe, answered);
        if (csi != null && settings.targetBler.isPresent()) {
            tabulate();
        }
    }

    /**
     * Sends blocks again. They keep their layers, so newer precoders serve only if they have the same rank. Only then,
     * too, is there a CQI for a new block on the layers of a codeword that is done. It must fill the same symbols.
     */
    Transmission retransmission(int subframe, Transmission sent, List<Assignment> shared) {
        boolean sameRank = known().rank() == sent.rank();
        List<ZMatrixRMaj> alone = sameRank
                        || settings.pairing
                                .filter(pairing -> sent.rank() <= pairing.layers(this))
                                .isPresent()
                ? precoders(subframe, sent.rank())
                : sent.precoders();
        List<TransportBlock> blocks = new ArrayList<>(sent.blocks());
        if (sameRank
                && known().secondCqi().isPresent()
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
        boolean countsLeakage = !reportsForPairing() && 2 * shared > assignments.size();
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
                            id,
                            known(),
                            plan.block,
                            plan.assignments.stream().map(Assignment::subband).toList(),
                            plan.assignments.stream()
                                    .filter(each -> each.precoder().isPresent())
                                    .map(Assignment::subband)
                                    .toList(),
                            plan.predicted.times(1 / adaptation.corrected(1)),
                            countsLeakage,
                            adaptation.leakageDb(),
                            backlog.waitingBits())));
        }
        decisions.forEach(decision -> adaptation.follow(decision.abovePlannedDb()));
        tabulate();
        return decisions.stream().map(McsPolicy.Decision::block).toList();
    }

    /** Whether new blocks on these subbands would take all that waits. */
    boolean hasRoomIn(int subframe, List<Assignment> assignments) {
        return backlog.waitingBits() < Integer.MAX_VALUE
                && newBlocks(subframe, assignments).stream()
                                .mapToLong(plan -> plan.block.getBits())
                                .sum()
                        >= backlog.waitingBits();
    }

    private int rank(List<Assignment> assignments) {
        int rank = known().rank();
        for (Assignment assignment : assignments) {
            rank = assignment.precoder().isPresent()
                    ? assignment.precoder().get().get(0).numCols
                    : rank;
        }
        return rank;
    }

    private List<Planned> newBlocks(int subframe, List<Assignment> assignments) {
        int rank = rank(assignments);
        if (rank == known().rank() && rank > 1 && known().secondCqi().isPresent()) {
            List<Integer> subbands =
                    assignments.stream().map(Assignment::subband).toList();
            return List.of(newBlock(subframe, 0, subbands), newBlock(subframe, 1, subbands));
        }
        return List.of(newBlock(subframe, new CodewordLayers(0, rank), assignments));
    }

    /** Fills a new block from the queue, and counts that as service. */
    private TransportBlock loaded(int subframe, int process, TransportBlock block) {
        if (block.getRetransmission() > 0) {
            return block;
        }
        int payloadBits = backlog.load(process, block.getFirstLayer(), block.getBits());
        share.add(payloadBits);
        lastServedSubframe = subframe;
        return payloadBits == block.getBits()
                ? block
                : block.toBuilder()
                        .setPaddingBits(block.getBits() - payloadBits)
                        .build();
    }

    /** Puts new or repeated blocks on the air. */
    Allocation transmit(int cell, int subframe, int process, Transmission sized) {
        List<TransportBlock> blocks = new ArrayList<>(2);
        sized.blocks().forEach(block -> blocks.add(loaded(subframe, process, block)));
        Transmission transmission =
                new Transmission(sized.subbands(), sized.precoders(), blocks, sized.countsLeakage());
        return harq.send(
                subframe, process, transmission, transmission.toMessage(cell, id, carrier.grid()), widebandCqi);
    }

    /** A block for one of two codewords. */
    private Planned newBlock(int subframe, int codeword, List<Integer> subbands) {
        List<Assignment> assignments = subbands.stream()
                .map(subband -> new Assignment(subband, Optional.empty(), sinr(codeword, subband)))
                .toList();
        return newBlock(subframe, known().codewords().get(codeword), assignments);
    }

    private Planned newBlock(int subframe, CodewordLayers layers, List<Assignment> assignments) {
        EffectiveSinr predicted = new EffectiveSinr();
        int samples = 0;
        for (Assignment assignment : assignments) {
            for (int i = 0; i < band(assignment.subband()).samples(); i++, samples++) {
                predicted.add(assignment.predictedSinr());
            }
        }
        TransportBlock block = formats.computeIfAbsent(
                        blockKind, kind -> BlockFormats.of(kind, carrier, scheme.cqiTable()))
                .pick(subframe, adaptation.mcs(predicted), samples, layers.count(), predicted)
                .setFirstLayer(layers.first())
                .setLayers(layers.count())
                .build();
        return new Planned(block, assignments, predicted);
    }

    /** Each CQI stands for the lowest SINR that it could mean, as the outer loop corrects it. */
    double sinr(int codeword, int subband) {
        return adaptation.corrected(scheme.cqiTable().sinrOf(cqi(codeword, subband)));
    }

    boolean reportsForPairing() {
        return csi != null && csi.forPairing().isPresent();
    }

    ZMatrixRMaj pairingCodeword(int subband) {
        return pairingCodewords[subband];
    }

    /** 0 if it does not report for pairing. */
    double lowerBoundSinr(int subband) {
        return lowerBoundSinr[subband];
    }

    @Override
    public int ue() {
        return id;
    }

    @Override
    public double promisedBits(int subband) {
        return promisedBits[subband];
    }

    @Override
    public double meanBits() {
        return share.meanBits();
    }

    @Override
    public int lastServedSubframe() {
        return lastServedSubframe;
    }

    private int cqi(int codeword, int subband) {
        return settings.fixedCqi.orElse(known().cqiOf(codeword)[subband]);
    }

    /** At the reported rank. A lower one takes the report for pairing, or else the first layers. */
    private List<ZMatrixRMaj> precoders(int subframe, int rank) {
        if (rank != known().rank() && !reportsForPairing()) {
            IdentityHashMap<ZMatrixRMaj, ZMatrixRMaj> cut = new IdentityHashMap<>();
            return known().precoders().stream()
                    .map(whole -> cut.computeIfAbsent(
                            whole,
                            w -> Matrices.scaled(Matrices.firstColumns(w, rank), Math.sqrt((double) w.numCols / rank))))
                    .toList();
        }
        return settings.precoding.precoders(
                rank == known().rank() ? known() : known().forPairing().orElseThrow(), scheme, key, id, subframe);
    }

    private List<ZMatrixRMaj> withAssignments(List<ZMatrixRMaj> alone, List<Assignment> assignments) {
        List<ZMatrixRMaj> precoders = new ArrayList<>(alone);
        for (Assignment assignment : assignments) {
            Band band = band(assignment.subband());
            for (int sample = band.first();
                    sample < band.end() && assignment.precoder().isPresent();
                    sample++) {
                List<ZMatrixRMaj> shared = assignment.precoder().get();
                precoders.set(sample, shared.get(shared.size() == 1 ? 0 : sample - band.first()));
            }
        }
        return precoders;
    }

    private Band band(int subband) {
        return scheme.grid().subbands().get(subband);
    }

    Csi known() {
        return Objects.requireNonNull(csi, "a UE is served only once it has reported");
    }
}
