package csiloop.wire;

import csiloop.v1.Envelope;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.nio.AbstractNioChannel;
import io.netty.util.concurrent.Future;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.SocketChannel;
import java.util.ArrayList;
import java.util.List;
import org.slf4j.LoggerFactory;

/**
 * Writes frames from the calling thread while the socket takes them, and else queues them with Netty, in order. Waking Netty's
 * thread takes as long as the whole way over loopback.
 */
final class DirectWriter {
    private final Channel channel;
    private final ChannelHandlerContext unframed;
    private final SocketChannel socket;
    private final List<ByteBuffer> unflushed = new ArrayList<>();
    private int queuedWrites;

    DirectWriter(ChannelHandlerContext unframed) {
        this.unframed = unframed;
        channel = unframed.channel();
        socket = socketOf(channel);
        // Until this is through, Netty may hold earlier frames.
        queue(ByteBuffer.allocate(0), written -> {});
    }

    static SocketChannel socketOf(Channel channel) {
        return (SocketChannel) ((AbstractNioChannel.NioUnsafe) channel.unsafe()).ch();
    }

    /** It waits for {@link #flush}. */
    synchronized void write(Envelope envelope) {
        unflushed.add(ByteBuffer.wrap(Frames.of(envelope)));
    }

    /** A failure goes to the pipeline. */
    synchronized void flush() {
        try {
            if (queuedWrites == 0 && !unflushed.isEmpty()) {
                socket.write(unflushed.toArray(ByteBuffer[]::new));
            }
        } catch (IOException e) {
            LoggerFactory.getLogger(DirectWriter.class).debug("Netty meets the same failure, and reports it", e);
        }
        for (ByteBuffer frame : unflushed) {
            if (frame.hasRemaining()) {
                queue(frame, written -> {});
            }
        }
        unflushed.clear();
    }

    /** Closes once these bytes and all before them are sent. */
    synchronized void writeLast(byte[] bytes) {
        flush();
        queue(ByteBuffer.wrap(bytes), ChannelFutureListener.CLOSE);
    }

    /** Always as a task, since a write on Netty's own thread would pass those that wait. */
    private void queue(ByteBuffer bytes, ChannelFutureListener then) {
        queuedWrites++;
        if (!channel.eventLoop().isShuttingDown()) {
            channel.eventLoop()
                    .execute(() -> unframed.writeAndFlush(Unpooled.wrappedBuffer(bytes))
                            .addListener(this::written)
                            .addListener(then));
        }
    }

    private void written(Future<?> write) {
        synchronized (this) {
            queuedWrites--;
        }
        // A channel that is no longer registered has lost its handlers, and Netty would warn.
        if (!write.isSuccess() && channel.isRegistered()) {
            channel.pipeline().fireExceptionCaught(write.cause());
        }
    }
}
