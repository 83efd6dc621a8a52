package csiloop.lab.capture;

import csiloop.settings.InputException;
import csiloop.v1.Envelope;
import csiloop.wire.Addresses;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;

/** The envelopes of a capture, in the order in which they became whole. It reads the file as it goes. */
final class CaptureReader implements AutoCloseable {
    private static final int MAX_NOTES = 20;

    /**
     * One envelope.
     *
     * @param timeS since the capture's first packet
     * @param session counts from 1, in the order of the sessions' first envelopes
     */
    record Frame(double timeS, int session, InetSocketAddress from, InetSocketAddress to, Envelope envelope) {}

    private static final class Connection {
        final Map<InetSocketAddress, FrameStream> bySender = new LinkedHashMap<>();
        int session;
    }

    private final Path path;
    private final PacketFile file;
    private final Set<String> notes = new LinkedHashSet<>();
    private final Map<Set<InetSocketAddress>, Connection> connections = new LinkedHashMap<>();
    private final Queue<Frame> ready = new ArrayDeque<>();
    private double startS = Double.NaN;
    private int sessions;
    private long skipped;

    CaptureReader(Path path) {
        this.path = path;
        try {
            file = PacketFile.open(path, this::note);
        } catch (IOException e) {
            throw InputException.cannot("read", path, e);
        }
    }

    /** Refuses a file that turns out to hold no envelope at all. */
    Optional<Frame> next() {
        try {
            while (ready.isEmpty()) {
                Optional<Packet> packet = file.next();
                if (packet.isEmpty()) {
                    finish();
                    break;
                }
                double timeS = packet.get().timeS();
                startS = Double.isNaN(startS) ? timeS : startS;
                Segment.of(packet.get(), this::note).ifPresent(segment -> add(segment, timeS - startS));
            }
        } catch (IOException e) {
            throw InputException.cannot("read", path, e);
        }
        return Optional.ofNullable(ready.poll());
    }

    /** What was cut, damaged or left out. It is complete once {@link #next} has given nothing. */
    List<String> notes() {
        return List.copyOf(notes);
    }

    @Override
    public void close() {
        try {
            file.close();
        } catch (IOException e) {
            throw InputException.cannot("read", path, e);
        }
    }

    private void add(Segment segment, double timeS) {
        Set<InetSocketAddress> ends = Set.copyOf(List.of(segment.from(), segment.to()));
        int sequence = segment.sequence() + (segment.syn() ? 1 : 0);
        if (!segment.syn() && !segment.payload().hasRemaining()) {
            return;
        }
        Connection known = connections.computeIfAbsent(ends, unused -> new Connection());
        FrameStream earlier = known.bySender.get(segment.from());
        if (segment.syn() && earlier != null && earlier.firstSequence() != sequence) {
            // The same ports serve a new connection.
            conclude(known);
            connections.put(ends, new Connection());
        }
        Connection connection = Objects.requireNonNull(connections.get(ends));
        connection
                .bySender
                .computeIfAbsent(segment.from(), unused -> new FrameStream(sequence))
                .add(sequence, segment.payload(), envelope -> {
                    if (connection.session == 0) {
                        connection.session = ++sessions;
                    }
                    ready.add(new Frame(timeS, connection.session, segment.from(), segment.to(), envelope));
                });
    }

    private void conclude(Connection connection) {
        if (connection.session == 0) {
            skipped++;
            return;
        }
        connection.bySender.forEach((sender, stream) -> stream.flaw()
                .ifPresent(flaw ->
                        note("session " + connection.session + ", from " + Addresses.format(sender) + ": " + flaw)));
    }

    private void finish() {
        connections.values().forEach(this::conclude);
        connections.clear();
        if (skipped > 0) {
            note("TCP connections that do not start with an envelope are skipped: " + skipped);
        }
        if (sessions == 0) {
            throw new InputException(path + " holds no csiloop session"
                    + (notes.isEmpty() ? "" : " (" + String.join("; ", notes) + ")")
                    + "; capture whole packets on the BS's port, from before the UEs connect");
        }
    }

    private void note(String text) {
        if (notes.size() < MAX_NOTES) {
            notes.add(text);
        }
    }
}
