package csiloop.bs.cell;

import csiloop.bs.traffic.Backlog;
import csiloop.bs.traffic.FileQueue;
import csiloop.bs.traffic.FileRecord;
import csiloop.bs.traffic.Traffic;
import csiloop.link.BlockFormats;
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
import org.jspecify.annotations.Nullable;

/** One cell in one drop. One thread owns it. */
public final class Cell {

    private final int id;
    private final Carrier carrier;
    private final SubbandAllocator allocator;
    private final Optional<McsPolicy> mcsPolicy;
    /** In the order of their ids. */
    private final Map<Integer, ServedUe> ues = new LinkedHashMap<>();

    public Cell(int id, Carrier carrier, List<SchemePlan> members, CellSettings settings, RandomKey key) {
        this.id = id;
        this.carrier = carrier;
        allocator = new SubbandAllocator(settings.scheduler.get(), settings.pairing);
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
    public @Nullable Csi csi(int ue) {
        return served(ue).csi();
    }

    /** Whether it asks this UE for reports, in a mode that needs a request. */
    public boolean wantsCsi(int ue) {
        return !served(ue).sleeps();
    }

    /** The files that have been delivered or dropped since the last call. */
    public List<FileRecord> takeFiles() {
        List<FileRecord> files = new ArrayList<>();
        ues.values().forEach(ue -> ue.backlog.moveEnded(files));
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
        allocator.allocate(subframe, carrier, ues.values());

        List<Allocation> allocations = new ArrayList<>();
        for (ServedUe ue : ues.values()) {
            ue.ageShare();
            HarqProcesses.Failed failed = ue.repeats;
            List<Assignment> assignments = ue.assignments;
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

    private ServedUe served(int ue) {
        return Objects.requireNonNull(ues.get(ue));
    }
}
