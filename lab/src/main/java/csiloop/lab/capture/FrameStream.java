package csiloop.lab.capture;

import com.google.protobuf.InvalidProtocolBufferException;
import csiloop.v1.Envelope;
import csiloop.wire.Protocol;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One direction of a TCP connection: puts its segments in order, drops what is repeated, and cuts out the envelopes. */
final class FrameStream {
    /** More than any TCP window in practice, so a hole with this much behind it is never filled. */
    private static final int MAX_EARLY_BYTES = 32 << 20;

    private static final int MAX_PREFIX_BYTES = 4;
    private static final int LENGTH_DELIMITED = 2;

    private final int firstSequence;
    /** Segments that lie beyond a hole, by their offset in the stream. */
    private final NavigableMap<Long, ByteBuffer> early = new TreeMap<>();

    private long earlyBytes;
    private long offset;
    private byte[] unread = new byte[0];
    private int unreadBytes;
    private long frames;
    private @Nullable String fault;

    /** {@code firstSequence} is the sequence number of the first byte. */
    FrameStream(int firstSequence) {
        this.firstSequence = firstSequence;
    }

    int firstSequence() {
        return firstSequence;
    }

    /** Whether it has given an envelope. One that has not is taken for other traffic. */
    boolean recognised() {
        return frames > 0;
    }

    void add(int sequence, ByteBuffer payload, Consumer<Envelope> out) {
        if (fault != null || !payload.hasRemaining()) {
            return;
        }
        // The difference of two ints wraps as sequence numbers do.
        int ahead = sequence - firstSequence - (int) offset;
        ByteBuffer known = early.get(offset + ahead);
        if (known == null || known.limit() < payload.limit()) {
            early.put(offset + ahead, payload);
            earlyBytes += payload.limit() - (known == null ? 0 : known.limit());
        }
        while (!early.isEmpty() && early.firstKey() <= offset) {
            Map.Entry<Long, ByteBuffer> next = early.pollFirstEntry();
            earlyBytes -= next.getValue().limit();
            append(next.getValue(), offset - next.getKey());
        }
        cutFrames(out);
        if (earlyBytes > MAX_EARLY_BYTES) {
            giveUp(hole());
        }
    }

    /** What is wrong if the stream ends here. */
    Optional<String> flaw() {
        if (fault != null) {
            return Optional.of(fault);
        } else if (!early.isEmpty()) {
            return Optional.of(hole());
        }
        return unreadBytes == 0 ? Optional.empty() : Optional.of("it ends within frame " + (frames + 1));
    }

    private String hole() {
        return "bytes are missing after frame " + frames
                + ", and the rest is not read; packets were dropped, or cut by tcpdump's -s";
    }

    private void append(ByteBuffer payload, long repeatedBytes) {
        int fresh = (int) Math.max(0, payload.limit() - repeatedBytes);
        if (unreadBytes + fresh > unread.length) {
            unread = Arrays.copyOf(unread, 2 * (unreadBytes + fresh));
        }
        payload.get(payload.limit() - fresh, unread, unreadBytes, fresh);
        unreadBytes += fresh;
        offset += fresh;
    }

    private void cutFrames(Consumer<Envelope> out) {
        int at = 0;
        try {
            for (int used = cutFrame(at, out); used > 0; used = cutFrame(at, out)) {
                at += used;
            }
        } catch (InvalidProtocolBufferException e) {
            giveUp("frame " + (frames + 1) + " is no envelope, and the rest is not read");
            return;
        }
        if (at > 0) {
            unreadBytes -= at;
            System.arraycopy(unread, at, unread, 0, unreadBytes);
        }
    }

    /** Returns the bytes used, or 0 if the frame is not whole yet. */
    private int cutFrame(int first, Consumer<Envelope> out) throws InvalidProtocolBufferException {
        int length = 0;
        int at = first;
        do {
            if (at == unreadBytes) {
                return 0;
            }
            require(at - first < MAX_PREFIX_BYTES);
            length |= (unread[at] & 0x7F) << (7 * (at - first));
        } while (unread[at++] < 0);
        require(length <= Protocol.MAX_FRAME_BYTES);
        // Most other traffic shows at once, and is then not kept in memory.
        require(recognised() || at == unreadBytes || (unread[at] & 7) == LENGTH_DELIMITED);
        if (length > unreadBytes - at) {
            return 0;
        }
        Envelope envelope = Envelope.parser().parseFrom(unread, at, length);
        require(recognised() || envelope.getMessageCase() != Envelope.MessageCase.MESSAGE_NOT_SET);
        frames++;
        out.accept(envelope);
        return at + length - first;
    }

    private static void require(boolean condition) throws InvalidProtocolBufferException {
        if (!condition) {
            throw new InvalidProtocolBufferException("not a frame");
        }
    }

    private void giveUp(String why) {
        fault = why;
        early.clear();
        earlyBytes = 0;
        unread = new byte[0];
        unreadBytes = 0;
    }
}
