package csiloop.lab.conform.bs;

import csiloop.codebook.Codebook;
import csiloop.lab.conform.rig.CaseFailure;
import csiloop.lab.conform.rig.ScriptedChannel;
import csiloop.lab.conform.rig.Trial;
import csiloop.math.Kernels;
import csiloop.math.RandomKey;
import csiloop.report.Csi;
import csiloop.report.PackedReport;
import csiloop.report.Report;
import csiloop.report.ReportCoding;
import csiloop.report.ReportFormat;
import csiloop.report.scheme.ReportReceiver;
import csiloop.report.scheme.SchemeHistory;
import csiloop.report.scheme.SchemePlan;
import csiloop.v1.Configuration;
import csiloop.v1.Downlink;
import csiloop.v1.SchemeChange;
import csiloop.v1.TestSetup;
import csiloop.v1.Uplink;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** The UE that the tester plays. It keeps what a correct BS would know from its reports, and holds each Downlink against that. */
final class PlayedUe {
    /** Which reports it sends. */
    @FunctionalInterface
    interface Script {
        Script PLAIN = turn -> Optional.of(turn.encode(turn.valid()));

        /** Nothing for a report that is lost. */
        Optional<PackedReport> report(Turn turn);

        /** Every third report is this script's, and the others are plain. The first is plain. */
        default Script everyThird() {
            return turn -> (turn.number % 3 == 2 ? this : PLAIN).report(turn);
        }
    }

    /**
     * A report that is due.
     *
     * @param number counts from 0
     * @param valid with random fields, or from a random channel
     */
    record Turn(int number, int subframe, ReportFormat format, Report valid, ReportCoding coding) {
        PackedReport encode(Report report) {
            return coding.encode(report);
        }
    }

    private static final RandomKey PADDING = new RandomKey(0, 0);

    private final Trial trial;
    private final TestSetup setup;
    private final Script script;
    private final SchemeHistory history;
    private final ReportReceiver receiver;
    private final AllocationCheck allocations;
    private final Optional<MadeUpUplink> uplink;
    /** By the subframe in which a report arrives: the one that it describes, and what the BS then knows. */
    private final NavigableMap<Integer, Map.Entry<Integer, Csi>> knownByArrival = new TreeMap<>();

    private int turns;
    private int served;

    PlayedUe(SessionWithBs session, Configuration told, Script script) {
        trial = session.trial;
        setup = session.setup;
        this.script = script;
        history = SchemeHistory.of(told.getUes(0), trial.schemes(0).schemes()::get);
        receiver = new ReportReceiver(history, PADDING);
        allocations = new AllocationCheck(trial, setup.getMaxRetransmissions());
        uplink = told.getUes(0).hasUplink() ? Optional.of(new MadeUpUplink(trial, setup, told)) : Optional.empty();
    }

    Uplink.Builder answer(Downlink downlink) {
        int subframe = downlink.getSubframe();
        Uplink.Builder answer =
                Uplink.newBuilder().setSubframe(subframe).addAllAcknowledgedChanges(downlink.getChangesList());
        downlink.getChangesList().forEach(change -> follow(change, subframe));
        answer.addAllOutcomes(allocations.check(
                downlink,
                Optional.ofNullable(knownByArrival.floorEntry(subframe)).map(Map.Entry::getValue)));
        served += downlink.getAllocationsCount();
        boolean due = history.due(subframe);
        CaseFailure.requireEqual(
                CaseFailure.place(subframe, "csi_requests"),
                due && history.onRequest(subframe) ? List.of(0) : List.of(),
                downlink.getCsiRequestsList());
        if (due) {
            script.report(turn(subframe)).ifPresent(packed -> {
                answer.addReports(packed.toMessage(0, subframe));
                int arrival = trial.numerology().nextUplink(subframe + setup.getDelaySubframes());
                receiver.receive(subframe, packed)
                        .csi()
                        .ifPresent(csi -> knownByArrival.put(arrival, Map.entry(subframe, csi)));
            });
        }
        uplink.ifPresent(side -> side.answer(downlink, answer));
        return answer;
    }

    /** What must have happened by the end. */
    void conclude() {
        if (served == 0) {
            throw new IllegalStateException("the case gave the BS no report to act on");
        }
        CaseFailure.requireEqual(
                "all subframes, field changes (the scheme in force at the end)",
                setup.getSchemesCount() - 1,
                history.latest().position());
        uplink.ifPresent(MadeUpUplink::conclude);
    }

    private Turn turn(int subframe) {
        SchemeHistory.Activation activation = history.at(subframe);
        ReportFormat format = receiver.format(subframe);
        // Random fields give no eigenvectors, and hardly ever a Type II report whose counts agree with its part 2.
        Report valid = activation.scheme().context().precoders() instanceof Codebook
                ? MadeUpReports.draw(format, subframe)
                : activation
                        .scheme()
                        .mode()
                        .reporter(activation.ue(), Kernels.fastest())
                        .report(ScriptedChannel.observe(trial, 0, 0, subframe));
        return new Turn(turns++, subframe, format, valid, history.coding(subframe));
    }

    private void follow(SchemeChange change, int subframe) {
        String place = CaseFailure.place(subframe, "changes");
        CaseFailure.require(
                setup.getSchemesCount() == 2 && change.getUe() == 0 && change.getScheme() == 1,
                place,
                setup.getSchemesCount() == 2 ? "scheme 1 for UE 0" : "none",
                "scheme " + change.getScheme() + " for UE " + change.getUe());
        int from = change.getFirstReportSubframe();
        int turn = IntStream.iterate(setup.getChangeSubframe(), i -> i + 1)
                .filter(history::due)
                .findFirst()
                .orElseThrow();
        CaseFailure.requireEqual(place + ".first_report_subframe", turn, from);
        CaseFailure.require(
                from - subframe >= SchemePlan.NOTICE_SUBFRAMES,
                place,
                "a notice of " + SchemePlan.NOTICE_SUBFRAMES + " subframes",
                from - subframe);
        history.add(change, trial.schemes(0).schemes()::get);
    }
}
