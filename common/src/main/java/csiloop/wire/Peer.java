package csiloop.wire;

import csiloop.settings.InputException;
import csiloop.v1.Envelope;
import csiloop.v1.Goodbye;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One connection. Any thread may send or close; what arrives goes to the {@link Network}'s queue. */
public final class Peer {
    /** In lockstep an honest peer is never more than ten frames ahead of its reader. */
    private static final int MAX_QUEUED = 64;

    private final Channel channel;

    /** The place in the pipeline that is past the encoders. */
    private final ChannelHandlerContext unframed;

    private final Consumer<Event> events;
    private final AtomicInteger queued = new AtomicInteger();
    private volatile String address = "a peer";

    Peer(Channel channel, Consumer<Event> events) {
        this.channel = channel;
        unframed = channel.pipeline().context(FrameDecoder.class);
        this.events = events;
        channel.pipeline().addLast(new Listener());
    }

    /** A failure to send shows as {@link Event.Closed}. */
    public void send(Envelope.Builder envelope) {
        channel.writeAndFlush(envelope.build()).addListener(ChannelFutureListener.CLOSE_ON_FAILURE);
    }

    /** Sends bytes as they are, whether or not they are whole frames. */
    public void sendBytes(byte[] bytes) {
        unframed.writeAndFlush(Unpooled.wrappedBuffer(bytes)).addListener(ChannelFutureListener.CLOSE_ON_FAILURE);
    }

    /** Like {@link #send}, but the frame may wait for {@link #flush}. */
    void write(Envelope.Builder envelope) {
        channel.write(envelope.build()).addListener(ChannelFutureListener.CLOSE_ON_FAILURE);
    }

    void flush() {
        channel.flush();
    }

    /** Says goodbye, and closes once that is sent. */
    public void close(Goodbye.Builder goodbye) {
        channel.writeAndFlush(Envelope.newBuilder().setGoodbye(goodbye).build())
                .addListener(ChannelFutureListener.CLOSE);
    }

    /** Closes with no goodbye, once what was written is sent. */
    public void close() {
        unframed.writeAndFlush(Unpooled.EMPTY_BUFFER).addListener(ChannelFutureListener.CLOSE);
    }

    public String address() {
        return address;
    }

    void dequeued() {
        queued.decrementAndGet();
    }

    /** Runs on Netty's thread. */
    private final class Listener extends SimpleChannelInboundHandler<Envelope> {
        private @Nullable SessionEnd fault;

        @Override
        public void channelActive(ChannelHandlerContext context) {
            address = Addresses.format((InetSocketAddress) channel.remoteAddress());
        }

        @Override
        protected void channelRead0(ChannelHandlerContext context, Envelope envelope) {
            if (queued.incrementAndGet() > MAX_QUEUED) {
                fail(
                        Goodbye.Reason.REASON_PROTOCOL_ERROR,
                        "more than " + MAX_QUEUED + " messages are waiting to be read");
            } else if (fault == null) {
                events.accept(new Event.Received(Peer.this, envelope));
            }
        }

        @Override
        public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
            if (cause instanceof IOException broken) {
                fail(Goodbye.Reason.REASON_CONNECTION_LOST, InputException.reason(broken));
            } else {
                Throwable root = Objects.requireNonNullElse(cause.getCause(), cause);
                fail(Goodbye.Reason.REASON_PROTOCOL_ERROR, "unreadable frame: " + root.getMessage());
            }
        }

        @Override
        public void channelInactive(ChannelHandlerContext context) {
            events.accept(new Event.Closed(
                    Peer.this,
                    fault != null
                            ? fault
                            : new SessionEnd(Goodbye.Reason.REASON_CONNECTION_LOST, "closed with no goodbye")));
        }

        private void fail(Goodbye.Reason reason, String detail) {
            if (fault == null) {
                fault = new SessionEnd(reason, detail);
                close(fault.toGoodbye());
            }
        }
    }
}
