package csiloop.bs.cell;

import csiloop.settings.RunFailure;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Who gets which subbands in one subframe. */
final class SubbandAllocator {
    private final int subframe;
    private final Scheduler scheduler;
    private final Optional<Pairing> pairing;

    private final Map<ServedUe, HarqProcesses.Failed> repeating;
    private final Map<ServedUe, List<Assignment>> assignments = new HashMap<>();

    /** The UEs with data that may still be served alone, and those that may be paired. A block has one rank. */
    private final List<ServedUe> singles = new ArrayList<>();

    private final List<ServedUe> pairable = new ArrayList<>();
    private final List<Scheduler.Candidate> candidates;
    private final List<ServedUe> partners = new ArrayList<>();

    /** {@code repeating} has the UEs with a retransmission. They get no new block beside it. */
    SubbandAllocator(
            int subframe,
            Scheduler scheduler,
            Optional<Pairing> pairing,
            Collection<ServedUe> ues,
            Map<ServedUe, HarqProcesses.Failed> repeating) {
        this.subframe = subframe;
        this.scheduler = scheduler;
        this.pairing = pairing;
        this.repeating = repeating;
        for (ServedUe ue : ues) {
            if (!repeating.containsKey(ue) && ue.backlog.waitingBits() > 0 && ue.harq.hasFreeProcess()) {
                singles.add(ue);
            }
        }
        if (pairing.isPresent()) {
            pairable.addAll(singles);
        }
        candidates = new ArrayList<>(singles.size());
    }

    /** A UE's assignments so far, by rising subband. One that repeats has an assignment only where it shares the subband. */
    List<Assignment> of(ServedUe ue) {
        return assignments.getOrDefault(ue, List.of());
    }

    /** Gives a subband to one UE, or to a group if that is worth more. A retransmission keeps it, though others may join. */
    void fill(int subband) {
        List<Pairing.Member> staying = repeatsOn(repeating, subband);
        Optional<ServedUe> single = staying.isEmpty() ? chooseSingle(subband) : Optional.empty();
        if (pairing.isPresent() && staying.stream().allMatch(pairing.get()::canBeInGroup)) {
            partners.clear();
            for (ServedUe ue : pairable) {
                if (pairing.get().suits(ue, subband)) {
                    partners.add(ue);
                }
            }
            Pairing.Group group = pairing.get().group(staying, partners, subband);
            double singleWorth =
                    single.map(ue -> ue.promisedBits(subband) / ue.meanBits()).orElse(-1.0);
            if (group.ues().size() > 1 && group.worth() > singleWorth) {
                for (int user = 0; user < group.ues().size(); user++) {
                    assign(group.ues().get(user), group.assignments().apply(user));
                }
                return;
            }
        }
        single.ifPresent(ue -> assign(ue, new Assignment(subband, Optional.empty(), ue.sinr(0, subband))));
    }

    private Optional<ServedUe> chooseSingle(int subband) {
        candidates.clear();
        for (ServedUe ue : singles) {
            if (ue.promisedBits(subband) > 0) {
                candidates.add(ue);
            }
        }
        if (candidates.isEmpty()) {
            return Optional.empty();
        }
        int chosen = scheduler.choose(subframe, subband, candidates).ue();
        for (ServedUe ue : singles) {
            if (ue.ue() == chosen && ue.promisedBits(subband) > 0) {
                return Optional.of(ue);
            }
        }
        throw new RunFailure("the scheduler chose UE " + chosen + ", which is no candidate");
    }

    static List<Pairing.Member> repeatsOn(Map<ServedUe, HarqProcesses.Failed> repeating, int subband) {
        List<Pairing.Member> members = new ArrayList<>();
        repeating.forEach((ue, again) -> {
            if (again.transmission().subbands().contains(subband)) {
                members.add(new Pairing.Member(ue, again.transmission().rank()));
            }
        });
        return members;
    }

    private void assign(ServedUe ue, Assignment assignment) {
        assignments.computeIfAbsent(ue, unused -> new ArrayList<>()).add(assignment);
        if (!repeating.containsKey(ue) && ue.planner.hasRoomIn(subframe, of(ue))) {
            singles.remove(ue);
            pairable.remove(ue);
        } else if (pairing.isPresent() && ue.known().rank() > pairing.get().layers(ue)) {
            (assignment.precoder().isPresent() ? singles : pairable).remove(ue);
        }
    }
}
