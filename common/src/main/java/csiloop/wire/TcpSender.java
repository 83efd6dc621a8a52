package csiloop.wire;

import java.net.InetSocketAddress;
import java.nio.ByteBuffer;

/** One direction of a captured connection. It wraps bytes in the TCP and IP headers that could have carried them. */
final class TcpSender {
    static final int FIN = 0x01;
    static final int SYN = 0x02;
    static final int PUSH = 0x08;
    static final int ACK = 0x10;
    /** With its headers, a segment stays within IP's 16-bit length. */
    static final int MAX_SEGMENT_BYTES = 60_000;

    private static final byte TCP = 6;
    private static final byte HOPS = 64;
    private static final int IPV4_HEADER_BYTES = 20;
    private static final int IPV6_HEADER_BYTES = 40;
    /** The largest segment, and a window scale of 2^14, so that no frame seems to overrun the window. */
    private static final byte[] SYN_OPTIONS = {
        2, 4, (byte) (MAX_SEGMENT_BYTES >> 8), (byte) MAX_SEGMENT_BYTES, 1, 3, 3, 14
    };

    private final InetSocketAddress from;
    private int sequence;

    TcpSender(InetSocketAddress from, int firstSequence) {
        this.from = from;
        sequence = firstSequence;
    }

    /** The next packet, which acknowledges all that the other side has sent. */
    byte[] packet(TcpSender to, int flags, byte[] payload) {
        byte[] source = from.getAddress().getAddress();
        byte[] target = to.from.getAddress().getAddress();
        byte[] options = (flags & SYN) == 0 ? new byte[0] : SYN_OPTIONS;
        int tcpHeaderBytes = 20 + options.length;
        int tcpBytes = tcpHeaderBytes + payload.length;
        int tcpAt = source.length == 4 ? IPV4_HEADER_BYTES : IPV6_HEADER_BYTES;
        byte[] bytes = new byte[tcpAt + tcpBytes];
        ByteBuffer packet = ByteBuffer.wrap(bytes);
        if (source.length == 4) {
            // Version and header length, total length, no identification, "don't fragment".
            packet.putShort((short) 0x4500).putShort((short) bytes.length).putInt(0x4000);
            packet.put(HOPS).put(TCP).putShort((short) 0).put(source).put(target);
            packet.putShort(10, checksum(bytes, 0, tcpAt, 0));
        } else {
            packet.putInt(6 << 28)
                    .putShort((short) tcpBytes)
                    .put(TCP)
                    .put(HOPS)
                    .put(source)
                    .put(target);
        }
        packet.putShort((short) from.getPort()).putShort((short) to.from.getPort());
        packet.putInt(sequence).putInt((flags & ACK) == 0 ? 0 : to.sequence);
        packet.put((byte) ((tcpHeaderBytes / 4) << 4))
                .put((byte) flags)
                .putShort((short) 0xFFFF)
                .putInt(0);
        packet.put(options).put(payload);
        // Both IP headers end with the addresses, which belong to the pseudo-header of RFC 9293 3.1.
        packet.putShort(tcpAt + 16, checksum(bytes, tcpAt - 2 * source.length, bytes.length, TCP + tcpBytes));
        sequence += payload.length + ((flags & (SYN | FIN)) == 0 ? 0 : 1);
        return bytes;
    }

    /** RFC 1071. */
    private static short checksum(byte[] bytes, int first, int end, int start) {
        long sum = start;
        for (int i = first; i < end; i++) {
            sum += (bytes[i] & 0xFFL) << ((i - first) % 2 == 0 ? 8 : 0);
        }
        while (sum > 0xFFFF) {
            sum = (sum & 0xFFFF) + (sum >> 16);
        }
        return (short) ~sum;
    }
}
