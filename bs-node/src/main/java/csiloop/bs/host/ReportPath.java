package csiloop.bs.host;

import csiloop.air.FeedbackLink;
import csiloop.air.Impairments;
import csiloop.air.Stepwise;
import csiloop.air.Transit;
import csiloop.bs.cell.Cell;
import csiloop.math.RandomKey;
import csiloop.record.Digest;
import csiloop.record.Recorder;
import csiloop.record.ReportStory;
import csiloop.report.Inbound;
import csiloop.report.PackedReport;
import csiloop.report.SchemeHistory;
import java.io.IOException;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Takes one UE's reports over the feedback link to its cell, and tells the recorder what became of each. */
final class ReportPath {

    private final int ue;
    private final Witness witness;
    private final Recorder recorder;
    private final FeedbackLink link;

    /** Reads the reports before the link harms them, for the record and to find where each field lies. */
    private final Inbound asSent;

    private final Transit<ReportStory> transit = new Transit<>();

    /** The cell's newest report, whose story stays open until it is first used or replaced. */
    private @Nullable ReportStory unused;

    /** A report as it was sent, and what the emulated link makes of it. */
    private record Carried(ReportStory story, Optional<FeedbackLink.Arrival> arrival) {}

    /** By subframe: those known to have been sent, whose datagrams have not come. */
    private final SortedMap<Integer, Carried> held = new TreeMap<>();

    private Stepwise<Impairments> impairments;
    private int lastSubframe = -1;

    ReportPath(
            int ue,
            Stepwise<Impairments> impairments,
            SchemeHistory schemes,
            RandomKey key,
            Recorder recorder,
            Witness witness) {
        this.witness = witness;
        this.ue = ue;
        this.impairments = impairments;
        this.recorder = recorder;

        link = new FeedbackLink(ue, key);
        asSent = new Inbound(schemes, key);
    }

    void follow(Stepwise<Impairments> changed) {
        impairments = changed;
    }

    /** A report has really arrived. */
    void enter(Measured report) throws IOException {
        Carried early = held.remove(report.subframe());
        Carried carried = early == null ? carry(report) : early;
        if (carried.arrival.isPresent()) {
            transit.add(report.subframe(), carried.arrival.get(), carried.story);
        } else {
            recorder.report(carried.story.with(new ReportStory.Lost()));
        }
    }

    /** A report was sent, and may still arrive. It is read now, since later ones can build on it. */
    void hold(Measured report) {
        held.put(report.subframe(), carry(report));
    }

    /** It will not arrive. Returns whether there was such a report. */
    boolean giveUp(int measuredSubframe) throws IOException {
        Carried carried = held.remove(measuredSubframe);
        if (carried != null) {
            recorder.report(carried.story.with(new ReportStory.Lost()));
        }
        return carried != null;
    }

    private Carried carry(Measured message) {
        int measured = message.subframe();
        PackedReport report = PackedReport.of(message.report());
        Inbound.Reception sent = asSent.receive(measured, report);
        return new Carried(
                new ReportStory(ue, measured, report.bits(), sent, message.truth(), new ReportStory.InFlight()),
                link.carry(measured, report, sent.report().layout(), impairments.at(measured)));
    }

    /** Hands the cell the reports that are due, oldest first. */
    void deliver(int subframe, Cell cell, Digest digest) throws IOException {
        lastSubframe = subframe;
        for (Transit.Item<ReportStory> next : transit.takeDue(subframe)) {
            PackedReport report = next.arrival().report();
            if (next.arrival().subframe() < subframe) {
                witness.late(ue, next.measuredSubframe());
            }
            digest.report(ue, next.measuredSubframe(), report);
            Inbound.Reception reception = cell.receive(ue, next.measuredSubframe(), report);
            ReportStory story =
                    next.note().with(new ReportStory.Arrived(subframe, report.bits(), reception, OptionalInt.empty()));
            if (reception.csi().isPresent()) {
                closeUnused(OptionalInt.empty());
                unused = story;
            } else {
                recorder.report(story);
            }
        }
    }

    /** The cell served the UE in this subframe. */
    void served(int subframe) throws IOException {
        if (unused != null) {
            witness.firstUsed(ue, unused.measuredSubframe());
        }
        closeUnused(OptionalInt.of(subframe));
    }

    /** The reports that are still on their way end like this. */
    void finish(ReportStory.Ending ending) throws IOException {
        closeUnused(OptionalInt.empty());
        for (Transit.Item<ReportStory> item : transit.takeDue(Integer.MAX_VALUE)) {
            if (item.arrival().subframe() <= lastSubframe) {
                witness.late(ue, item.measuredSubframe());
            }
            recorder.report(item.note().with(ending));
        }
        for (Carried carried : held.values()) {
            recorder.report(carried.story.with(ending));
        }
    }

    private void closeUnused(OptionalInt firstUse) throws IOException {
        if (unused != null && unused.ending() instanceof ReportStory.Arrived arrived) {
            recorder.report(unused.with(
                    new ReportStory.Arrived(arrived.subframe(), arrived.bits(), arrived.reception(), firstUse)));
        }
        unused = null;
    }
}
