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
import csiloop.v1.CsiReport;
import csiloop.v1.MeasurementTruth;
import java.io.IOException;
import java.util.Optional;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/** Takes one UE's reports over the feedback link to its cell, and tells the recorder what became of each. */
final class ReportPath {

    private final int ue;
    private final Stepwise<Impairments> impairments;
    private final Recorder recorder;
    private final FeedbackLink link;

    /** Reads the reports before the link harms them, for the record and to find where each field lies. */
    private final Inbound asSent;

    private final Transit<ReportStory> transit = new Transit<>();

    /** The cell's newest report, whose story stays open until it is first used or replaced. */
    private @Nullable ReportStory unused;

    ReportPath(int ue, Stepwise<Impairments> impairments, SchemeHistory schemes, RandomKey key, Recorder recorder) {
        this.ue = ue;
        this.impairments = impairments;
        this.recorder = recorder;

        link = new FeedbackLink(ue, key);
        asSent = new Inbound(schemes, key);
    }

    void enter(CsiReport message, Optional<MeasurementTruth> truth) throws IOException {
        int measured = message.getMeasuredSubframe();
        PackedReport report = PackedReport.of(message);
        Inbound.Reception sent = asSent.receive(measured, report);
        ReportStory story = new ReportStory(ue, measured, report.bits(), sent, truth, new ReportStory.InFlight());
        Optional<FeedbackLink.Arrival> arrival =
                link.carry(measured, report, sent.report().layout(), impairments.at(measured));
        if (arrival.isPresent()) {
            transit.add(measured, arrival.get(), story);
        } else {
            recorder.report(story.with(new ReportStory.Lost()));
        }
    }

    /** Hands the cell the reports that are due, oldest first. */
    void deliver(int subframe, Cell cell, Digest digest) throws IOException {
        for (Transit.Item<ReportStory> next : transit.takeDue(subframe)) {
            PackedReport report = next.arrival().report();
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
        closeUnused(OptionalInt.of(subframe));
    }

    void finish() throws IOException {
        closeUnused(OptionalInt.empty());
        for (Transit.Item<ReportStory> item : transit.takeDue(Integer.MAX_VALUE)) {
            recorder.report(item.note());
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
