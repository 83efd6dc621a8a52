package csiloop.lab.inspect;

import csiloop.lab.payload.Decoder;
import csiloop.lab.payload.Reading;
import csiloop.lab.payload.Schedule;
import csiloop.lab.payload.Setup;
import csiloop.lab.payload.Setups;
import csiloop.lab.payload.Unpacking;
import csiloop.settings.Names;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** Decodes one UE's reports in order, and counts those that are missing. */
final class UeReports {
    private static final int MAX_GUESSES = 64;

    private final Setups setups;

    /** By report, the guesses that have not been ruled out. */
    private final Map<String, List<Decoder>> decoders;

    private final Map<String, Long> latestSlot = new HashMap<>();

    /** The slots of each layout of a periodic LTE report, once they are needed. */
    private final IdentityHashMap<Decoder, List<Integer>> layoutSlots = new IdentityHashMap<>();

    private final Map<String, List<Decoder>> atStart;
    private boolean wasOnSchedule;

    /** Those that have only bits or only printed values so far, oldest first. */
    final Deque<Entry> unpaired = new ArrayDeque<>();

    UeReports(Setups setups, Map<String, List<Decoder>> atStart) {
        this.setups = setups;
        this.atStart = atStart;
        decoders = new HashMap<>(atStart);
    }

    /** {@code slot} is exact if the log has it, and otherwise from the time alone. */
    void decode(Entry entry, OptionalLong slot, int slotsPerFrame) {
        Logged logged = entry.logged;
        OptionalInt exact = logged.when().hasSlot()
                ? OptionalInt.of(
                        logged.when().frame() * slotsPerFrame + logged.when().slot())
                : OptionalInt.empty();
        Predicate<Optional<Schedule>> due = schedule -> exact.isPresent()
                && schedule.filter(each -> each.due().test(exact.getAsInt())).isPresent();
        Set<String> dueIds = setups.usable().stream()
                .filter(setup -> due.test(setup.schedule()))
                .map(Setup::id)
                .collect(Collectors.toSet());
        Unpacking unpacking = new Unpacking();
        decoders.forEach((id, guesses) -> unpacking.attempt(id, guesses, exact, logged.payloads()));
        // A report that is due here is likelier than another of the same length.
        List<Reading> fitting = unpacking.readings(dueIds);
        boolean timely = fitting.stream().anyMatch(reading -> dueIds.contains(reading.id()));
        List<Reading> best = Unpacking.best(fitting);
        Optional<Setups.Refused> other = setups.refused().stream()
                .filter(refused -> due.test(refused.schedule()))
                .findFirst();
        wasOnSchedule |= timely;
        // A short number also fits an aperiodic report, which is likelier from a UE that keeps to the schedule.
        if (exact.isPresent()
                && dueIds.isEmpty()
                && other.isEmpty()
                && (best.isEmpty() || !wasOnSchedule)
                && fitsAnotherInstant(logged)) {
            entry.flags.put(
                    best.isEmpty() ? Flag.OFF_SCHEDULE : Flag.AMBIGUOUS,
                    "it has a periodic report's length, but none is due in subframe " + exact.getAsInt()
                            + (best.isEmpty()
                                    ? ""
                                    : ", so it may also be report "
                                            + best.get(0).id()));
            latestSlot.clear();
            return;
        }
        if (other.isPresent() && !timely) {
            entry.report = other.get().id();
            entry.flags.put(Flag.UNSUPPORTED, "");
        } else {
            entry.report = best.stream().map(Reading::id).distinct().count() == 1
                    ? best.get(0).id()
                    : "";
            judge(entry, best, unpacking, exact.isPresent() && !timely);
        }
        if (!logged.failed()) {
            remember(fitting, exact.isPresent() || entry.reading.isPresent());
        }
        slot.ifPresent(each -> attend(entry, each, dueIds, exact.isPresent()));
    }

    /** Only LTE's periodic reports take their layout from the instant. */
    private boolean fitsAnotherInstant(Logged logged) {
        Unpacking unpacking = new Unpacking();
        for (Setup setup : setups.usable()) {
            if (logged.failed() || setup.schedule().filter(Schedule::irregular).isEmpty()) {
                continue;
            }
            for (Decoder decoder : atStart.getOrDefault(setup.id(), List.of())) {
                for (int slot : layoutSlots.computeIfAbsent(decoder, Decoder::slots)) {
                    logged.payloads().forEach(payload -> unpacking.attempt(setup.id(), decoder, slot, payload));
                }
            }
        }
        return !unpacking.readings().isEmpty();
    }

    private void judge(Entry entry, List<Reading> best, Unpacking unpacking, boolean offSchedule) {
        Optional<Setups.Refused> rival = setups.refused().stream()
                .filter(refused -> offSchedule && refused.schedule().isPresent())
                .findFirst();
        if (entry.logged.failed()) {
            entry.flags.put(Flag.FAILED, "");
        } else if (best.isEmpty()) {
            entry.flags.put(Flag.WRONG_LENGTH, String.join("; ", unpacking.misfits()));
        } else if (best.size() > 1) {
            entry.flags.put(
                    Flag.AMBIGUOUS,
                    best.stream()
                            .map(each -> ("report " + each.id() + " in order " + Names.of(each.order()) + " "
                                            + each.decoder().premise(each.slot()))
                                    .strip())
                            .collect(Collectors.joining(", or ")));
        } else if (rival.isPresent() && entry.logged.source() == Logged.Source.PUCCH) {
            entry.flags.put(
                    Flag.AMBIGUOUS,
                    "no report is due in this slot, so it may be report "
                            + rival.get().id() + "; --report settles it");
        } else {
            Reading reading = best.get(0);
            entry.reading = Optional.of(reading);
            reading.rejection().ifPresent(why -> entry.flags.put(Flag.FORBIDDEN, why));
            if (reading.lacksPart2()) {
                entry.flags.put(Flag.NO_PART2, "");
            }
        }
    }

    /** A valid report rules out the guesses that it does not fit, and tells the others what the next builds on. */
    private void remember(List<Reading> fitting, boolean typeIsKnown) {
        Map<String, List<Decoder>> next = new HashMap<>();
        for (Reading reading : fitting) {
            if (typeIsKnown && reading.rejection().isEmpty()) {
                reading.decoder()
                        .after(reading.slot(), reading.report().fields())
                        .ifPresent(later -> next.computeIfAbsent(reading.id(), unused -> new ArrayList<>())
                                .add(later));
            }
        }
        next.forEach((id, later) ->
                decoders.put(id, later.stream().limit(MAX_GUESSES).toList()));
    }

    /** A report that failed or has a wrong length is not also missing, nor is one that another displaced. */
    private void attend(Entry entry, long slot, Set<String> dueIds, boolean exact) {
        for (Setup setup : setups.usable()) {
            boolean came = setup.id().equals(entry.report)
                    || dueIds.contains(setup.id())
                    || (entry.report.isEmpty() && (!exact || setups.size() == 1));
            if (!came || setup.schedule().isEmpty()) {
                continue;
            }
            Schedule schedule = setup.schedule().get();
            if (exact && schedule.irregular() && !dueIds.contains(setup.id())) {
                continue;
            }
            Long before = latestSlot.put(setup.id(), slot);
            if (before != null) {
                entry.missingBefore += exact
                        ? schedule.between(before, slot)
                        : Math.max(0, Math.round((double) (slot - before) / schedule.periodSlots()) - 1);
            }
        }
    }
}
