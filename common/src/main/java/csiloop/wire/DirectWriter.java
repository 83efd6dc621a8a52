package csiloop.wire;

import csiloop.v1.Envelope;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.nio.AbstractNioChannel;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.SocketChannel;
import org.slf4j.LoggerFactory;

/**
 * Writes frames from the calling thread while the socket takes them, and else queues them with Netty, in order. Waking Netty's
 * thread takes as long as the whole way over loopback.
 */
final class DirectWriter {
    private final Channel channel;
    private final ChannelHandlerContext unframed;
    private final SocketChannel socket;
    private int queuedWrites;

    DirectWriter(ChannelHandlerContext unframed) {
        this.unframed = unframed;
        channel = unframed.channel();
        socket = socketOf(channel);
    }

    static SocketChannel socketOf(Channel channel) {
        return (SocketChannel) ((AbstractNioChannel.NioUnsafe) channel.unsafe()).ch();
    }

    /** A failure closes the channel. */
    synchronized void write(Envelope envelope) {
        ByteBuffer frame = ByteBuffer.wrap(Frames.of(envelope));
        try {
            if (queuedWrites == 0) {
                socket.write(frame);
            }
        } catch (IOException e) {
            LoggerFactory.getLogger(DirectWriter.class).debug("Netty meets the same failure, and reports it", e);
        }
        if (frame.hasRemaining()) {
            queue(frame, written -> {});
        }
    }

    /** Closes once all before it is sent. */
    synchronized void writeLast(Envelope envelope) {
        queue(ByteBuffer.wrap(Frames.of(envelope)), ChannelFutureListener.CLOSE);
    }

    /** Always as a task, since a write on Netty's own thread would pass those that wait. */
    private void queue(ByteBuffer bytes, ChannelFutureListener then) {
        queuedWrites++;
        if (!channel.eventLoop().isShuttingDown()) {
            channel.eventLoop()
                    .execute(() -> unframed.writeAndFlush(Unpooled.wrappedBuffer(bytes))
                            .addListener(done -> written())
                            .addListener(ChannelFutureListener.CLOSE_ON_FAILURE)
                            .addListener(then));
        }
    }

    private synchronized void written() {
        queuedWrites--;
    }
}
