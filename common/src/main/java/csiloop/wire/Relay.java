package csiloop.wire;

import com.google.protobuf.ByteString;
import com.google.protobuf.InvalidProtocolBufferException;
import csiloop.clock.Daemons;
import csiloop.v1.Envelope;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetSocketAddress;
import java.net.ProtocolException;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * Stands between the two ends of one connection, with a thread for each direction. Whatever is no message passes unchanged: an
 * unreadable frame, the rest of a stream after an oversized one, and the bare {@link Echo}.
 */
public final class Relay {
    private static final int BUFFER_BYTES = 1 << 18;

    /** What happens to one direction. An {@link IOException} from any method ends that direction. */
    @FunctionalInterface
    public interface Filter {
        /** The messages to pass on in place of this one. They leave in one write. */
        List<Envelope> apply(Envelope message);

        /** Takes the next frame. After each read it is called until it returns null. */
        default byte @Nullable [] next(Framer framer) throws IOException {
            return framer.next();
        }

        /** May wrap the stream that this direction writes to. It is flushed when the direction ends. */
        default OutputStream output(OutputStream receiver) {
            return receiver;
        }

        /** Whether the receiver is told when the sender has ended. */
        default boolean passesEnd() {
            return true;
        }
    }

    private final Filter toTarget;
    private final Filter toCaller;
    private volatile boolean framed = true;

    public Relay(Filter toTarget, Filter toCaller) {
        this.toTarget = toTarget;
        this.toCaller = toCaller;
    }

    /** One that passes bytes on as they come, so that frames stay split or merged as they were sent. */
    public static Relay transparent() {
        Relay relay = new Relay(List::of, List::of);
        relay.framed = false;
        return relay;
    }

    /** Connects to the target, and returns once both directions have ended. */
    public void run(Socket caller, InetSocketAddress target) throws IOException {
        run(caller, target, ByteString.EMPTY);
    }

    /** The same for a caller whose first bytes have been read already. */
    void run(Socket caller, InetSocketAddress target, ByteString opening) throws IOException {
        try (Socket called = new Socket(target.getAddress(), target.getPort())) {
            called.setTcpNoDelay(true);
            opening.writeTo(called.getOutputStream());
            CompletableFuture<Void> onward = CompletableFuture.runAsync(
                    () -> SocketServer.quietly(() -> copy(caller, called, toTarget)),
                    task -> Daemons.start("relay", task));
            SocketServer.quietly(() -> copy(called, caller, toCaller));
            onward.join();
        }
    }

    private void copy(Socket from, Socket to, Filter filter) throws IOException {
        byte[] buffer = new byte[BUFFER_BYTES];
        Framer framer = new Framer();
        OutputStream out = filter.output(to.getOutputStream());
        try {
            int count;
            while (framed && (count = from.getInputStream().read(buffer)) > 0) {
                framer.add(ByteBuffer.wrap(buffer, 0, count));
                if (Echo.opens(framer.rest())) {
                    framed = false;
                }
                if (!framed || !passFrames(framer, filter, out)) {
                    break;
                }
            }
            ByteString.copyFrom(framer.rest()).writeTo(out);
            from.getInputStream().transferTo(out);
        } finally {
            out.flush();
            if (filter.passesEnd()) {
                to.shutdownOutput();
            }
        }
    }

    /** Returns false at a frame that is too long. */
    private static boolean passFrames(Framer framer, Filter filter, OutputStream out) throws IOException {
        try {
            for (byte[] body = filter.next(framer); body != null; body = filter.next(framer)) {
                try {
                    out.write(Frames.of(filter.apply(Envelope.parseFrom(body))));
                } catch (InvalidProtocolBufferException unreadable) {
                    out.write(Frames.around(body));
                }
            }
            return true;
        } catch (ProtocolException tooLong) {
            return false;
        }
    }
}
