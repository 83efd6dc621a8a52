package csiloop.lab.testing;

import csiloop.v1.Envelope;
import csiloop.wire.Addresses;
import csiloop.wire.Frames;
import csiloop.wire.SocketServer;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Arrays;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.UnaryOperator;

/** A proxy on loopback between UE hosts and a BS, which delays both ways and may edit or hold the messages. */
public final class Interposer implements AutoCloseable {
    private final SocketServer server;

    public Interposer(String bs, Duration eachWay, UnaryOperator<Envelope> edit) {
        InetSocketAddress target = Addresses.parse(bs);
        server = new SocketServer(Addresses.loopback(0), caller -> {
            try (Socket called = new Socket(target.getAddress(), target.getPort())) {
                called.setTcpNoDelay(true);
                InputStream up = new BufferedInputStream(caller.getInputStream());
                up.mark(4);
                boolean framed = !new String(up.readNBytes(4), StandardCharsets.ISO_8859_1).equals("csil");
                up.reset();
                SocketServer.relayInBackground(
                        caller,
                        called,
                        unused -> copy(up, called, eachWay, framed ? Optional.of(edit) : Optional.empty()));
                copy(
                        new BufferedInputStream(called.getInputStream()),
                        caller,
                        eachWay,
                        framed ? Optional.of(edit) : Optional.empty());
            }
        });
    }

    public String address() {
        return Addresses.format(server.address());
    }

    @Override
    public void close() {
        server.close();
    }

    private static void copy(InputStream in, Socket to, Duration delay, Optional<UnaryOperator<Envelope>> edit)
            throws IOException {
        ScheduledExecutorService line = Executors.newSingleThreadScheduledExecutor();
        Future<?> last = CompletableFuture.completedFuture(null);
        try {
            for (byte[] bytes = next(in, edit); bytes.length > 0; bytes = next(in, edit)) {
                byte[] passed = bytes;
                last = line.schedule(
                        () -> {
                            to.getOutputStream().write(passed);
                            return null;
                        },
                        delay.toNanos(),
                        TimeUnit.NANOSECONDS);
            }
            last.get();
        } catch (InterruptedException | ExecutionException e) {
            throw new IOException(e);
        } finally {
            line.shutdown();
        }
    }

    private static byte[] next(InputStream in, Optional<UnaryOperator<Envelope>> edit) throws IOException {
        if (edit.isPresent()) {
            Envelope envelope = Envelope.parseDelimitedFrom(in);
            return envelope == null ? new byte[0] : Frames.of(edit.get().apply(envelope));
        }
        byte[] buffer = new byte[1 << 14];
        return Arrays.copyOf(buffer, Math.max(0, in.read(buffer)));
    }
}
