package csiloop.wire;

import static csiloop.wire.TcpSender.ACK;
import static csiloop.wire.TcpSender.FIN;
import static csiloop.wire.TcpSender.PUSH;
import static csiloop.wire.TcpSender.SYN;

import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.ChannelDuplexHandler;
import io.netty.channel.ChannelHandler;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelPromise;
import java.net.InetSocketAddress;

/** Copies the bytes of a connection to a capture. It sits next to the socket, so it also sees bad frames. */
final class CaptureTap extends ChannelDuplexHandler {
    private static final byte[] NOTHING = {};

    private final CaptureFile file;
    private final TcpSender local;
    private final TcpSender remote;
    private boolean ended;

    private CaptureTap(CaptureFile file, Channel channel) {
        this.file = file;
        // From a clock, as in TCP itself, so that a second connection between the same ports is told apart.
        int firstSequence = (int) (System.nanoTime() / 4000);
        local = new TcpSender((InetSocketAddress) channel.localAddress(), firstSequence);
        remote = new TcpSender((InetSocketAddress) channel.remoteAddress(), firstSequence);
        boolean accepted = channel.parent() != null;
        exchange(accepted ? remote : local, accepted ? local : remote, SYN, SYN | ACK);
    }

    /** A handler that puts a tap before itself when the connection has its addresses. */
    static ChannelHandler onceConnected(CaptureFile file) {
        return new ChannelInboundHandlerAdapter() {
            @Override
            public void channelActive(ChannelHandlerContext context) throws Exception {
                context.pipeline().addBefore(context.name(), null, new CaptureTap(file, context.channel()));
                super.channelActive(context);
            }
        };
    }

    @Override
    public void channelRead(ChannelHandlerContext context, Object message) throws Exception {
        copy(remote, local, (ByteBuf) message);
        super.channelRead(context, message);
    }

    @Override
    public void write(ChannelHandlerContext context, Object message, ChannelPromise promise) throws Exception {
        if (context.channel().isActive()) {
            copy(local, remote, (ByteBuf) message);
        }
        super.write(context, message, promise);
    }

    @Override
    public void close(ChannelHandlerContext context, ChannelPromise promise) throws Exception {
        end(local, remote);
        super.close(context, promise);
    }

    @Override
    public void channelInactive(ChannelHandlerContext context) throws Exception {
        end(remote, local);
        super.channelInactive(context);
    }

    private void end(TcpSender first, TcpSender second) {
        if (!ended) {
            ended = true;
            exchange(first, second, FIN | ACK, FIN | ACK);
        }
    }

    private void exchange(TcpSender first, TcpSender second, int flags, int answerFlags) {
        file.add(first.packet(second, flags, NOTHING));
        file.add(second.packet(first, answerFlags, NOTHING));
        file.add(first.packet(second, ACK, NOTHING));
    }

    private void copy(TcpSender from, TcpSender to, ByteBuf bytes) {
        for (int at = bytes.readerIndex(); at < bytes.writerIndex(); at += TcpSender.MAX_SEGMENT_BYTES) {
            byte[] payload = new byte[Math.min(TcpSender.MAX_SEGMENT_BYTES, bytes.writerIndex() - at)];
            bytes.getBytes(at, payload);
            file.add(from.packet(to, PUSH | ACK, payload));
        }
    }
}
