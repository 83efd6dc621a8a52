package csiloop.bs.cell;

import csiloop.link.Harq;
import csiloop.math.RandomKey;
import csiloop.radio.Carrier;
import csiloop.report.Csi;
import csiloop.report.Inbound;
import csiloop.report.ModeKind;
import csiloop.report.PackedReport;
import csiloop.report.SchemeHistory;
import csiloop.report.SchemePlan;
import csiloop.v1.SchemeChange;
import csiloop.v1.TransportBlock;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.ejml.data.ZMatrixRMaj;
import org.jspecify.annotations.Nullable;

/** All that a cell holds about one UE: its newest CSI, its link adaptation, its HARQ processes and its service so far. */
final class ServedUe implements Scheduler.Candidate {

    private final int id;
    private final SchemeHistory history;
    private final CodebookIndication indication;
    private final CellSettings settings;
    private final RandomKey key;
    private final Inbound inbound;
    private final LinkAdaptation adaptation;
    private final Map<Integer, Transmission> unacknowledged = new HashMap<>();
    private @Nullable Csi csi;

    /** That of the report that gave the CSI. */
    private ModeKind.Context scheme;

    private final FairShare share = new FairShare();
    private int lastServedSubframe = -1;

    ServedUe(SchemePlan plan, CellSettings settings, RandomKey key) {
        this.settings = settings;
        this.key = key;
        id = plan.ue();
        history = plan.start();
        indication = new CodebookIndication(plan, history);
        scheme = history.latest().scheme().context();
        inbound = new Inbound(history, key);
        adaptation = new LinkAdaptation(scheme.cqiTable(), settings.targetBler);
    }

    Inbound.Reception receive(int measuredSubframe, PackedReport report) {
        Inbound.Reception reception = inbound.receive(measuredSubframe, report);
        if (reception.csi().isPresent()) {
            csi = reception.csi().get();
            scheme = reception.scheme().context();
            indication.learn(reception.report().fields());
        }
        return reception;
    }

    SchemeHistory history() {
        return history;
    }

    Optional<SchemeChange> indicate(int subframe) {
        return indication.step(subframe);
    }

    Optional<Csi> csi() {
        return Optional.ofNullable(csi);
    }

    /** Takes the outcome of the block sent a round trip before this subframe, and repeats the block if it should. */
    Optional<Transmission> acknowledge(int subframe, boolean decoded) {
        Transmission sent = Objects.requireNonNull(unacknowledged.remove(Harq.process(subframe)));
        if (sent.block().getRetransmission() == 0) {
            adaptation.learn(decoded);
        }
        if (decoded || sent.block().getRetransmission() == settings.maxRetransmissions) {
            return Optional.empty();
        }
        // The block keeps its layers, so newer precoders serve only if they have its rank.
        Transmission again = sent.repeated(known().rank() == sent.rank() ? precoders(subframe) : sent.precoders());
        unacknowledged.put(Harq.process(subframe), again);
        return Optional.of(again);
    }

    Transmission send(int subframe, List<Integer> subbands, Carrier carrier) {
        int mcs = adaptation.mcs(carrier.grid(), subbands, this::cqi);
        int samples = 0;
        for (int subband : subbands) {
            samples += carrier.grid().subbands().get(subband).samples();
        }
        int rank = known().rank();
        int bits = (int) (samples
                * rank
                * carrier.dataElementsPerSample()
                * scheme.cqiTable().efficiency(mcs));
        Transmission transmission = new Transmission(
                subbands,
                precoders(subframe),
                TransportBlock.newBuilder()
                        .setLayers(rank)
                        .setMcs(mcs)
                        .setBits(bits)
                        .build());
        unacknowledged.put(Harq.process(subframe), transmission);
        share.add(bits);
        lastServedSubframe = subframe;
        return transmission;
    }

    void forget() {
        share.forget();
    }

    @Override
    public int ue() {
        return id;
    }

    @Override
    public double promisedBits(int subband) {
        return csi == null ? 0 : csi.rank() * scheme.cqiTable().efficiency(cqi(subband));
    }

    @Override
    public double meanBits() {
        return share.meanBits();
    }

    @Override
    public int lastServedSubframe() {
        return lastServedSubframe;
    }

    private int cqi(int subband) {
        return settings.fixedCqi.orElse(known().cqi()[subband]);
    }

    private List<ZMatrixRMaj> precoders(int subframe) {
        return settings.precoding.precoders(known(), scheme, key, id, subframe);
    }

    private Csi known() {
        return Objects.requireNonNull(csi, "a UE is served only once it has reported");
    }
}
