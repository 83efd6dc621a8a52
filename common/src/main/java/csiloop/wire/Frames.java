package csiloop.wire;

import com.google.protobuf.ByteString;
import com.google.protobuf.CodedInputStream;
import com.google.protobuf.CodedOutputStream;
import csiloop.v1.Envelope;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.OptionalInt;

/** The protocol's framing outside Netty's pipeline: for direct writes, and for the relays that stand between two hosts. */
public final class Frames {
    private Frames() {}

    /** The length that precedes the next frame, whatever its size; nothing at the end of the stream. */
    public static OptionalInt readLength(InputStream in) throws IOException {
        int first = in.read();
        return first < 0 ? OptionalInt.empty() : OptionalInt.of(CodedInputStream.readRawVarint32(first, in));
    }

    /** Whether a frame may be so long. */
    public static boolean allows(int lengthBytes) {
        return lengthBytes >= 0 && lengthBytes <= Protocol.MAX_FRAME_BYTES;
    }

    /** The bytes that announce a frame of this length. */
    public static byte[] prefix(int lengthBytes) {
        byte[] prefix = new byte[CodedOutputStream.computeUInt32SizeNoTag(lengthBytes)];
        try {
            CodedOutputStream.newInstance(prefix).writeUInt32NoTag(lengthBytes);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return prefix;
    }

    /** A whole frame around these bytes. */
    public static byte[] around(byte[] body) {
        return ByteString.copyFrom(prefix(body.length))
                .concat(ByteString.copyFrom(body))
                .toByteArray();
    }

    public static byte[] of(Envelope envelope) {
        int length = envelope.getSerializedSize();
        byte[] frame = new byte[CodedOutputStream.computeUInt32SizeNoTag(length) + length];
        try {
            CodedOutputStream.newInstance(frame).writeMessageNoTag(envelope);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return frame;
    }
}
