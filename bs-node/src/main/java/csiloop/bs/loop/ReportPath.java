package csiloop.bs.loop;

import csiloop.air.Impairments;
import csiloop.bs.air.FeedbackLink;
import csiloop.bs.record.Digest;
import csiloop.bs.record.ReportRecord;
import csiloop.coding.Bits;
import csiloop.report.PackedReport;
import csiloop.report.scheme.ReportReceiver.Reception;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Takes one UE's CSI reports, or its uplink codewords, over the feedback link to its cell. It gives back each report once
 * it is known what became of it.
 */
final class ReportPath {
    /** Reads reports, in the order in which they reach it. */
    interface Receiver {
        /** {@code earlier} is another reading of these very bits, if there is one. */
        Reception receive(int measuredSubframe, PackedReport report, Optional<Reception> earlier);
    }

    /** A report as it was sent, and what the emulated link makes of it. Without an arrival it is lost. */
    private record Carried(ReportRecord sent, Optional<FeedbackLink.Arrival> arrival) {
        int dueSubframe() {
            return arrival.orElseThrow().subframe();
        }

        /** With the errors that it met before the link, given the bits that have really come. */
        Carried cameAs(Bits bits) {
            return bits.length() != sent.bits().length() || bits.equals(sent.bits())
                    ? this
                    : new Carried(
                            sent,
                            arrival.map(end -> new FeedbackLink.Arrival(
                                    end.subframe(), end.report().flipped(sent.bits(), bits))));
        }
    }

    private final FeedbackLink link;
    private final Receiver asSent;
    private final Receiver cell;
    private final Queue<Carried> inFlight = new PriorityQueue<>(
            Comparator.comparingInt(Carried::dueSubframe).thenComparingInt(carried -> carried.sent.measuredSubframe()));

    /** By subframe: those known to have been sent, which a relay holds back or whose datagrams have not come. */
    private final SortedMap<Integer, Carried> held = new TreeMap<>();

    /** The cell's newest CSI report, until it is first used or replaced. */
    private @Nullable ReportRecord unused;

    private int lastSubframe = -1;

    /** {@code asSent} reads each report before the link harms it, for the record and to find where each field lies. */
    ReportPath(FeedbackLink link, Receiver asSent, Receiver cell) {
        this.link = link;
        this.asSent = asSent;
        this.cell = cell;
    }

    /** A report has really arrived, or a relay's note on one. Returns it if the relay or the emulated link loses it. */
    List<ReportRecord> enter(SentReport report, Impairments impairments) {
        if (report.note().isPresent()) {
            hold(report, impairments);
            return report.note().get().getLost() ? giveUp(report.subframe()) : List.of();
        }
        Carried early = held.remove(report.subframe());
        Carried carried = early == null
                ? carry(report, impairments)
                : early.cameAs(PackedReport.of(report.report()).bits());
        if (carried.arrival.isEmpty()) {
            return List.of(carried.sent.with(new ReportRecord.Lost()));
        }
        inFlight.add(carried);
        return List.of();
    }

    /** A report was sent, and may still arrive. It is read now, since later ones can build on it. */
    void hold(SentReport report, Impairments impairments) {
        held.computeIfAbsent(
                report.subframe(), subframe -> carry(report, impairments.delayedBy(report.lateSubframes())));
    }

    /** It will not arrive. Returns the report, if there was one. */
    List<ReportRecord> giveUp(int measuredSubframe) {
        Carried carried = held.remove(measuredSubframe);
        return carried == null ? List.of() : List.of(carried.sent.with(new ReportRecord.Lost()));
    }

    private Carried carry(SentReport message, Impairments impairments) {
        int measured = message.subframe();
        PackedReport report = PackedReport.of(message.report());
        Reception sent = asSent.receive(measured, report, Optional.empty());
        ReportRecord entry = new ReportRecord(
                message.ue(), measured, report.bits(), sent, message.truth(), false, new ReportRecord.InFlight());
        return new Carried(entry, link.carry(measured, report, sent.report().runs(), impairments));
    }

    /** Hands the cell the reports that are due, oldest first. It adds those that the cell did not use, or has replaced unused, to {@code done}. */
    void deliver(int subframe, Digest digest, List<ReportRecord> done) {
        lastSubframe = subframe;

        while (isDue(subframe)) {
            Carried carried = inFlight.remove();
            ReportRecord sent = carried.sent;
            PackedReport report = carried.arrival.orElseThrow().report();
            digest.report(sent.ue(), sent.measuredSubframe(), report);
            Reception reception = cell.receive(
                    sent.measuredSubframe(),
                    report,
                    report.bits().equals(sent.bits()) ? Optional.of(sent.sent()) : Optional.empty());
            ReportRecord arrived = sent.with(
                    new ReportRecord.Arrived(subframe, report.bits(), reception, OptionalInt.empty()),
                    carried.dueSubframe() < subframe);
            if (reception.csi().isPresent()) {
                takeUnused().ifPresent(done::add);
                unused = arrived;
            } else {
                done.add(arrived);
            }
        }
    }

    private boolean isDue(int subframe) {
        return !inFlight.isEmpty() && inFlight.element().dueSubframe() <= subframe;
    }

    /** The cell served the UE in this subframe. Returns its newest report, if that was the first use of it. */
    Optional<ReportRecord> served(int subframe) {
        return takeUnused().map(report -> report.firstUsedIn(subframe));
    }

    /** Returns all that are left. Those that are still on their way end like this. */
    List<ReportRecord> finish(ReportRecord.Ending ending) {
        List<ReportRecord> done = new ArrayList<>();
        takeUnused().ifPresent(done::add);
        while (!inFlight.isEmpty()) {
            Carried carried = inFlight.remove();
            done.add(carried.sent.with(ending, carried.dueSubframe() <= lastSubframe));
        }
        held.values().forEach(carried -> done.add(carried.sent.with(ending)));
        return done;
    }

    private Optional<ReportRecord> takeUnused() {
        Optional<ReportRecord> taken = Optional.ofNullable(unused);
        unused = null;
        return taken;
    }
}
