package csiloop.bs.cell;

import csiloop.bs.traffic.Backlog;
import csiloop.bs.traffic.FileQueue;
import csiloop.bs.traffic.FileRecord;
import csiloop.bs.traffic.Traffic;
import csiloop.link.BlockFormats;
import csiloop.link.NrTables;
import csiloop.math.RandomKey;
import csiloop.radio.Carrier;
import csiloop.report.Csi;
import csiloop.report.PackedReport;
import csiloop.report.scheme.ReportReceiver;
import csiloop.report.scheme.SchemeHistory;
import csiloop.report.scheme.SchemePlan;
import csiloop.v1.Allocation;
import csiloop.v1.SchemeChange;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;

/** One cell in one drop. One thread owns it. */
public final class Cell {

    private final int id;
    private final Carrier carrier;
    private final Scheduler scheduler;
    private final Optional<Pairing> pairing;
    private final Optional<McsPolicy> mcsPolicy;
    /** In the order of their ids. */
    private final Map<Integer, ServedUe> ues = new LinkedHashMap<>();

    public Cell(int id, Carrier carrier, List<SchemePlan> members, CellSettings settings, RandomKey key) {
        this.id = id;
        this.carrier = carrier;
        scheduler = settings.scheduler.get();
        pairing = settings.pairing;
        mcsPolicy = settings.mcsPolicy;
        List<SchemePlan> sorted =
                members.stream().sorted(Comparator.comparingInt(SchemePlan::ue)).toList();
        for (SchemePlan member : sorted) {
            Traffic.User user = new Traffic.User(member.ue(), id, ues.size(), sorted.size());
            Backlog backlog = settings.traffic
                    .<Backlog>map(traffic -> new FileQueue(traffic, key, user, carrier.numerology()))
                    .orElse(Backlog.FULL);
            ues.put(member.ue(), new ServedUe(member, member.start(), backlog, carrier, settings, key));
        }
    }

    /** Forgets all about a UE whose host has left or changed. Returns what its new host must be told in this subframe. */
    public SchemeChange restart(int ue, int subframe) {
        ues.put(ue, served(ue).restarted(subframe));
        return CodebookIndication.announcement(schemes(ue).latest());
    }

    /** Takes up a live change of one UE's script. */
    public void follow(SchemePlan changed) {
        served(changed.ue()).indication.follow(changed);
    }

    /** Takes a report as it was received, errors and all. {@code earlier} is another reading of those very bits. */
    public ReportReceiver.Reception receive(
            int ue, int measuredSubframe, PackedReport report, Optional<ReportReceiver.Reception> earlier) {
        return served(ue).receive(measuredSubframe, report, earlier);
    }

    /** Which scheme each of a UE's reports is made with. The cell adds to it as it indicates changes. */
    public SchemeHistory schemes(int ue) {
        return served(ue).history;
    }

    /** The changes of scheme to announce in this subframe. Call it once in each. */
    public List<SchemeChange> indicate(int subframe) {
        List<SchemeChange> changes = new ArrayList<>();
        Consumer<SchemeChange> announce = changes::add;
        ues.values().forEach(ue -> ue.indication.step(subframe).ifPresent(announce));
        return changes;
    }

    /** What the cell believes about a UE's channel; nothing until a usable report has come. */
    public Optional<Csi> csi(int ue) {
        return served(ue).csi();
    }

    /** Whether it asks this UE for reports, in a mode that needs a request. */
    public boolean wantsCsi(int ue) {
        return !served(ue).sleeps();
    }

    /** The files that have been delivered or dropped since the last call. */
    public List<FileRecord> takeFiles() {
        List<FileRecord> files = new ArrayList<>();
        ues.values().forEach(ue -> files.addAll(ue.backlog.takeEnded()));
        return files;
    }

