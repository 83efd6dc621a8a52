package csiloop.bs.loop;

import csiloop.bs.RunPlan;
import csiloop.bs.record.Counts;
import csiloop.bs.record.Recorder;
import csiloop.bs.record.RecordingQueue;
import csiloop.bs.record.Timings;
import csiloop.bs.results.ResultFolder;
import csiloop.bs.session.Step;
import csiloop.bs.session.UeSession;
import csiloop.bs.session.UeSessions;
import csiloop.clock.BareTicker;
import csiloop.clock.QuietCompiler;
import csiloop.clock.Stamps;
import csiloop.clock.Ticks;
import csiloop.node.Stage;
import csiloop.scenario.Pacing;
import csiloop.v1.Envelope;
import csiloop.v1.Uplink;
import csiloop.wire.Datagrams;
import csiloop.wire.Echo;
import csiloop.wire.Protocol;
import csiloop.wire.SessionEnd;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Steps a run by the wall clock, and waits for nobody. No subframe is skipped and no deadline moves: after a stall, those that
 * are overdue run back to back, and each that misses its deadline is counted.
 */
public final class RealTimeLoop extends RunLoop implements UeSessions.Listener, AutoCloseable {
    private static final int REHEARSED_SUBFRAMES = 500;
    private static final int MAX_REHEARSED_AHEAD = 50;

    /** What has come by a tick is taken in first, but a flood cannot hold the subframe up. */
    private static final int MAX_EVENTS_AT_TICK = 256;

    /** At the end of a drop and of the rehearsal, datagrams get this long to follow their Uplinks. */
    private static final Duration STRAGGLERS = Duration.ofMillis(200);

    /** A report that has come on a connection. */
    private record Unread(SentReport report, UeSession session, UeSession.Answer answer, boolean isTimed) {}

    /** They are decoded between the ticks, so that a burst of them delays no subframe that does not need them. */
    private final Queue<Unread> unread = new ArrayDeque<>();

    private final Pacing pacing;
    private final Stamps stamps;
    private final Timings timings;
    private final Echo echo;
    private final Optional<Datagrams> datagrams;
    private final Map<UeSession, DatagramLedger> ledgers = new HashMap<>();
    private final QuietCompiler compiler = new QuietCompiler();
    private Stopwatch stopwatch;
    private @Nullable DropLoop current;

    public RealTimeLoop(Parts parts, Stamps stamps, Timings timings, Optional<Datagrams> datagrams, Echo echo) {
        super(parts);
        pacing = scenario().pacing().orElseThrow();
        this.echo = echo;
        this.stamps = stamps;
        this.timings = timings;
        this.datagrams = datagrams;
        stopwatch = new Stopwatch(
                new Timings(OutputStream.nullOutputStream(), new Counts(), Optional.empty()), clock, stamps, 0);
    }

    /** The rehearsal runs the very code of the run, on both sides, and throws all its figures away. */
    @Override
    void prepare() throws SessionEnd, IOException {
        RunPlan plan = parts.plan().get();
        compiler.stopWithin(pacing.rehearsal());
        long endNs = clock.nowNs() + pacing.rehearsal().toNanos();
        while (clock.nowNs() - endNs < 0 && sessions.all().stream().anyMatch(session -> session.terms.hasRealTime())) {
            Recorder recorder = new Recorder(
                    new ResultFolder(Path.of("")),
                    new Counts(),
                    scenario().deployment().carrier(),
                    plan.uesOf(plan.cells()),
                    0,
                    false,
                    parts.kernels());
            try (RecordingQueue recording =
                    new RecordingQueue(recorder, parts.workers().threads() > 1)) {
                DropLoop loop =
                        new DropLoop(plan, 0, parts.kernels(), parts.workers(), recording, freshDigests(), stopwatch);
                play(
                        loop,
                        new Ticks(clock.nowNs(), 1),
                        Math.min(REHEARSED_SUBFRAMES, scenario().subframesPerDrop()),
                        endNs);
                loop.finish();
            }
        }
        if (!pacing.rehearsal().isZero() && !ledgers.isEmpty()) {
            letDatagramsPass();
        }
        timings.startLog();
        stopwatch = new Stopwatch(timings, clock, stamps, scenario().warmupSubframes());
        sessions.all().forEach(stopwatch::attached);
        System.gc();
    }

    /** The rehearsal's last datagrams may still be on their way, and the run would take them for its own. */
    private void letDatagramsPass() throws SessionEnd, IOException {
        long endNs = clock.nowNs() + STRAGGLERS.toNanos();
        while (clock.nowNs() - endNs < 0) {
            sessions.attend(endNs - clock.nowNs());
        }
    }

