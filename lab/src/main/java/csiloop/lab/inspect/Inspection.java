package csiloop.lab.inspect;

import csiloop.lab.payload.Decoder;
import csiloop.lab.payload.Reading;
import csiloop.lab.payload.Setup;
import csiloop.lab.payload.Setups;
import csiloop.lab.payload.Spelling;
import csiloop.settings.InputException;
import csiloop.settings.Table;
import de.siegmar.fastcsv.writer.CsvWriter;
import java.io.IOException;
import java.io.Reader;
import java.io.Writer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.stream.Collectors;

/** Takes a log's lines in order, pairs bits with printed values, and writes a row for each report. */
public final class Inspection {
    /** So many reports wait for their other line, and so many are looked at to find the subcarrier spacing. */
    private static final int WINDOW = 1000;

    private static final int MAX_UNPAIRED = 8;
    private static final int MAX_UES = 4096;

    private final Findings findings;
    private final Setups setups;
    private final CsvWriter rows;
    private final SlotClock clock;
    private final boolean knowsSpacing;
    private final Map<String, List<Decoder>> atStart = new HashMap<>();
    private final Map<String, UeReports> ues = new LinkedHashMap<>(16, 0.75f, true);
    private final Deque<Entry> waiting = new ArrayDeque<>();
    private double firstSeconds = Double.NaN;

    private Inspection(Findings findings, CsvWriter rows, List<Logged> first) {
        this.findings = findings;
        this.rows = rows;
        setups = findings.setups;
        setups.usable()
                .forEach(setup -> atStart.put(setup.id(), setup.decoders().apply(Setup.Known.NOTHING)));
        int spacingKhz = setups.spacingKhz().orElseGet(() -> SlotClock.likelySpacingKhz(first, setups));
        clock = new SlotClock(spacingKhz);
        boolean hasBits = first.stream().anyMatch(logged -> !logged.payloads().isEmpty());
        knowsSpacing = setups.spacingKhz().isPresent()
                || first.stream().anyMatch(logged -> logged.when().hasSlot());
        if (!hasBits) {
            findings.cannotCountMissing("the log has printed values and no bits");
        } else if (setups.usable().stream().allMatch(setup -> setup.schedule().isEmpty())) {
            findings.cannotCountMissing("no report is periodic");
        } else if (!knowsSpacing) {
            findings.cannotCountMissing("the message has no subcarrier spacing; give --scs");
        } else if (setups.spacingKhz().isEmpty()) {
            findings.note("The message has no subcarrier spacing. Missing reports are counted at " + spacingKhz
                    + " kHz, which suits the log's slots; --scs sets it.");
        }
    }

    /** Writes the table, and leaves the rest in {@code findings}. It refuses a log without any report. */
    public static void run(
            Reader log, Optional<Spelling.Order> order, Optional<String> onlyUe, Findings findings, Writer table)
            throws IOException {
        LogReader reader = new LogReader(log, order, onlyUe, findings);
        List<Logged> first = new ArrayList<>();
        Optional<Logged> next = reader.next();
        for (; next.isPresent() && first.size() < WINDOW; next = reader.next()) {
            first.add(next.get());
        }
        if (first.isEmpty() && !reader.otherUes.isEmpty()) {
            throw new InputException("there is no report of UE " + onlyUe.orElse("") + ". Its first UEs are "
                    + Findings.printable(String.join(", ", reader.otherUes)));
        } else if (first.isEmpty()) {
            throw new InputException(
                    "there is no report. csiloop reads srsRAN's and OCUDU's lines with csi1= or '- CSI:', OpenAirInterface's"
                            + " with CQI, RI and PMI, and a CSV whose header has time, ue and bits"
                            + findings.unread().stream()
                                    .map(line -> "\n" + line)
                                    .collect(Collectors.joining()));
        }
        onlyUe.ifPresent(ue -> findings.note("Only UE " + ue + " is read."));
        CsvWriter rows = Table.writer().bufferSize(0).build(table).writeRecord(Entry.COLUMNS);
        Inspection inspection = new Inspection(findings, rows, first);
        first.forEach(inspection::take);
        for (; next.isPresent(); next = reader.next()) {
            inspection.take(next.get());
        }
        inspection.waiting.forEach(inspection::finish);
    }