    /** Ends the drop with the outcomes whose time of feedback has not come, and returns all files that are left. */
    public List<FileRecord> finish(List<SentAllocation> answered) {
        answered.forEach(each -> served(each.allocation().getUe()).harq.acknowledge(each.subframe(), each));
        mcsPolicy.ifPresent(policy -> answered.forEach(policy::answered));
        List<FileRecord> files = takeFiles();
        ues.values().forEach(ue -> files.addAll(ue.backlog.finish()));
        return files;
    }

    /**
     * Schedules a subframe. Retransmissions keep their subbands, and a UE that has one gets no others.
     *
     * @param answered the allocations whose time of feedback has come, in the order sent
     * @return the allocations, in the order of UE ids
     */
    public List<Allocation> step(int subframe, List<SentAllocation> answered) {
        answered.forEach(each -> served(each.allocation().getUe()).acknowledge(subframe, each));
        mcsPolicy.ifPresent(policy -> answered.forEach(policy::answered));
        ues.values().forEach(ue -> ue.advance(subframe));
        if (!BlockFormats.fitIn(carrier.numerology(), subframe)) {
            ues.values().forEach(ServedUe::ageShare);
            return List.of();
        }
        Map<ServedUe, HarqProcesses.Failed> repeating = repeating(subframe);
        SubbandAllocator allocator = new SubbandAllocator(subframe, scheduler, pairing, ues.values(), repeating);
        for (int subband = 0; subband < carrier.grid().subbands().size(); subband++) {
            allocator.fill(subband);
        }
        List<Allocation> allocations = new ArrayList<>();
        for (ServedUe ue : ues.values()) {
            ue.ageShare();
            HarqProcesses.Failed failed = repeating.get(ue);
            List<Assignment> assignments = allocator.of(ue);
            if (failed != null) {
                allocations.add(ue.transmit(
                        id,
                        subframe,
                        failed.process(),
                        ue.planner.retransmission(subframe, failed.transmission(), assignments)));
            } else if (!assignments.isEmpty()) {
                int process = ue.harq.freeProcess(subframe);
                allocations.add(ue.transmit(id, subframe, process, ue.planner.newTransmission(subframe, assignments)));
            }
        }
        return allocations;
    }

    /**
     * The retransmissions of this subframe, oldest first. Synchronous ones all fit, as they did a round trip before. NR's wait
     * for a slot that has enough symbols, and in which no older one has their UE or leaves no room on their subbands.
     */
    private Map<ServedUe, HarqProcesses.Failed> repeating(int subframe) {
        List<Map.Entry<ServedUe, HarqProcesses.Failed>> waiting = new ArrayList<>();
        for (ServedUe ue : ues.values()) {
            for (int i = 0; i < ue.harq.failed().size(); i++) {
                waiting.add(Map.entry(ue, ue.harq.failed().get(i)));
            }
        }
        if (waiting.isEmpty()) {
            return Map.of();
        }
        waiting.sort(Comparator.comparingInt(entry -> entry.getValue().sinceSubframe()));
        Map<ServedUe, HarqProcesses.Failed> repeating = new LinkedHashMap<>();
        for (Map.Entry<ServedUe, HarqProcesses.Failed> entry : waiting) {
            Transmission again = entry.getValue().transmission();
            if (repeating.putIfAbsent(entry.getKey(), entry.getValue()) == null
                    && carrier.numerology().isNr()
                    && (again.symbols() > NrTables.pdschSymbols(carrier.numerology(), subframe)
                            || !again.subbands().stream().allMatch(subband -> hasRoom(repeating, subband)))) {
                repeating.remove(entry.getKey());
            }
        }
        return repeating;
    }

    private boolean hasRoom(Map<ServedUe, HarqProcesses.Failed> repeating, int subband) {
        List<Pairing.Member> together = SubbandAllocator.repeatsOn(repeating, subband);
        return pairing.isPresent() ? pairing.get().allowsRepeats(together) : together.size() <= 1;
    }

    private ServedUe served(int ue) {
        return Objects.requireNonNull(ues.get(ue));
    }
}
