package csiloop.bs.loop;

import csiloop.bs.record.ClockOffset;
import csiloop.bs.record.Exchange;
import csiloop.bs.record.HostTiming;
import csiloop.bs.record.ReportRecord;
import csiloop.bs.record.Timings;
import csiloop.bs.session.UeSession;
import csiloop.clock.Stamps;
import csiloop.clock.Ticks;
import csiloop.clock.WallClock;
import csiloop.node.Stage;
import csiloop.v1.ReportTiming;
import csiloop.v1.UplinkTiming;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/** Turns the time stamps of a real-time run into its figures. A report's latency counts from the tick of its subframe. */
final class Stopwatch implements TimingListener {
    private record Host(HostTiming timing, ClockOffset offset) {}

    private final Timings timings;
    private final WallClock clock;
    private final Stamps stamps;
    private final int warmupSubframes;
    private final Map<UeSession, Host> hosts = new HashMap<>();
    private final Map<Integer, HostTiming> byUe = new HashMap<>();
    private final Map<Integer, ReportTiming> stepsByUe = new HashMap<>();
    private UplinkTiming indexed = UplinkTiming.getDefaultInstance();
    private Ticks ticks = new Ticks(0, 1);

    Stopwatch(Timings timings, WallClock clock, Stamps stamps, int warmupSubframes) {
        this.clock = clock;
        this.timings = timings;
        this.stamps = stamps;
        this.warmupSubframes = warmupSubframes;
    }

    void begin(Ticks ofDrop) {
        ticks = ofDrop;
    }

    void attached(UeSession session) {
        HostTiming timing = timings.host(session.ids);
        timing.seenAt(session.peer.address());
        hosts.put(session, new Host(timing, new ClockOffset()));
        session.ues.forEach(ue -> byUe.put(ue, timing));
    }

    void left(UeSession session) {
        hosts.remove(session);
    }

    /** The subframe began at this time, and has just been sent. */
    void ticked(int subframe, long startNs) {
        if (subframe >= warmupSubframes) {
            timings.tick(startNs - ticks.at(subframe), ticks.misses(subframe, clock.nowNs()));
        }
    }

    /** An Uplink has come on the connection. */
    void exchanged(UeSession session, UeSession.Answer answer) {
        Host host = host(session);
        exchange(answer).ifPresent(exchange -> {
            host.offset.add(exchange);
            if (answer.uplink().getSubframe() >= warmupSubframes) {
                host.timing.add(Stage.ROUND_TRIP, exchange.roundTripNs());
            }
        });
    }

    /** This UE's report in the answer has just been decoded. */
    void decoded(UeSession session, UeSession.Answer answer, int ue) {
        long nowNs = clock.nowNs();
        int subframe = answer.uplink().getSubframe();
        if (subframe < warmupSubframes) {
            return;
        }
        Host host = host(session);
        host.timing.add(Stage.REPORT_LATENCY, nowNs - ticks.at(subframe));
        host.timing.add(Stage.SCHEDULE, answer.sent().atNs() - ticks.at(subframe));
        host.timing.add(Stage.DECODE, nowNs - answer.atNs());
        exchange(answer).ifPresent(exchange -> {
            addOneWayDelays(host, exchange);
            ReportTiming steps = stepsIn(answer.uplink().getTiming()).get(ue);
            if (steps != null) {
                addSteps(host.timing, steps, exchange);
            }
        });
    }

    void lost(UeSession session, int subframe) {
        if (subframe >= warmupSubframes) {
            host(session).timing.lostReport();
        }
    }

    void duplicate(UeSession session, int subframe) {
        if (subframe >= warmupSubframes) {
            host(session).timing.duplicateDatagram();
        }
    }

    @Override
    public void ended(ReportRecord report) {
        int measured = report.measuredSubframe();
        if (measured >= warmupSubframes && report.late()) {
            Objects.requireNonNull(byUe.get(report.ue())).lateReport();
        }
        if (measured >= warmupSubframes && report.wasUsed()) {
            Objects.requireNonNull(byUe.get(report.ue())).add(Stage.FIRST_USE, clock.nowNs() - ticks.at(measured));
        }
    }

    @Override
    public void outcomesDue(int subframe, int sent, int answered) {
        if (subframe >= warmupSubframes) {
            timings.outcomesDue(sent, answered);
        }
    }

    /** By UE. The reports of an Uplink are decoded one after the other, so those of the last are kept. */
    @SuppressWarnings("ReferenceEquality")
    private Map<Integer, ReportTiming> stepsIn(UplinkTiming timing) {
        if (timing != indexed) {
            indexed = timing;
            stepsByUe.clear();
            timing.getReportsList().forEach(steps -> stepsByUe.putIfAbsent(steps.getUe(), steps));
        }
        return stepsByUe;
    }

    private void addOneWayDelays(Host host, Exchange exchange) {
        long offsetNs = 0;
        if (stamps == Stamps.MONOTONIC) {
            ClockOffset.Estimate estimate = host.offset.at(exchange);
            host.timing.clock(estimate, host.offset.driftPpm());
            offsetNs = estimate.offsetNs();
        }
        host.timing.add(Stage.DOWNLINK, exchange.received() - offsetNs - exchange.sent());
        host.timing.add(Stage.NETWORK, exchange.answered() - (exchange.replied() - offsetNs));
    }

    private static void addSteps(HostTiming timing, ReportTiming steps, Exchange exchange) {
        timing.add(Stage.MEASURE, steps.getMeasureNs());
        timing.add(Stage.SELECT, steps.getSelectNs());
        timing.add(Stage.ENCODE, steps.getEncodeNs());
        timing.add(
                Stage.OTHER,
                exchange.replied()
                        - exchange.received()
                        - steps.getMeasureNs()
                        - steps.getSelectNs()
                        - steps.getEncodeNs());
    }

    /** Nothing if the host gave no stamps, or some that cannot be true. */
    private Optional<Exchange> exchange(UeSession.Answer answer) {
        UplinkTiming timing = answer.uplink().getTiming();
        Exchange exchange = new Exchange(
                stamps.of(answer.sent().atNs()), timing.getReceivedNs(), timing.getSentNs(), stamps.of(answer.atNs()));
        boolean possible = timing.getSentNs() - timing.getReceivedNs() >= 0 && exchange.roundTripNs() >= 0;
        return answer.uplink().hasTiming() && possible ? Optional.of(exchange) : Optional.empty();
    }

    private Host host(UeSession session) {
        return Objects.requireNonNull(hosts.get(session));
    }
}
