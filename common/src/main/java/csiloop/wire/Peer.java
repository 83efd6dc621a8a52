package csiloop.wire;

import csiloop.clock.WallClock;
import csiloop.settings.InputException;
import csiloop.settings.Unit;
import csiloop.v1.Envelope;
import csiloop.v1.Goodbye;
import csiloop.v1.Heartbeat;
import csiloop.v1.SessionTerms;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.WriteBufferWaterMark;
import io.netty.handler.codec.protobuf.ProtobufDecoder;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.channels.SocketChannel;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;

/** One connection. Any thread may send or close; what arrives goes to the {@link Network}'s queue. */
@SuppressWarnings("FutureReturnValueIgnored") // The end of a connection shows as an event.
public final class Peer {
    /** With this many messages unread, reading pauses, and TCP holds the sender back. */
    private static final int PAUSE_QUEUED = 64;

    /** A single read can still bring more, but an honest peer never has this many waiting. */
    private static final int MAX_QUEUED = 2 * Protocol.MAX_BEHIND_SUBFRAMES;

    private static final int STALE_BEATS = 5;
    private static final int GOODBYE_LINGER_MS = 1000;

    private final Channel channel;
    private final WallClock clock;
    private final FrameDecoder frames = new FrameDecoder();
    private final FrameWriter writer;
    private final Consumer<Event> events;
    private final AtomicInteger queued = new AtomicInteger();
    private final AtomicInteger silentBeats = new AtomicInteger();
    private volatile String address = "a peer";
    private volatile boolean closing;
    private volatile boolean trusted;

    // Netty's thread owns these.
    private @Nullable SessionEnd fault;
    private @Nullable Future<?> deadline;
    private @Nullable Future<?> pulse;
    private boolean offersAll;

    /** Adds the protocol's handlers to the end of the channel's pipeline. The socket is for {@link FrameWriter}. */
    Peer(Channel channel, @Nullable SocketChannel socket, WallClock clock, Consumer<Event> events) {
        this.channel = channel;
        this.clock = clock;
        writer = new FrameWriter(channel, socket);
        this.events = events;
        channel.config()
                .setWriteBufferWaterMark(
                        new WriteBufferWaterMark(Protocol.MAX_UNSENT_BYTES / 2, Protocol.MAX_UNSENT_BYTES));
        // A write fails once the other side has gone, but its goodbye may still be unread.
        channel.config().setAutoClose(false);
        channel.pipeline().addLast(frames, new ProtobufDecoder(Envelope.getDefaultInstance()), new Listener());
    }

    /** A failure to send shows as {@link Event.Closed}. */
    public void send(Envelope.Builder envelope) {
        write(envelope);
        flush();
    }

    /** Sends bytes as they are, whether or not they are whole frames. */
    public void sendBytes(byte[] bytes) {
        writer.write(bytes);
        flush();
    }

    /** Like {@link #send}, but the frame may wait for {@link #flush}. */
    void write(Envelope.Builder envelope) {
        if (!closing) {
            writer.write(Frames.of(envelope.build()));
        }
    }

    void flush() {
        writer.flush();
    }

    /** Says goodbye, and closes once that is sent, or soon if the peer does not read. Nothing more of the peer's is passed on. */
    public void close(Goodbye.Builder goodbye) {
        if (!closing) {
            closing = true;
            writer.write(Frames.of(Envelope.newBuilder().setGoodbye(goodbye).build()));
            writer.close();
            onLoop(() -> setDeadline(GOODBYE_LINGER_MS, this::abort));
        }
    }

    /** Closes with no goodbye, once what was written is sent. */
    public void close() {
        closing = true;
        writer.close();
    }

    /** Ends the session unless {@link #trust} or another call of this comes in time. */
    public void expectWithin(Duration time, String what) {
        String detail = "no " + what + " within " + Unit.S.format(time.toMillis() / 1000.0);
        onLoop(() -> setDeadline(time.toMillis(), () -> fail(Goodbye.Reason.REASON_TIMED_OUT, detail)));
    }

    /** Sends heartbeats from Netty's thread, and ends the session if the peer stays silent. */
    public void beat(SessionTerms terms) {
        long periodMs = Integer.toUnsignedLong(terms.getHeartbeatMs());
        if (periodMs > 0) {
            Runnable beat = () -> pulse(periodMs, terms.getSilenceLimitMs());
            onLoop(() -> {
                if (pulse == null) {
                    pulse = channel.eventLoop().scheduleWithFixedDelay(beat, 0, periodMs, TimeUnit.MILLISECONDS);
                }
            });
        }
    }

    /** Whether this side has ended the session. */
    public boolean isClosing() {
        return closing;
    }

    /** Whether it has missed several heartbeats in a row. */
    public boolean isSilent() {
        return silentBeats.get() > STALE_BEATS;
    }

    public String address() {
        return address;
    }

    /** Until {@link #trust}, it may send only short frames. */
    void distrust() {
        frames.limit(Protocol.MAX_GREETING_BYTES);
    }

    /** Heartbeats and unknown envelopes become events too. */
    void offerAll() {
        offersAll = true;
    }

    boolean isStranger() {
        return !trusted && channel.isOpen();
    }

