package csiloop.wire;

import com.google.protobuf.ByteString;
import com.google.protobuf.CodedOutputStream;
import csiloop.v1.Envelope;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;

/** Turns messages into frames. {@link Framer} does the reverse. */
public final class Frames {
    private Frames() {}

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

    /** Several frames, one after the other. */
    public static byte[] of(List<Envelope> envelopes) {
        ByteArrayOutputStream frames = new ByteArrayOutputStream();
        envelopes.forEach(envelope -> frames.writeBytes(of(envelope)));
        return frames.toByteArray();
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
