package csiloop.lab.capture;

import csiloop.settings.InputException;
import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/** The packets of a pcap or pcapng file of either byte order, up to its end or to where it is cut or damaged. */
final class PacketFile implements Closeable {
    private static final int PCAP_MICROSECONDS = 0xA1B2C3D4;
    private static final int PCAP_NANOSECONDS = 0xA1B23C4D;
    private static final int SECTION = 0x0A0D0D0A;
    private static final int BYTE_ORDER_MARK = 0x1A2B3C4D;
    private static final int INTERFACE = 1;
    private static final int SIMPLE_PACKET = 3;
    private static final int ENHANCED_PACKET = 6;
    private static final int OPTION_TIME_RESOLUTION = 9;
    private static final int MAX_BLOCK_BYTES = 16 << 20;

    private record Source(int linkType, double tickS) {}

    private static final class Damage extends Exception {
        private static final long serialVersionUID = 1;
    }

    private final Path path;
    private final InputStream in;
    private final Consumer<String> notes;
    private final List<Source> sources = new ArrayList<>();
    private ByteOrder order = ByteOrder.BIG_ENDIAN;
    private boolean pcapng;
    private boolean ended;
    private long packets;
    private double lastTimeS;

    private PacketFile(Path path, InputStream in, Consumer<String> notes) {
        this.path = path;
        this.in = in;
        this.notes = notes;
    }

    static PacketFile open(Path path, Consumer<String> notes) throws IOException {
        if (Files.exists(path) && !Files.isRegularFile(path)) {
            throw new InputException(path + " is not a file; name a capture, such as DIR/capture.pcapng");
        }
        PacketFile file = new PacketFile(path, new BufferedInputStream(Files.newInputStream(path), 1 << 16), notes);
        try {
            file.readHeader();
            return file;
        } catch (IOException | InputException e) {
            file.close();
            throw e;
        }
    }

    Optional<Packet> next() throws IOException {
        try {
            while (!ended && !atEnd()) {
                Optional<Packet> packet = pcapng ? nextBlock() : Optional.of(nextRecord());
                if (packet.isPresent()) {
                    packets++;
                    lastTimeS = packet.get().timeS();
                    return packet;
                }
            }
        } catch (EOFException e) {
            notes.accept("the file is cut short after packet " + packets);
        } catch (Damage | IndexOutOfBoundsException e) {
            notes.accept("the file is damaged after packet " + packets + ", and the rest is not read");
        }
        ended = true;
        return Optional.empty();
    }

    @Override
    public void close() throws IOException {
        in.close();
    }

    private void readHeader() throws IOException {
        in.mark(24);
        byte[] bytes = in.readNBytes(24);
        if (bytes.length < 24) {
            throw new InputException(path + " is too short to be a capture; give a pcap or pcapng file");
        }
        ByteBuffer header = ByteBuffer.wrap(bytes);
        pcapng = header.getInt(0) == SECTION;
        if (pcapng) {
            in.reset();
            return;
        }
        order = bytes[0] == (byte) 0xA1 ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
        int magic = header.order(order).getInt(0);
        if (magic != PCAP_MICROSECONDS && magic != PCAP_NANOSECONDS) {
            throw new InputException(path + " is not a pcap or pcapng file; if it is compressed, unpack it first");
        }
        sources.add(new Source(header.getInt(20) & 0xFFFF, magic == PCAP_MICROSECONDS ? 1e-6 : 1e-9));
    }

    private Packet nextRecord() throws IOException, Damage {
        ByteBuffer header = read(16);
        Source source = sources.get(0);
        double timeS = Integer.toUnsignedLong(header.getInt(0)) + header.getInt(4) * source.tickS;
        return new Packet(timeS, source.linkType, read(header.getInt(8)));
    }

    private Optional<Packet> nextBlock() throws IOException, Damage {
        in.mark(12);
        ByteBuffer start = read(12);
        in.reset();
        if (start.getInt(0) == SECTION) {
            order = start.get(8) == 0x1A ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
            if (start.order(order).getInt(8) != BYTE_ORDER_MARK) {
                throw new Damage();
            }
            sources.clear();
        }
        int length = start.getInt(4);
        ByteBuffer block = read(length);
        if (length < 12 || block.getInt(length - 4) != length) {
            throw new Damage();
        }
        ByteBuffer body = block.slice(8, length - 12).order(order);
        int type = start.getInt(0);
        if (type == INTERFACE) {
            sources.add(new Source(Short.toUnsignedInt(body.getShort(0)), tickS(body)));
        } else if (type == ENHANCED_PACKET) {
            Source source = sources.get(body.getInt(0));
            long ticks = ((long) body.getInt(4) << 32) | Integer.toUnsignedLong(body.getInt(8));
            return Optional.of(new Packet(ticks * source.tickS, source.linkType, body.slice(20, body.getInt(12))));
        } else if (type == SIMPLE_PACKET) {
            ByteBuffer bytes = body.slice(4, Math.min(body.getInt(0), body.limit() - 4));
            return Optional.of(new Packet(lastTimeS, sources.get(0).linkType, bytes));
        }
        return Optional.empty();
    }

    private static double tickS(ByteBuffer description) {
        int at = 8;
        while (at + 4 < description.limit()) {
            if (description.getShort(at) == OPTION_TIME_RESOLUTION) {
                int resolution = description.get(at + 4);
                return StrictMath.pow(resolution < 0 ? 2 : 10, -(resolution & 0x7F));
            }
            at += 4 + (Short.toUnsignedInt(description.getShort(at + 2)) + 3) / 4 * 4;
        }
        return 1e-6;
    }

    private boolean atEnd() throws IOException {
        in.mark(1);
        boolean end = in.read() < 0;
        in.reset();
        return end;
    }

    private ByteBuffer read(int length) throws IOException, Damage {
        if (length < 0 || length > MAX_BLOCK_BYTES) {
            throw new Damage();
        }
        byte[] bytes = in.readNBytes(length);
        if (bytes.length < length) {
            throw new EOFException();
        }
        return ByteBuffer.wrap(bytes).order(order);
    }
}
