package csiloop.bs.cell;

import csiloop.bs.traffic.Backlog;
import csiloop.link.BlockKind;
import csiloop.link.CodewordLayers;
import csiloop.link.CqiTable;
import csiloop.math.RandomKey;
import csiloop.prediction.Prediction;
import csiloop.radio.Band;
import csiloop.radio.Carrier;
import csiloop.report.Csi;
import csiloop.report.ModeKind;
import csiloop.report.PackedReport;
import csiloop.report.scheme.ReportReceiver;
import csiloop.report.scheme.Scheme;
import csiloop.report.scheme.SchemeHistory;
import csiloop.report.scheme.SchemePlan;
import csiloop.v1.Allocation;
import csiloop.v1.TransportBlock;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.ejml.data.ZMatrixRMaj;
import org.jspecify.annotations.Nullable;

/** All that a cell holds about one UE: its newest CSI, its link adaptation, its HARQ processes and its service so far. */
final class ServedUe implements Scheduler.Candidate {
    private record Newest(Csi csi, int measuredSubframe, Prediction prediction) {}

    /** A UE that has had no data for so long is not asked for reports. */
    private static final int INACTIVITY_MS = 20;

    final SchemeHistory history;
    final Backlog backlog;
    final CodebookIndication indication;
    private final FairShare share;
    final HarqProcesses harq;
    final LinkAdaptation adaptation;
    final BlockPlanner planner;

    /** In the subframe that is being scheduled, by rising subband. If it repeats, it has one only where it shares the subband. */
    final List<Assignment> assignments = new ArrayList<>();

    /** What it sends again in that subframe. */
    HarqProcesses.@Nullable Failed repeats;

    private final int id;
    private final Carrier carrier;
    private final CellSettings settings;
    private final RandomKey key;
    private final ReportReceiver receiver;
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
        planner = new BlockPlanner(this, carrier, settings, key);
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

    ReportReceiver.Reception receive(
            int measuredSubframe, PackedReport report, Optional<ReportReceiver.Reception> earlier) {
        ReportReceiver.Reception reception = receiver.receive(measuredSubframe, report, earlier);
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
    void tabulate() {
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
        Csi paired = known().forPairing().orElse(null);
        for (int subband = 0; paired != null && subband < promisedBits.length; subband++) {
            lowerBoundSinr[subband] = adaptation.corrected(table.sinrOf(paired.cqi()[subband]));
            pairingCodewords[subband] = paired.precoders().get(band(subband).first());
        }
    }

    ModeKind.Context scheme() {
        return scheme;
    }

    BlockKind blockKind() {
        return blockKind;
    }

    @Nullable
    Csi csi() {
        return csi;
    }

    /** Takes an allocation whose time of feedback is this subframe. */
    void acknowledge(int subframe, SentAllocation answered) {
        harq.acknowledge(subframe, answered);
        if (csi != null && settings.targetBler.isPresent()) {
            tabulate();
        }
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
        for (int i = 0; i < sized.blocks().size(); i++) {
            blocks.add(loaded(subframe, process, sized.blocks().get(i)));
        }
        Transmission transmission =
                new Transmission(sized.subbands(), sized.precoders(), blocks, sized.countsLeakage());
        return harq.send(
                subframe, process, transmission, transmission.toMessage(cell, id, carrier.grid()), widebandCqi);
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

    Band band(int subband) {
        return scheme.grid().subbands().get(subband);
    }

    Csi known() {
        return Objects.requireNonNull(csi, "a UE is served only once it has reported");
    }
}
