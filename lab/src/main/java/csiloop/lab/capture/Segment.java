package csiloop.lab.capture;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.nio.ByteBuffer;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;

/** A TCP segment, with as much of its payload as was captured. Checksums are not checked: network cards fill them in late. */
record Segment(InetSocketAddress from, InetSocketAddress to, int sequence, boolean syn, ByteBuffer payload) {
    private static final int TCP = 6;
    /** Hop-by-hop options, routing, and destination options. */
    private static final Set<Integer> IPV6_EXTENSIONS = Set.of(0, 43, 60);

    private static final Set<Integer> IP_ETHERTYPES = Set.of(0x0800, 0x86DD);
    private static final Set<Integer> VLAN_ETHERTYPES = Set.of(0x8100, 0x88A8);

    /** A link layer's header. {@code ethertypeAt} is negative if it has none. */
    private record Link(int headerBytes, int ethertypeAt) {}

    /** Nothing for a packet that is not TCP over IP, is a fragment, or ends within its headers. */
    static Optional<Segment> of(Packet packet, Consumer<String> notes) {
        Link link = switch (packet.linkType()) {
            case 1 -> new Link(14, 12); // Ethernet
            case 113 -> new Link(16, 14); // Linux cooked
            case 276 -> new Link(20, 0); // Linux cooked, version 2
            case 0, 108 -> new Link(4, -1); // BSD loopback
            case 12, 14, 101, 228, 229 -> new Link(0, -1); // raw IP
            default -> null;
        };
        if (link == null) {
            notes.accept("packets of link type " + packet.linkType()
                    + " are skipped; capture on Ethernet, loopback or 'any'");
            return Optional.empty();
        }
        try {
            return ofLink(link, packet.bytes().slice());
        } catch (IndexOutOfBoundsException | UnknownHostException e) {
            return Optional.empty();
        }
    }

    private static Optional<Segment> ofLink(Link link, ByteBuffer frame) throws UnknownHostException {
        int at = link.headerBytes;
        if (link.ethertypeAt >= 0) {
            int ethertype = twoBytes(frame, link.ethertypeAt);
            while (VLAN_ETHERTYPES.contains(ethertype)) {
                ethertype = twoBytes(frame, at + 2);
                at += 4;
            }
            if (!IP_ETHERTYPES.contains(ethertype)) {
                return Optional.empty();
            }
        }
        ByteBuffer ip = frame.slice(at, frame.limit() - at);
        return switch (oneByte(ip, 0) >> 4) {
            case 4 -> ofIpv4(ip);
            case 6 -> ofIpv6(ip);
            default -> Optional.empty();
        };
    }

    private static Optional<Segment> ofIpv4(ByteBuffer ip) throws UnknownHostException {
        boolean fragment = (twoBytes(ip, 6) & 0x3FFF) != 0;
        if (oneByte(ip, 9) != TCP || fragment) {
            return Optional.empty();
        }
        int at = 4 * (oneByte(ip, 0) & 0xF);
        return Optional.of(ofTcp(address(ip, 12, 4), address(ip, 16, 4), ip.slice(at, end(ip, 0, 2) - at)));
    }

    private static Optional<Segment> ofIpv6(ByteBuffer ip) throws UnknownHostException {
        int next = oneByte(ip, 6);
        int at = 40;
        while (IPV6_EXTENSIONS.contains(next)) {
            next = oneByte(ip, at);
            at += 8 * (oneByte(ip, at + 1) + 1);
        }
        return next == TCP
                ? Optional.of(ofTcp(address(ip, 8, 16), address(ip, 24, 16), ip.slice(at, end(ip, 40, 4) - at)))
                : Optional.empty();
    }

    /** A link may pad a packet. A length of 0 is left by a host whose network card cuts the segments. */
    private static int end(ByteBuffer ip, int uncountedBytes, int lengthAt) {
        int length = twoBytes(ip, lengthAt);
        return length == 0 ? ip.limit() : Math.min(ip.limit(), uncountedBytes + length);
    }

    private static Segment ofTcp(InetAddress from, InetAddress to, ByteBuffer tcp) {
        int at = 4 * (oneByte(tcp, 12) >> 4);
        return new Segment(
                new InetSocketAddress(from, twoBytes(tcp, 0)),
                new InetSocketAddress(to, twoBytes(tcp, 2)),
                tcp.getInt(4),
                (oneByte(tcp, 13) & 0x02) != 0,
                tcp.slice(at, tcp.limit() - at));
    }

    private static InetAddress address(ByteBuffer ip, int at, int length) throws UnknownHostException {
        byte[] bytes = new byte[length];
        ip.get(at, bytes);
        return InetAddress.getByAddress(bytes);
    }

    private static int oneByte(ByteBuffer bytes, int at) {
        return Byte.toUnsignedInt(bytes.get(at));
    }

    private static int twoBytes(ByteBuffer bytes, int at) {
        return Short.toUnsignedInt(bytes.getShort(at));
    }
}
