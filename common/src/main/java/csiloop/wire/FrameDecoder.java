package csiloop.wire;

import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.ByteToMessageDecoder;
import io.netty.handler.codec.TooLongFrameException;
import java.util.List;

/** Splits a stream into varint-prefixed frames, and refuses an oversized one from its prefix, before buffering it. */
final class FrameDecoder extends ByteToMessageDecoder {
    /** Four bytes of a varint hold 28 bits, which is more than any allowed length. */
    private static final int MAX_PREFIX_BYTES = 4;

    private volatile int limitBytes = Protocol.MAX_FRAME_BYTES;

    void limit(int bytes) {
        limitBytes = bytes;
    }

    @Override
    protected void decode(ChannelHandlerContext context, ByteBuf in, List<Object> out) {
        int length = 0;
        for (int used = 1; used <= in.readableBytes(); used++) {
            int octet = in.getUnsignedByte(in.readerIndex() + used - 1);
            length |= (octet & 0x7F) << (7 * (used - 1));
            boolean last = octet < 0x80;
            if (length > limitBytes || (!last && used == MAX_PREFIX_BYTES)) {
                in.skipBytes(in.readableBytes());
                throw new TooLongFrameException("a frame is longer than " + limitBytes + " bytes");
            }
            if (last) {
                if (in.readableBytes() >= used + length) {
                    out.add(in.skipBytes(used).readRetainedSlice(length));
                }
                return;
            }
        }
    }
}
