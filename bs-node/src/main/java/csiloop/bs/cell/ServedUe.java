package csiloop.bs.cell;

import csiloop.link.Harq;
import csiloop.math.RandomKey;
import csiloop.radio.Band;
import csiloop.radio.Carrier;
import csiloop.report.Csi;
import csiloop.report.Inbound;
import csiloop.report.ModeKind;
import csiloop.report.PackedReport;
import csiloop.report.SchemeHistory;
import csiloop.report.SchemePlan;
import csiloop.v1.SchemeChange;
import csiloop.v1.TransportBlock;
import java.util.ArrayList;
import java.util.Collections;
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

    /** Takes the outcome of the block sent a round trip before this subframe, and returns it if it is to be repeated. */
    Optional<Transmission> acknowledge(int subframe, boolean decoded) {
        Transmission sent = Objects.requireNonNull(unacknowledged.remove(Harq.process(subframe)));
        if (sent.block().getRetransmission() == 0) {
            adaptation.learn(decoded);
        }
        if (decoded || sent.block().getRetransmission() == settings.maxRetransmissions) {
            return Optional.empty();
        }
        return Optional.of(sent);
    }

    /** Sends a block again. It keeps its layers, so newer precoders serve only if they have its rank. */
    Transmission repeat(int subframe, Transmission sent, List<Seat> shared) {
        List<ZMatrixRMaj> alone = known().rank() == sent.rank() || (sent.rank() == 1 && reportsForPairing())
                ? precoders(subframe, sent.rank())
                : sent.precoders();
        Transmission again = sent.repeated(withSeats(alone, shared));
        unacknowledged.put(Harq.process(subframe), again);
        return again;
    }

    Transmission send(int subframe, List<Seat> seats, Carrier carrier) {
        int rank = seats.stream().anyMatch(seat -> seat.precoder().isPresent()) ? 1 : known().rank();
        List<Double> predicted = new ArrayList<>();
        seats.forEach(seat ->
                predicted.addAll(Collections.nCopies(band(seat.subband()).samples(), seat.predictedSinr())));
        int mcs = adaptation.mcs(predicted);
        int bits = (int) (predicted.size()
                * rank
                * carrier.dataElementsPerSample()
                * scheme.cqiTable().efficiency(mcs));
        Transmission transmission = new Transmission(
                seats.stream().map(Seat::subband).toList(),
                withSeats(precoders(subframe, rank), seats),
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

    int reportedRank() {
        return known().rank();
    }

    /** Each CQI stands for the lowest SINR that it could mean. */
    double singleUserSinr(int subband) {
        return scheme.cqiTable().sinrOf(cqi(subband));
    }

    boolean reportsForPairing() {
        return csi != null && csi.forPairing().isPresent();
    }

    ZMatrixRMaj pairingCodeword(int subband) {
        return known().forPairing().orElseThrow().precoders().get(band(subband).first());
    }

    double lowerBoundSinr(int subband) {
        return scheme.cqiTable().sinrOf(known().forPairing().orElseThrow().cqi()[subband]);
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

    /** At the reported rank, or else at rank 1 from the report for pairing. */
    private List<ZMatrixRMaj> precoders(int subframe, int rank) {
        return settings.precoding.precoders(
                rank == known().rank() ? known() : known().forPairing().orElseThrow(), scheme, key, id, subframe);
    }

    private List<ZMatrixRMaj> withSeats(List<ZMatrixRMaj> alone, List<Seat> seats) {
        List<ZMatrixRMaj> precoders = new ArrayList<>(alone);
        for (Seat seat : seats) {
            Band band = band(seat.subband());
            seat.precoder().ifPresent(w -> Collections.fill(precoders.subList(band.first(), band.end()), w));
        }
        return precoders;
    }

    private Band band(int subband) {
        return scheme.grid().subbands().get(subband);
    }

    private Csi known() {
        return Objects.requireNonNull(csi, "a UE is served only once it has reported");
    }
}
