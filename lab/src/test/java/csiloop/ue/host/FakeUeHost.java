package csiloop.ue.host;

import csiloop.clock.Workers;
import csiloop.math.Kernels;
import csiloop.prediction.PredictorKind;
import csiloop.settings.Kinds;
import csiloop.v1.ChannelSource;
import csiloop.v1.ConfigurationAck;
import csiloop.v1.Downlink;
import csiloop.v1.Envelope;
import csiloop.v1.Heartbeat;
import csiloop.v1.Hello;
import csiloop.v1.Proof;
import csiloop.v1.SessionTerms;
import csiloop.v1.Uplink;
import csiloop.wire.Capabilities;
import csiloop.wire.FakeNetwork;
import csiloop.wire.Protocol;
import csiloop.wire.Secret;
import csiloop.wire.SessionEnd;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** Real UEs on a {@link FakeNetwork}, in a host that a test can slow down or break. It is in this package to reach them. */
public final class FakeUeHost {
    public static final Duration QUICK = Duration.ofNanos(100_000);

    public final Hello.Builder hello = Hello.newBuilder()
            .setProtocolVersion(Protocol.VERSION)
            .setChannelSource(ChannelSource.CHANNEL_SOURCE_LOCAL)
            .addAllFeatures(Capabilities.own().features())
            .addAllPredictors(Kinds.of(PredictorKind.class).names());

    /** All that it has received and read, but heartbeats. */
    public final List<Envelope> received = new ArrayList<>();

    /** How long each answer takes to arrive. */
    public Function<Uplink.Builder, Duration> latency = answer -> QUICK;

    /** For each copy of a datagram, how long it takes to arrive. */
    public Function<Uplink, List<Duration>> datagramCopies = datagram -> List.of(QUICK);

    public Secret token;
    public boolean acknowledges = true;
    public boolean answers = true;
    public boolean beats = true;

    /** What the BS's Goodbye said, and when it came. */
    public String end = "";

    public Duration endedAt;

    private final FakeNetwork network;
    private final Map<Integer, Runnable> script = new HashMap<>();
    private FakeNetwork.Connection connection;
    private SessionTerms terms;
    private HostedUes ues;

    /** With no ids, it asks for all UEs that are free. */
    public FakeUeHost(FakeNetwork network, Integer... ids) {
        this.network = network;
        hello.addAllUes(List.of(ids));
    }

    /** Opens a connection and says nothing. */
    public FakeUeHost connect() {
        connection = network.connect(this::receive);
        return this;
    }

    public FakeUeHost attach() {
        connect().send(Envelope.newBuilder().setHello(hello));
        return this;
    }

    /** Does this when the Downlink of that subframe comes, before any answer. */
    public void at(int subframe, Runnable action) {
        script.put(subframe, action);
    }

    public void fallSilent() {
        answers = false;
        beats = false;
    }

    public void crash() {
        fallSilent();
        connection.close();
    }

    public boolean isConnected() {
        return connection.isOpen();
    }

    public List<Downlink> downlinks() {
        return received.stream()
                .filter(Envelope::hasDownlink)
                .map(Envelope::getDownlink)
                .toList();
    }

    public void send(Envelope.Builder envelope) {
        connection.send(envelope, QUICK);
    }

    private void receive(Envelope envelope) {
        if (!envelope.hasHeartbeat()) {
            received.add(envelope);
        }
        if (envelope.hasChallenge()) {
            send(Envelope.newBuilder()
                    .setProof(Proof.newBuilder()
                            .setTag(token.sign(envelope.getChallenge().getNonce()))));
        } else if (envelope.hasConfiguration()) {
            terms = envelope.getConfiguration().getSession();
            ues = new HostedUes(envelope.getConfiguration(), Kernels.fastest(), new Workers(1), schemes -> {});
            beat();
            if (acknowledges) {
                send(Envelope.newBuilder().setConfigurationAck(ConfigurationAck.getDefaultInstance()));
            }
        } else if (envelope.hasDownlink()) {
            script.getOrDefault(envelope.getDownlink().getSubframe(), () -> {}).run();
            if (answers) {
                answer(envelope.getDownlink());
            }
        } else if (envelope.hasGoodbye()) {
            end = SessionEnd.of(envelope.getGoodbye()).describe();
            endedAt = network.elapsed();
            crash();
        }
    }

    private void beat() {
        if (beats && terms.getHeartbeatMs() > 0) {
            send(Envelope.newBuilder().setHeartbeat(Heartbeat.getDefaultInstance()));
            network.after(Duration.ofMillis(terms.getHeartbeatMs()), this::beat);
        }
    }

    private void answer(Downlink downlink) {
        Uplink.Builder uplink;
        try {
            uplink = ues.step(downlink);
        } catch (SessionEnd refusal) {
            throw new AssertionError(refusal);
        }
        if (!terms.getRealTime().getDatagramKey().isEmpty()) {
            for (Uplink.Builder one : RealTimeSender.datagrams(uplink)) {
                Uplink datagram = one.build();
                datagramCopies.apply(datagram).forEach(delay -> connection.sendDatagram(datagram, delay));
            }
        }
        Duration delay = latency.apply(uplink);
        connection.send(Envelope.newBuilder().setUplink(uplink), delay);
    }
}