    @Override
    TimingListener timingListener() {
        return stopwatch;
    }

    @Override
    void runDrop(DropLoop loop) throws SessionEnd, IOException {
        Ticks ticks = new Ticks(clock.nowNs() + pacing.tickNs(), pacing.tickNs());
        int subframes = scenario().subframesPerDrop();
        BareTicker ticker = new BareTicker(clock, ticks, scenario().warmupSubframes(), subframes);
        try (ticker) {
            play(loop, ticks, subframes, 0);
        } finally {
            timings.machineStalled(ticker.stalledTicks());
            readUpTo(Integer.MAX_VALUE);
        }
    }

    @Override
    public void attached(UeSession session) {
        stopwatch.attached(session);
        if (session.terms.hasRealTime()) {
            echo.allow(session.terms.getRealTime().getEchoTicket());
        }
        datagrams.ifPresent(port -> port.accept(session.peer, session.terms.getRealTime()));
        if (pacing.datagrams()) {
            ledgers.put(session, new DatagramLedger());
        }
    }

    @Override
    public void left(UeSession session) throws IOException {
        readUpTo(Integer.MAX_VALUE);
        stopwatch.left(session);
        ledgers.remove(session);
        echo.revoke(session.terms.getRealTime().getEchoTicket());
        datagrams.ifPresent(port -> port.forget(session.terms.getRealTime()));
    }

    @Override
    public void answered(UeSession session) throws IOException {
        DropLoop loop = Objects.requireNonNull(current);
        UeSession.Answer answer = session.takeAnswer(Integer.MAX_VALUE).orElseThrow();
        DatagramLedger ledger = ledgers.get(session);
        stopwatch.exchanged(session, answer);
        // A report's latency is taken where it is first told of, so a relay's delay is no part of it.
        Set<Integer> timed = new HashSet<>();
        for (SentReport report : SentReport.allOf(answer.uplink())) {
            boolean isTimed = (ledger == null || report.lateSubframes() > 0)
                    && report.subframe() == answer.uplink().getSubframe()
                    && timed.add(report.ue());
            if (ledger == null) {
                unread.add(new Unread(report, session, answer, isTimed));
                continue;
            }
            if (ledger.awaits(report.ue(), report.subframe())) {
                takeCopy(loop, ledger, report);
            }
            if (isTimed) {
                stopwatch.decoded(session, answer, report.ue());
            }
        }
        if (ledger != null) {
            giveUp(session, ledger.expire(answer.uplink().getSubframe() - Protocol.DATAGRAM_PATIENCE_SUBFRAMES));
        }
        loop.enterCodewords(SentReport.codewordsOf(answer.uplink()));
        loop.collect(answer.uplink());
        loop.closeBefore(sessions.owed());
    }

    @Override
    public void datagram(UeSession session, Uplink uplink, long atNs) throws SessionEnd, IOException {
        SessionEnd.require(uplink.getReportsCount() == 1, () -> "a datagram must hold one report");
        Optional<UeSession.Sent> sent =
                Objects.requireNonNull(ledgers.get(session)).claim(uplink);
        if (sent.isEmpty()) {
            stopwatch.duplicate(session, uplink.getSubframe());
            return;
        }
        UeSession.Answer answer = session.checkDatagram(uplink, sent.get(), atNs);
        List<SentReport> noteAndReport = SentReport.allOf(answer.uplink());
        for (SentReport report : noteAndReport) {
            Objects.requireNonNull(current).enter(report);
        }
        if (noteAndReport.get(0).lateSubframes() == 0) {
            stopwatch.decoded(session, answer, noteAndReport.get(0).ue());
        }
    }

    /** The connection has told of a report whose datagram has not come. A relay may say that none will. */
    private void takeCopy(DropLoop loop, DatagramLedger ledger, SentReport report) throws IOException {
        if (report.note().isEmpty() || report.announces(scenario().subframesPerDrop())) {
            loop.hold(report);
        } else {
            ledger.forget(report.ue(), report.subframe());
            loop.enter(report);
        }
    }

    @Override
    public void close() {
        compiler.close();
    }

    /** Call it once the hosts have said goodbye. */
    public void takeEchoes() {
        sessions.all()
                .forEach(session -> session.goodbye().getEchoRoundTripsNsList().stream()
                        .limit(Echo.MAX_SAMPLES)
                        .forEach(ns -> timings.host(session.ids).add(Stage.BARE_ROUND_TRIP, ns)));
    }