    private void take(Logged logged) {
        Logged.When when = logged.when();
        if (when.slot() >= clock.slotsPerFrame) {
            findings.notUnderstood(
                    logged.line(),
                    "slot " + when.frame() + "." + when.slot(),
                    "a frame has " + clock.slotsPerFrame + " slots; see --scs");
            return;
        }
        UeReports ue = ues.computeIfAbsent(logged.ue(), unused -> new UeReports(setups, atStart));
        if (ues.size() > MAX_UES) {
            ues.remove(ues.keySet().iterator().next());
        }
        Optional<Entry> partner = partner(ue, logged);
        partner.ifPresent(ue.unpaired::remove);
        if (partner.isPresent() && logged.source().isScheduler()) {
            partner.get().printed = logged.printed();
            partner.get().printedInvalid = logged.failed();
            return;
        }
        Entry entry = partner.orElseGet(() -> new Entry(logged));
        entry.logged = logged;
        OptionalLong slot = when.hasSlot() ? OptionalLong.of(clock.slot(when)) : OptionalLong.empty();
        double seconds =
                Double.isNaN(when.seconds()) && slot.isPresent() ? clock.seconds(slot.getAsLong()) : when.seconds();
        firstSeconds = Double.isNaN(firstSeconds) ? seconds : firstSeconds;
        entry.seconds = seconds - firstSeconds;
        if (slot.isEmpty() && knowsSpacing && Double.isFinite(entry.seconds)) {
            slot = OptionalLong.of(Math.round(entry.seconds / clock.seconds(1)));
        }
        if (!logged.source().isScheduler() && logged.source() != Logged.Source.STATISTICS) {
            ue.decode(entry, slot, clock.slotsPerFrame);
        }
        if (partner.isEmpty()) {
            hold(entry, ue);
        }
    }

    private void hold(Entry entry, UeReports ue) {
        if (entry.logged.source() != Logged.Source.TABLE && entry.logged.source() != Logged.Source.STATISTICS) {
            ue.unpaired.add(entry);
        }
        if (ue.unpaired.size() > MAX_UNPAIRED) {
            ue.unpaired.remove();
        }
        waiting.add(entry);
        if (waiting.size() > WINDOW) {
            Entry oldest = waiting.remove();
            UeReports owner = ues.get(oldest.logged.ue());
            if (owner != null) {
                owner.unpaired.remove(oldest);
            }
            finish(oldest);
        }
    }

    /** The other line of the same report, which may come first or second. Of several, the oldest that agrees, or else the newest. */
    private Optional<Entry> partner(UeReports ue, Logged logged) {
        boolean isValues = logged.source().isScheduler();
        List<Entry> near = ue.unpaired.stream()
                .filter(entry -> entry.logged.source().isScheduler() != isValues)
                .filter(entry -> isValues ? belong(entry.logged, logged) : belong(logged, entry.logged))
                .toList();
        return near.stream()
                .filter(entry -> near.size() > 1
                        && (logged.failed()
                                ? entry.logged.failed() || entry.flags.containsKey(Flag.FORBIDDEN)
                                : entry.reading
                                        .filter(reading -> Printed.differences(reading, logged.printed())
                                                .isEmpty())
                                        .isPresent()))
                .findFirst()
                .or(() -> near.stream().reduce((older, newer) -> newer));
    }

    /** The scheduler prints within a frame of the bits. */
    private boolean belong(Logged bits, Logged values) {
        if (!bits.when().hasSlot() || !values.when().hasSlot()) {
            return bits.failed() == values.failed() && bits.line() < values.line();
        }
        int lag = Math.floorMod(
                (values.when().frame() - bits.when().frame()) * clock.slotsPerFrame
                        + values.when().slot()
                        - bits.when().slot(),
                Logged.When.FRAMES * clock.slotsPerFrame);
        return values.source() == Logged.Source.SCHEDULER_EXACT ? lag == 0 : lag <= clock.slotsPerFrame;
    }

    private void finish(Entry entry) {
        if (entry.reading.isPresent() && !entry.printed.isEmpty()) {
            compare(entry, entry.reading.get());
        } else if (entry.printedInvalid && entry.reading.isPresent() && !entry.flags.containsKey(Flag.FORBIDDEN)) {
            entry.flags.put(Flag.DISAGREES, "the bits are valid, and the scheduler printed invalid");
            findings.compared(Set.of(), Set.of());
        } else if (entry.logged.failed() && !entry.logged.payloads().isEmpty() && !entry.printed.isEmpty()) {
            entry.flags.put(Flag.DISAGREES, "the decoding failed, and the scheduler printed values");
            findings.compared(Set.of(), Set.of());
        } else if (entry.logged.payloads().isEmpty() && entry.logged.failed()) {
            entry.flags.put(Flag.FAILED, "");
        } else if (entry.logged.payloads().isEmpty()) {
            List<Optional<String>> objections = setups.usable().stream()
                    .map(setup -> Printed.forbidden(setup, entry.printed))
                    .toList();
            if (objections.stream().allMatch(Optional::isPresent)) {
                entry.flags.put(Flag.FORBIDDEN, objections.get(0).orElseThrow());
            }
        }
        findings.add(entry);
        rows.writeRecord(entry.cells());
    }

    private void compare(Entry entry, Reading reading) {
        Map<String, Integer> differences = Printed.differences(reading, entry.printed);
        Set<String> swaps = Set.of();
        if (!differences.isEmpty()) {
            List<Integer> ranks = setups.of(reading).ranks();
            swaps = Printed.swaps(reading, entry.printed, differences, ranks);
            entry.flags.put(
                    Flag.DISAGREES,
                    differences.entrySet().stream()
                            .map(each -> each.getKey() + " is " + each.getValue() + " in the bits and printed as "
                                    + entry.printed.get(each.getKey()))
                            .collect(Collectors.joining(", ")));
        }
        findings.compared(differences.keySet(), swaps);
    }
}
