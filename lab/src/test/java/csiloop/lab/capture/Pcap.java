package csiloop.lab.capture;

import csiloop.v1.Envelope;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Builds pcap files as tcpdump would, with none of the product's code. The BS is on port 47200. */
record Pcap(int linkType, String linkHeaderHex, boolean ipv6, ByteOrder order) {
    static final Pcap RAW = new Pcap(101, "", false, ByteOrder.LITTLE_ENDIAN);
    /** So near the end of the sequence numbers that they wrap. */
    private static final int FIRST_SEQUENCE = -2000;

    /** Bytes of one direction of a session, from an offset in its stream. An offset of -1 makes a SYN. */
    record Piece(int session, boolean fromBs, int offset, byte[] bytes) {}

    static List<CaptureReader.Frame> frames(Path file) {
        try (CaptureReader reader = new CaptureReader(file)) {
            return Stream.generate(reader::next)
                    .takeWhile(Optional::isPresent)
                    .map(Optional::get)
                    .toList();
        }
    }

    static List<Envelope> envelopes(Path file) {
        return frames(file).stream().map(CaptureReader.Frame::envelope).toList();
    }

    /** One session, cut into segments of at most 1400 bytes. */
    static List<Piece> pieces(List<Envelope> envelopes) throws IOException {
        List<Piece> pieces =
                new ArrayList<>(List.of(new Piece(1, false, -1, new byte[0]), new Piece(1, true, -1, new byte[0])));
        int[] offsets = new int[2];
        for (Envelope envelope : envelopes) {
            boolean fromBs = envelope.hasConfiguration() || envelope.hasDownlink();
            ByteArrayOutputStream frame = new ByteArrayOutputStream();
            envelope.writeDelimitedTo(frame);
            byte[] all = frame.toByteArray();
            for (int at = 0; at < all.length; at += 1400) {
                byte[] bytes = Arrays.copyOfRange(all, at, Math.min(all.length, at + 1400));
                pieces.add(new Piece(1, fromBs, offsets[fromBs ? 1 : 0], bytes));
                offsets[fromBs ? 1 : 0] += bytes.length;
            }
        }
        return pieces;
    }

    Path write(Path file, List<Piece> pieces) throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        ByteBuffer header = ByteBuffer.allocate(24).order(order).putInt(0xA1B2C3D4);
        out.write(header.putShort((short) 2)
                .putShort((short) 4)
                .putLong(0)
                .putInt(1 << 18)
                .putInt(linkType)
                .array());
        for (Piece piece : pieces) {
            byte[] packet = packet(piece);
            out.write(ByteBuffer.allocate(16)
                    .order(order)
                    .putLong(0)
                    .putInt(packet.length)
                    .putInt(packet.length)
                    .array());
            out.write(packet);
        }
        return Files.write(file, out.toByteArray());
    }

    private byte[] packet(Piece piece) {
        byte[] link = HexFormat.of().parseHex(linkHeaderHex.replace(" ", ""));
        int tcpBytes = 20 + piece.bytes.length;
        // Four bytes follow the IP packet, as Ethernet's padding or checksum would.
        ByteBuffer packet = ByteBuffer.allocate(link.length + (ipv6 ? 40 : 20) + tcpBytes + 4)
                .put(link);
        if (ipv6) {
            packet.putInt(0x60000000).putShort((short) tcpBytes).putShort((short) 0x0640);
            packet.putLong(0).putLong(1).putLong(0).putLong(1);
        } else {
            packet.putInt(0x45000000 + 20 + tcpBytes)
                    .putInt(0)
                    .putInt(0x40060000)
                    .putInt(0x7F000001)
                    .putInt(0x7F000001);
        }
        int uePort = 50_000 + piece.session;
        packet.putShort((short) (piece.fromBs ? 47_200 : uePort)).putShort((short) (piece.fromBs ? uePort : 47_200));
        packet.putInt(FIRST_SEQUENCE + piece.offset).putInt(0).putInt(piece.offset < 0 ? 0x5002FFFF : 0x5018FFFF);
        return packet.putInt(0).put(piece.bytes).array();
    }
}