    /** A rehearsal is paced by its slowest host instead, and may stop at its end time. */
    private void play(DropLoop loop, Ticks ticks, int subframes, long rehearsalEndNs) throws SessionEnd, IOException {
        boolean rehearsal = !begun();
        current = loop;
        stopwatch.begin(ticks);
        long lastStartNs = 0;
        int warmup = scenario().warmupSubframes();
        for (int subframe = 0;
                subframe < subframes && !(rehearsal && clock.nowNs() - rehearsalEndNs >= 0);
                subframe++) {
            if (rehearsal) {
                awaitAnswers(subframe);
            }
            await(ticks, subframe);
            long startNs = clock.nowNs();
            send(step(loop, subframe), rehearsal);
            stopwatch.ticked(subframe, startNs);
            loop.closeBefore(sessions.owed());
            measuredNs += !rehearsal && subframe > warmup ? startNs - lastStartNs : 0;
            lastStartNs = subframe == warmup ? ticks.at(subframe) : startNs;
        }
        if (!rehearsal) {
            await(ticks, subframes);
            measuredNs += clock.nowNs() - lastStartNs;
        }
        drain(loop, rehearsal);
    }

    /** Waits a millisecond at most, so that a long path is still rehearsed enough, or longer for a host that is far behind. */
    private void awaitAnswers(int subframe) throws SessionEnd, IOException {
        long endNs = clock.nowNs() + Duration.ofMillis(1).toNanos();
        while (sessions.owed() < subframe && clock.nowNs() - endNs < 0) {
            sessions.attend(endNs - clock.nowNs());
        }
        while (sessions.owed() < subframe - MAX_REHEARSED_AHEAD) {
            sessions.attend();
        }
    }

    private void await(Ticks ticks, int subframe) throws SessionEnd, IOException {
        long idleNs;
        while ((idleNs = ticks.idleNs(subframe, clock.nowNs())) >= 0) {
            if (unread.isEmpty()) {
                sessions.attend(idleNs);
            } else {
                read(unread.remove());
            }
        }
        int events = 0;
        while (events < MAX_EVENTS_AT_TICK && sessions.attend(0)) {
            events++;
        }
        readUpTo(subframe - Objects.requireNonNull(current).lookAheadSubframes());
    }

    /** Decodes them in their order, until none is left on this subframe or an earlier one. */
    private void readUpTo(int subframe) throws IOException {
        int needed = 0;
        int seen = 0;
        for (Unread each : unread) {
            seen++;
            needed = each.report.subframe() <= subframe ? seen : needed;
        }
        for (int i = 0; i < needed; i++) {
            read(unread.remove());
        }
    }

    private void read(Unread next) throws IOException {
        Objects.requireNonNull(current).enter(next.report);
        if (next.isTimed) {
            stopwatch.decoded(next.session, next.answer, next.report.ue());
        }
    }

    private void send(Step step, boolean rehearsal) {
        for (UeSession session : sessions.all()) {
            if (!rehearsal || session.terms.hasRealTime()) {
                UeSession.Sent sent = session.prepare(step, scenario(), rehearsal);
                session.peer.send(Envelope.newBuilder().setDownlink(sent.downlink()));
                Optional.ofNullable(ledgers.get(session)).ifPresent(ledger -> ledger.expect(session.ues, sent));
            }
        }
    }

    private void drain(DropLoop loop, boolean rehearsal) throws SessionEnd, IOException {
        while (sessions.owed() < Integer.MAX_VALUE) {
            sessions.attend();
        }
        readUpTo(Integer.MAX_VALUE);
        loop.closeBefore(Integer.MAX_VALUE);
        long endNs = clock.nowNs() + STRAGGLERS.toNanos();
        while (!rehearsal
                && ledgers.values().stream().anyMatch(DatagramLedger::awaitsAny)
                && clock.nowNs() - endNs < 0) {
            sessions.attend(endNs - clock.nowNs());
        }
        for (Map.Entry<UeSession, DatagramLedger> entry : ledgers.entrySet()) {
            giveUp(entry.getKey(), entry.getValue().expire(Integer.MAX_VALUE));
        }
    }

    private void giveUp(UeSession session, List<DatagramLedger.Key> missing) throws IOException {
        for (DatagramLedger.Key key : missing) {
            if (Objects.requireNonNull(current).giveUp(key.ue(), key.subframe())) {
                stopwatch.lost(session, key.subframe());
            }
        }
    }
}
