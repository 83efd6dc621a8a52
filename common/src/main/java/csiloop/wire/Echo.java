package csiloop.wire;

import com.google.protobuf.ByteString;
import csiloop.clock.Daemons;
import csiloop.clock.Ticks;
import csiloop.v1.RealTime;
import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.ByteToMessageDecoder;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.nio.channels.SocketChannel;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.slf4j.LoggerFactory;

/**
 * The yardstick for a session's round trip: blocking sockets that send the same bytes back, with no Netty, Protobuf or TLS.
 * It uses the BS's own port, so it takes the same path through any proxy or firewall.
 */
public final class Echo {
    public static final int MAX_SAMPLES = 1000;

    /** How long a host measures, and so how much longer a BS waits for its Goodbye. */
    public static final Duration SPAN = Duration.ofSeconds(1);

    private static final ByteString WORD = ByteString.copyFromUtf8("csiloop-echo");
    private static final int LIMIT_MS = 3000;

    private final Set<ByteString> tickets = ConcurrentHashMap.newKeySet();

    private final Optional<InetSocketAddress> target;

    /** One that echoes by itself. */
    public Echo() {
        target = Optional.empty();
    }

    /** One that passes each connection on to this BS, so that the echo still covers the whole path. */
    public Echo(InetSocketAddress bs) {
        target = Optional.of(bs);
    }

    /** Allows one connection. */
    public void allow(ByteString ticket) {
        tickets.add(WORD.concat(ticket));
    }

    public void revoke(ByteString ticket) {
        tickets.remove(WORD.concat(ticket));
    }

    /** Sends one message each tick, or as soon as the last is back. Returns the round trips in ns; none if the BS does not echo. */
    public static List<Long> measure(InetSocketAddress bs, RealTime terms, int messageBytes) {
        List<Long> roundTripsNs = new ArrayList<>();
        byte[] message = new byte[messageBytes];
        try (Socket socket = new Socket()) {
            socket.setTcpNoDelay(true);
            socket.setSoTimeout((int) SPAN.toMillis());
            socket.connect(bs, (int) SPAN.toMillis());
            InputStream in = socket.getInputStream();
            OutputStream out = socket.getOutputStream();
            out.write(WORD.concat(terms.getEchoTicket()).toByteArray());
            boolean echoes = in.read() == 0;
            Ticks ticks = new Ticks(System.nanoTime(), terms.getTickNs());
            for (int n = 1;
                    echoes
                            && n <= MAX_SAMPLES
                            && Math.max(ticks.at(n), System.nanoTime()) - ticks.at(0) <= SPAN.toNanos();
                    n++) {
                long idleNs;
                while ((idleNs = ticks.idleNs(n, System.nanoTime())) >= 0) {
                    LockSupport.parkNanos(idleNs);
                }
                long sentNs = System.nanoTime();
                out.write(message);
                echoes = in.readNBytes(message, 0, messageBytes) == messageBytes;
                if (echoes) {
                    roundTripsNs.add(System.nanoTime() - sentNs);
                }
            }
        } catch (IOException e) {
            LoggerFactory.getLogger("ue").warn("the bare echo to {} failed: {}", Addresses.format(bs), e.getMessage());
        }
        return roundTripsNs;
    }

    /** Whether a connection that starts with these bytes is for the echo. */
    static boolean opens(ByteBuffer start) {
        return WORD.asReadOnlyByteBuffer().equals(start.slice(0, Math.min(WORD.size(), start.remaining())));
    }

    /** Stands first in a new connection, and steps aside at the first byte that fits no ticket. */
    ByteToMessageDecoder gate(TcpChannel channel) {
        return new ByteToMessageDecoder() {
            @Override
            protected void decode(ChannelHandlerContext context, ByteBuf in, List<Object> out) {
                ByteString start = ByteString.copyFrom(in.nioBuffer());
                if (tickets.remove(start)) {
                    in.skipBytes(in.readableBytes());
                    channel.deregister()
                            .addListener(done -> Daemons.start("echo", () -> serve(channel.socket(), start)));
                } else if (tickets.stream().noneMatch(ticket -> ticket.startsWith(start))) {
                    context.pipeline().remove(this);
                }
            }
        };
    }

    private void serve(SocketChannel channel, ByteString opening) {
        long endNs = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(LIMIT_MS);
        byte[] buffer = new byte[1 << 16];
        try (channel) {
            channel.configureBlocking(true);
            channel.socket().setSoTimeout(LIMIT_MS);
            if (target.isPresent()) {
                Relay.transparent().run(channel.socket(), target.get(), opening);
                return;
            }
            InputStream in = channel.socket().getInputStream();
            OutputStream out = channel.socket().getOutputStream();
            out.write(0);
            for (int count = in.read(buffer); count > 0 && System.nanoTime() - endNs < 0; count = in.read(buffer)) {
                out.write(buffer, 0, count);
            }
        } catch (IOException e) {
            LoggerFactory.getLogger("bs").debug("an echo ended", e);
        }
    }
}