    /** Lifts the limits and the deadline of a connection that has not attached. */
    public void trust() {
        trusted = true;
        frames.limit(Protocol.MAX_FRAME_BYTES);
        onLoop(() -> cancel(deadline));
    }

    /** Returns false if too many are unread already. */
    boolean offer(Event event) {
        int unread = queued.incrementAndGet();
        if (unread > MAX_QUEUED || closing) {
            queued.decrementAndGet();
            return false;
        }
        if (unread >= PAUSE_QUEUED) {
            channel.config().setAutoRead(false);
        }
        events.accept(event);
        return true;
    }

    void dequeued() {
        if (queued.decrementAndGet() <= PAUSE_QUEUED / 2 && !channel.config().isAutoRead()) {
            channel.config().setAutoRead(true);
        }
    }

    /** On Netty's thread. */
    void fail(Goodbye.Reason reason, String detail) {
        if (fault == null && !closing) {
            fault = new SessionEnd(reason, SessionEnd.printable(detail));
            close(fault.toGoodbye());
        }
    }

    /** It counts beats and not time, so that a pause of this process is not blamed on the peer. */
    private void pulse(long periodMs, int limitMs) {
        if (channel.config().isAutoRead() && silentBeats.incrementAndGet() * periodMs > limitMs && limitMs > 0) {
            fail(Goodbye.Reason.REASON_TIMED_OUT, "no sign of life for " + Unit.S.format(limitMs / 1000.0));
        } else if (!closing) {
            send(Envelope.newBuilder().setHeartbeat(Heartbeat.getDefaultInstance()));
        }
    }

    /** From the head of the pipeline, where nothing waits for what is unsent. */
    private void abort() {
        if (channel.isOpen()) {
            channel.pipeline().firstContext().close();
        }
    }

    private void setDeadline(long delayMs, Runnable action) {
        cancel(deadline);
        deadline = channel.eventLoop().schedule(action, delayMs, TimeUnit.MILLISECONDS);
    }

    private void onLoop(Runnable task) {
        if (!channel.eventLoop().isShuttingDown()) {
            channel.eventLoop().execute(() -> {
                if (channel.isOpen()) {
                    task.run();
                }
            });
        }
    }

    private static void cancel(@Nullable Future<?> timer) {
        if (timer != null) {
            timer.cancel(false);
        }
    }

    /** Runs on Netty's thread. */
    private final class Listener extends SimpleChannelInboundHandler<Envelope> {
        private double allowance = Protocol.MAX_OTHER_MESSAGES_PER_S;
        private long lastNs = clock.nowNs();
        private @Nullable String broken;

        @Override
        public void channelActive(ChannelHandlerContext context) {
            address = Addresses.format((InetSocketAddress) channel.remoteAddress());
        }

        @Override
        protected void channelRead0(ChannelHandlerContext context, Envelope envelope) {
            long nowNs = clock.nowNs();
            double earned = Protocol.MAX_OTHER_MESSAGES_PER_S * (nowNs - lastNs) / 1e9;
            allowance = Math.min(Protocol.MAX_OTHER_MESSAGES_PER_S, allowance + earned)
                    + (envelope.hasDownlink() || envelope.hasUplink() ? 4 : -1);
            lastNs = nowNs;
            if (allowance < 0) {
                fail(
                        Goodbye.Reason.REASON_OVERLOADED,
                        "more than " + Protocol.MAX_OTHER_MESSAGES_PER_S + " messages a second");
            } else if ((offersAll || !Protocol.isFiller(envelope))
                    && !offer(new Event.Received(Peer.this, envelope, nowNs))) {
                fail(Goodbye.Reason.REASON_OVERLOADED, "more than " + MAX_QUEUED + " messages are waiting to be read");
            }
        }

        @Override
        public void channelReadComplete(ChannelHandlerContext context) {
            silentBeats.set(0);
        }

        @Override
        public void channelWritabilityChanged(ChannelHandlerContext context) {
            if (!channel.isWritable() && broken == null) {
                fail(
                        Goodbye.Reason.REASON_OVERLOADED,
                        "it reads too slowly: " + (Protocol.MAX_UNSENT_BYTES >> 20) + " MiB wait to be sent");
            }
        }

        @Override
        public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
            Throwable root = Objects.requireNonNullElse(cause.getCause(), cause);
            if (root instanceof SSLException tls) {
                fail(Goodbye.Reason.REASON_UNAUTHORIZED, Tls.describe(tls));
            } else if (cause instanceof IOException failure) {
                // Reading goes on to the end of the stream, which closes the channel.
                if (broken == null) {
                    broken = InputException.reason(failure);
                    onLoop(() -> setDeadline(GOODBYE_LINGER_MS, Peer.this::abort));
                }
            } else {
                fail(Goodbye.Reason.REASON_PROTOCOL_ERROR, "unreadable frame: " + root.getMessage());
            }
        }

        @Override
        public void channelInactive(ChannelHandlerContext context) {
            cancel(deadline);
            cancel(pulse);
            String detail = Objects.requireNonNullElse(broken, "closed with no goodbye");
            SessionEnd why = fault != null ? fault : new SessionEnd(Goodbye.Reason.REASON_CONNECTION_LOST, detail);
            events.accept(new Event.Closed(Peer.this, why));
        }
    }
}
