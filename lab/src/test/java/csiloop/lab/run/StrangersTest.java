package csiloop.lab.run;

import static org.assertj.core.api.Assertions.assertThat;

import csiloop.lab.testing.Execution;
import csiloop.lab.testing.Results;
import csiloop.lab.testing.ServedBs;
import csiloop.v1.ChannelSource;
import csiloop.v1.ConfigurationAck;
import csiloop.v1.Envelope;
import csiloop.v1.Goodbye;
import csiloop.v1.Hello;
import csiloop.v1.Uplink;
import csiloop.wire.Addresses;
import csiloop.wire.Frames;
import csiloop.wire.Protocol;
import csiloop.wire.SessionEnd;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What connects to a BS and is no honest host. */
@Tag("slow")
class StrangersTest {
    private static final Hello.Builder HELLO =
            Hello.newBuilder().setProtocolVersion(1).setChannelSource(ChannelSource.CHANNEL_SOURCE_STREAMED);

    @TempDir
    Path temp;

    private static Socket send(ServedBs bs, byte[]... parts) throws IOException {
        InetSocketAddress address = Addresses.parse(bs.address());
        Socket socket = new Socket(address.getAddress(), address.getPort());
        socket.setSoTimeout(60_000);
        for (byte[] part : parts) {
            socket.getOutputStream().write(part);
        }
        return socket;
    }

    private static byte[] frame(Envelope.Builder envelope) {
        return Frames.of(envelope.build());
    }

    private static String goodbye(Socket socket) throws IOException {
        try (socket) {
            Envelope envelope = Envelope.parseDelimitedFrom(socket.getInputStream());
            while (!envelope.hasGoodbye()) {
                envelope = Envelope.parseDelimitedFrom(socket.getInputStream());
            }
            return SessionEnd.of(envelope.getGoodbye()).describe();
        }
    }

    @Test
    void eachIsRefusedWithItsReasonAndTheRunIsTheSame() throws IOException {
        byte[] hello = frame(Envelope.newBuilder().setHello(HELLO));
        // Field 20 as a group, begun 200 times.
        byte[] nested = Frames.around(HexFormat.of().parseHex("a301".repeat(200)));
        try (ServedBs bs = ServedBs.start(temp, "duration=300ms --hello-timeout=1s")) {
            assertThat(goodbye(send(bs))).isEqualTo("timed-out: no Hello within 1s");
            assertThat(goodbye(send(bs, Arrays.copyOf(hello, 3)))).startsWith("timed-out");
            assertThat(goodbye(send(bs, HexFormat.of().parseHex("03ffffff")))).contains("unreadable frame");
            assertThat(goodbye(send(bs, Frames.prefix(65_537)))).contains("longer than 65536 bytes");
            assertThat(goodbye(send(bs, nested))).contains("nesting");
            assertThat(goodbye(send(bs, new byte[2000]))).contains("1000 messages a second");
            assertThat(goodbye(send(bs, hello, frame(Envelope.newBuilder().setUplink(Uplink.getDefaultInstance())))))
                    .contains("unexpected uplink");
            send(
                            bs,
                            hello,
                            frame(Envelope.newBuilder()
                                    .setGoodbye(Goodbye.newBuilder().setReason(Goodbye.Reason.REASON_FAILED))))
                    .close();

            try (Socket squatter = send(bs, hello)) {
                assertThat(Envelope.parseDelimitedFrom(squatter.getInputStream())
                                .getConfiguration()
                                .getUesCount())
                        .isEqualTo(4);
                Execution.of("ue", "--bs=" + bs.address()).succeeded();
            }
            Results run = bs.awaitResults();
            assertThat(run.status()).isEqualTo("complete");
            assertThat(run.digest())
                    .isEqualTo(Results.run(temp, ServedBs.scenario(temp), ServedBs.SMALL + "duration=300ms")
                            .digest());
        }
    }

    @Test
    void idleConnectionsCannotShutAHostOut() throws IOException {
        List<Socket> idle = new ArrayList<>();
        try (ServedBs bs = ServedBs.start(temp, "duration=50ms --hello-timeout=600s")) {
            for (int i = 0; i < Protocol.MAX_STRANGERS; i++) {
                idle.add(send(bs));
            }
            Execution.of("ue", "--bs=" + bs.address()).succeeded();
            assertThat(goodbye(idle.get(0))).isEqualTo("overloaded: more than 256 connections have not attached");
        } finally {
            for (Socket socket : idle) {
                socket.close();
            }
        }
    }

    @Test
    void aReaderThatNeverReadsMeetsTheBoundedQueue() throws IOException {
        String wide =
                "clock=realtime duration=600s bs.antennas=32 feedback.codebook=nr-type1 feedback.max_rank=1 feedback.period=1ms carrier.subbands=20 ";
        try (ServedBs bs = ServedBs.start(temp, wide + "--stall-timeout=600s");
                Socket deaf = send(
                        bs,
                        frame(Envelope.newBuilder().setHello(HELLO)),
                        frame(Envelope.newBuilder().setConfigurationAck(ConfigurationAck.getDefaultInstance())))) {
            bs.process().awaitLog("(overloaded: it reads too slowly)");
            bs.awaitProgress(10);
            assertThat(deaf.isClosed()).isFalse();
        }
    }
}
