package csiloop.ue.host;

import csiloop.clock.QuietCompiler;
import csiloop.clock.Stamps;
import csiloop.v1.CsiReport;
import csiloop.v1.Downlink;
import csiloop.v1.Envelope;
import csiloop.v1.Goodbye;
import csiloop.v1.MeasurementTruth;
import csiloop.v1.RealTime;
import csiloop.v1.ReportTiming;
import csiloop.v1.Uplink;
import csiloop.wire.Datagrams;
import csiloop.wire.Echo;
import csiloop.wire.Network;
import csiloop.wire.Peer;
import csiloop.wire.Secret;
import csiloop.wire.SessionEnd;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A UE host's answers in real time: each goes at once, with its time stamps, and its reports perhaps as datagrams too. */
final class RealTimeSender {
    private static final long MAX_TICK_NS = 10_000_000_000L;

    private final Peer peer;
    private final InetSocketAddress address;
    private final RealTime terms;
    private final Stamps stamps;
    private final Optional<Secret> key;
    private final Optional<Datagrams> datagrams;
    private final QuietCompiler compiler = new QuietCompiler();
    private long sentBytes;
    private long sentMessages;

    RealTimeSender(Network network, Peer peer, InetSocketAddress address, RealTime terms) throws SessionEnd {
        SessionEnd.require(
                terms.getTickNs() > 0 && terms.getTickNs() <= MAX_TICK_NS, () -> "the tick must be from 1 ns to 10 s");
        this.peer = peer;
        this.address = address;
        this.terms = terms;
        stamps = terms.getSystemClock() ? Stamps.SYSTEM : Stamps.MONOTONIC;
        key = Optional.of(terms.getDatagramKey())
                .filter(bytes -> !bytes.isEmpty())
                .map(Secret::new);
        try {
            datagrams = key.isPresent() ? Optional.of(network.sendDatagrams(address)) : Optional.empty();
        } catch (IOException e) {
            throw new SessionEnd(Goodbye.Reason.REASON_FAILED, "cannot send datagrams: " + e.getMessage());
        }
    }

    /** The Downlink was read from the socket at that {@link System#nanoTime}. */
    void send(Uplink.Builder uplink, long receivedNs) {
        uplink.getTimingBuilder().setReceivedNs(stamps.of(receivedNs));
        if (datagrams.isPresent()) {
            for (Uplink.Builder one : datagrams(uplink)) {
                one.getTimingBuilder().setSentNs(stamps.of(System.nanoTime()));
                datagrams.get().send(terms.getSessionId(), key.orElseThrow(), one.build());
            }
        }
        uplink.getTimingBuilder().setSentNs(stamps.of(System.nanoTime()));
        peer.send(Envelope.newBuilder().setUplink(uplink));
    }

    /** Does the bookkeeping of an exchange after its Uplink has left, so that it adds no latency. */
    void afterwards(Downlink downlink, Uplink.Builder uplink) {
        if (sentMessages == 0) {
            compiler.stopWithin(Duration.ofMillis(terms.getRehearsalMs()));
        }
        sentBytes += downlink.getSerializedSize() + uplink.build().getSerializedSize();
        sentMessages += 2;
    }

    /** Measures round trips over a bare socket, with messages of the session's mean size. */
    List<Long> measureBareEcho() {
        return Echo.measure(address, terms, (int)
                Math.max(1, Math.min(1 << 16, sentBytes / Math.max(1, sentMessages))));
    }

    void close() {
        compiler.close();
        datagrams.ifPresent(Datagrams::close);
    }

    /** For each report, the part of an Uplink that its datagram carries. */
    static Collection<Uplink.Builder> datagrams(Uplink.Builder all) {
        Map<Integer, Uplink.Builder> byUe = new LinkedHashMap<>();
        for (CsiReport report : all.getReportsList()) {
            Uplink.Builder one = Uplink.newBuilder()
                    .setDrop(all.getDrop())
                    .setSubframe(all.getSubframe())
                    .addReports(report);
            one.getTimingBuilder().setReceivedNs(all.getTiming().getReceivedNs());
            byUe.put(report.getUe(), one);
        }
        for (MeasurementTruth truth : all.getTelemetry().getMeasurementsList()) {
            Optional.ofNullable(byUe.get(truth.getUe()))
                    .ifPresent(one -> one.getTelemetryBuilder().addMeasurements(truth));
        }
        for (ReportTiming steps : all.getTiming().getReportsList()) {
            Optional.ofNullable(byUe.get(steps.getUe()))
                    .ifPresent(one -> one.getTimingBuilder().addReports(steps));
        }
        return byUe.values();
    }
}
