package csiloop.bs.cell;

import csiloop.math.RandomKey;
import csiloop.radio.Carrier;
import csiloop.report.Csi;
import csiloop.report.Inbound;
import csiloop.report.PackedReport;
import csiloop.report.SchemeHistory;
import csiloop.report.SchemePlan;
import csiloop.v1.Allocation;
import csiloop.v1.Outcome;
import csiloop.v1.SchemeChange;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;

/** One cell in one drop. Every UE always has data waiting. One thread owns it. */
public final class Cell {

    private final int id;
    private final Carrier carrier;
    private final Scheduler scheduler;
    private final SortedMap<Integer, ServedUe> ues = new TreeMap<>();

    public Cell(int id, Carrier carrier, List<SchemePlan> members, CellSettings settings, RandomKey key) {
        this.id = id;
        this.carrier = carrier;
        scheduler = settings.scheduler.get();
        members.forEach(member -> ues.put(member.ue(), new ServedUe(member, settings, key)));
    }

    /** Takes a report as it was received, errors and all. */
    public Inbound.Reception receive(int ue, int measuredSubframe, PackedReport report) {
        return served(ue).receive(measuredSubframe, report);
    }

    /** Which scheme each of a UE's reports is made with. The cell adds to it as it indicates changes. */
    public SchemeHistory schemes(int ue) {
        return served(ue).history();
    }

    /** The changes of scheme to announce in this subframe. Call it once in each. */
    public List<SchemeChange> indicate(int subframe) {
        List<SchemeChange> changes = new ArrayList<>();
        ues.values().forEach(ue -> ue.indicate(subframe).ifPresent(changes::add));
        return changes;
    }

    /** What the cell believes about a UE's channel; nothing until a usable report has come. */
    public Optional<Csi> csi(int ue) {
        return served(ue).csi();
    }

    /**
     * Schedules a subframe. Retransmissions keep their subbands, and a UE that has one gets no new block beside it.
     *
     * @param outcomes one for each block sent a HARQ round trip ago
     * @return the allocations, in the order of UE ids
     */
    public List<Allocation> step(int subframe, List<Outcome> outcomes) {
        SortedMap<Integer, Transmission> transmissions = new TreeMap<>();
        for (Outcome outcome : outcomes) {
            served(outcome.getUe())
                    .acknowledge(subframe, outcome.getDecoded())
                    .ifPresent(again -> transmissions.put(outcome.getUe(), again));
        }
        SortedMap<Integer, List<Integer>> shares = shareFreeSubbands(subframe, transmissions);
        ues.values().forEach(ServedUe::forget);
        shares.forEach((ue, subbands) -> transmissions.put(ue, served(ue).send(subframe, subbands, carrier)));
        List<Allocation> allocations = new ArrayList<>();
        transmissions.forEach((ue, transmission) -> allocations.add(transmission.toMessage(id, ue, carrier.grid())));
        return allocations;
    }

    private SortedMap<Integer, List<Integer>> shareFreeSubbands(
            int subframe, Map<Integer, Transmission> retransmissions) {
        BitSet taken = new BitSet();
        retransmissions.values().forEach(again -> again.subbands().forEach(taken::set));
        List<ServedUe> idle = new ArrayList<>(ues.values());
        idle.removeIf(ue -> retransmissions.containsKey(ue.ue()));
        SortedMap<Integer, List<Integer>> shares = new TreeMap<>();
        List<Scheduler.Candidate> candidates = new ArrayList<>();
        int subbands = carrier.grid().subbands().size();
        for (int subband = taken.nextClearBit(0); subband < subbands; subband = taken.nextClearBit(subband + 1)) {
            candidates.clear();
            for (ServedUe ue : idle) {
                if (ue.promisedBits(subband) > 0) {
                    candidates.add(ue);
                }
            }
            if (!candidates.isEmpty()) {
                int chosen = scheduler.choose(subframe, subband, candidates).ue();
                shares.computeIfAbsent(chosen, ue -> new ArrayList<>()).add(subband);
            }
        }
        return shares;
    }

    private ServedUe served(int ue) {
        return Objects.requireNonNull(ues.get(ue));
    }
}
