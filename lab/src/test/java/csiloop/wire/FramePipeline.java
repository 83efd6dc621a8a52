package csiloop.wire;

import csiloop.v1.Envelope;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.embedded.EmbeddedChannel;
import io.netty.handler.codec.protobuf.ProtobufDecoder;
import java.util.List;

/** The receiving half of a connection, without a socket. It is in this package to reach the decoder. */
public final class FramePipeline {
    private FramePipeline() {}

    /** A session ends at its first fault. The channel would log each later one with its stack. */
    private static final class FirstFault extends ChannelInboundHandlerAdapter {
        private boolean seen;

        @Override
        public void exceptionCaught(ChannelHandlerContext context, Throwable fault) {
            if (!seen) {
                seen = true;
                context.fireExceptionCaught(fault);
            }
        }
    }

    /** Feeds a stream in pieces of this size, and adds its envelopes to the list until the first fault, which it throws. */
    public static void read(byte[] stream, int pieceBytes, List<Envelope> envelopes) {
        EmbeddedChannel channel = new EmbeddedChannel(
                new FrameDecoder(), new ProtobufDecoder(Envelope.getDefaultInstance()), new FirstFault());
        try {
            for (int at = 0; at < stream.length; at += pieceBytes) {
                channel.writeInbound(Unpooled.wrappedBuffer(stream, at, Math.min(pieceBytes, stream.length - at)));
            }
        } finally {
            channel.inboundMessages().forEach(message -> envelopes.add((Envelope) message));
            channel.pipeline().close().syncUninterruptibly();
        }
    }
}
