package csiloop.bs.cell;

import csiloop.link.NrTables;
import csiloop.radio.Carrier;
import csiloop.settings.Numerology;
import csiloop.settings.RunFailure;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Who gets which of a cell's subbands. It leaves that in each UE's {@link ServedUe#assignments}. */
final class SubbandAllocator {
    private final Scheduler scheduler;
    private final Optional<Pairing> pairing;

    /** The UEs that send blocks again. They get no new block beside those. */
    private final List<ServedUe> repeating = new ArrayList<>();

    /** The UEs with data that may still be served alone, and those that may be paired. A block has one rank. */
    private final List<ServedUe> singles = new ArrayList<>();

    private final List<ServedUe> pairable = new ArrayList<>();

    /** Of one subband. */
    private final List<Pairing.Member> staying = new ArrayList<>();

    private final List<Scheduler.Candidate> candidates = new ArrayList<>();
    private final List<ServedUe> partners = new ArrayList<>();
    private int subframe;

    SubbandAllocator(Scheduler scheduler, Optional<Pairing> pairing) {
        this.scheduler = scheduler;
        this.pairing = pairing;
    }

    /** Gives out all the subbands of a subframe, and leaves each UE its {@link ServedUe#repeats}. */
    void allocate(int newSubframe, Carrier carrier, Collection<ServedUe> ues) {
        subframe = newSubframe;
        admitRepeats(carrier.numerology(), ues);
        singles.clear();
        pairable.clear();
        for (ServedUe ue : ues) {
            ue.assignments.clear();
            if (ue.repeats == null && ue.backlog.waitingBits() > 0 && ue.harq.hasFreeProcess()) {
                singles.add(ue);
                if (pairing.isPresent()) {
                    pairable.add(ue);
                }
            }
        }
        for (int subband = 0; subband < carrier.grid().subbands().size(); subband++) {
            fill(subband);
        }
    }

    /**
     * The retransmissions of this subframe, oldest first. Synchronous ones all fit, as they did a round trip before. NR's wait
     * for a slot that has enough symbols, and in which no older one has their UE or leaves no room on their subbands.
     */
    private void admitRepeats(Numerology numerology, Collection<ServedUe> ues) {
        List<Map.Entry<ServedUe, HarqProcesses.Failed>> waiting = new ArrayList<>(0);
        for (ServedUe ue : ues) {
            ue.repeats = null;
            for (int i = 0; i < ue.harq.failed().size(); i++) {
                waiting.add(Map.entry(ue, ue.harq.failed().get(i)));
            }
        }
        waiting.sort(Comparator.comparingInt(entry -> entry.getValue().sinceSubframe()));
        repeating.clear();
        for (Map.Entry<ServedUe, HarqProcesses.Failed> entry : waiting) {
            ServedUe ue = entry.getKey();
            if (ue.repeats == null) {
                ue.repeats = entry.getValue();
                repeating.add(ue);
                if (numerology.isNr() && !fits(entry.getValue().transmission(), numerology)) {
                    ue.repeats = null;
                    repeating.remove(ue);
                }
            }
        }
    }

    private boolean fits(Transmission again, Numerology numerology) {
        boolean fits = again.symbols() <= NrTables.pdschSymbols(numerology, subframe);
        for (int i = 0; fits && i < again.subbands().size(); i++) {
            findStaying(again.subbands().get(i));
            fits = pairing.isPresent() ? pairing.get().allowsRepeats(staying) : staying.size() <= 1;
        }
        return fits;
    }

    private void findStaying(int subband) {
        staying.clear();
        for (int i = 0; i < repeating.size(); i++) {
            Transmission again =
                    Objects.requireNonNull(repeating.get(i).repeats).transmission();
            if (again.subbands().contains(subband)) {
                staying.add(new Pairing.Member(repeating.get(i), again.rank()));
            }
        }
    }

    /** Gives a subband to one UE, or to a group if that is worth more. A retransmission keeps it, though others may join. */
    private void fill(int subband) {
        findStaying(subband);
        ServedUe single = staying.isEmpty() ? chooseSingle(subband) : null;
        if (pairing.isPresent() && pairing.get().canBeInGroup(staying)) {
            partners.clear();
            for (int i = 0; i < pairable.size(); i++) {
                if (pairing.get().suits(pairable.get(i), subband)) {
                    partners.add(pairable.get(i));
                }
            }
            Pairing.Group group = pairing.get().group(staying, partners, subband);
            double singleWorth = single == null ? -1 : single.promisedBits(subband) / single.meanBits();
            if (group.ues().size() > 1 && group.worth() > singleWorth) {
                for (int user = 0; user < group.ues().size(); user++) {
                    assign(group.ues().get(user), group.assignment(user));
                }
                return;
            }
        }
        if (single != null) {
            assign(single, Assignment.alone(subband, single.sinr(0, subband)));
        }
    }

    private @Nullable ServedUe chooseSingle(int subband) {
        candidates.clear();
        for (int i = 0; i < singles.size(); i++) {
            if (singles.get(i).promisedBits(subband) > 0) {
                candidates.add(singles.get(i));
            }
        }
        if (candidates.isEmpty()) {
            return null;
        }
        int chosen = scheduler.choose(subframe, subband, candidates).ue();
        for (int i = 0; i < singles.size(); i++) {
            if (singles.get(i).ue() == chosen && singles.get(i).promisedBits(subband) > 0) {
                return singles.get(i);
            }
        }
        throw new RunFailure("the scheduler chose UE " + chosen + ", which is no candidate");
    }

    private void assign(ServedUe ue, Assignment assignment) {
        ue.assignments.add(assignment);
        if (ue.repeats == null && ue.planner.hasRoomIn(subframe, ue.assignments)) {
            singles.remove(ue);
            pairable.remove(ue);
        } else if (pairing.isPresent() && ue.known().rank() > pairing.get().layers(ue)) {
            (assignment.shared() ? singles : pairable).remove(ue);
        }
    }
}
