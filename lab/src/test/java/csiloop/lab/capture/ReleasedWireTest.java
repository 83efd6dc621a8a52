package csiloop.lab.capture;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import csiloop.lab.testing.Execution;
import csiloop.lab.testing.Releases;
import csiloop.lab.testing.ServedBs;
import csiloop.v1.Envelope;
import csiloop.v1.Goodbye;
import csiloop.v1.Uplink;
import csiloop.wire.Addresses;
import csiloop.wire.Frames;
import java.io.IOException;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Today's nodes against the sessions that each release recorded. */
class ReleasedWireTest {
    static List<Path> runs() throws IOException {
        List<Path> runs = new ArrayList<>();
        for (Path release : Releases.all()) {
            runs.addAll(Releases.within(release.resolve("runs")));
        }
        return runs;
    }

    @ParameterizedTest
    @MethodSource("runs")
    void theCaptureSaysWhatItSaid(Path run) throws IOException {
        assertThat(Execution.of("decode", run.resolve("capture.pcapng"))
                        .succeeded()
                        .lines()
                        .toList())
                .containsSubsequence(Files.readAllLines(run.resolve("transcript.txt")));
    }

    @ParameterizedTest
    @MethodSource("runs")
    void ourBsServesTheRecordedUe(Path run, @TempDir Path temp) throws IOException {
        if (run.endsWith("0.1.0/runs/uplink")) {
            // That release decoded uplink blocks that a decoder would fail. The first outcome is known in subframe 8.
            assertThat(Execution.of("replay", run).out())
                    .containsPattern("differs at drop 0, subframe \\d\\d, .*field grants")
                    .contains("recorded by version 0.1.0");
            return;
        }
        for (Path file : Releases.within(run)) {
            Files.copy(file, temp.resolve(file.getFileName()));
        }
        if (run.getParent().endsWith("0.1.0/runs")) {
            Files.writeString(
                    temp.resolve("scenario.yaml"),
                    "scheduler.cancel_rank_drop: 0\nscheduler.cancel_cqi_drop: 0\n",
                    StandardOpenOption.APPEND);
        }
        assertThat(Execution.of("replay", temp).succeeded()).contains("in all 30 subframes, and their digests");
    }

    @ParameterizedTest
    @MethodSource("runs")
    void ourUeAnswersTheRecordedBs(Path run) throws IOException {
        try (Recording recording = new Recording(run.resolve("capture.pcapng"));
                ServerSocket server =
                        new ServerSocket(0, 1, Addresses.loopback(0).getAddress())) {
            Recording.Opening opening = recording.openings().get(0);
            CompletableFuture<Execution> ue = ServedBs.playing(
                    "--bs=127.0.0.1:" + server.getLocalPort() + (run.endsWith("streamed") ? " --stream-channel" : ""));
            server.setSoTimeout(60_000);
            try (Socket socket = server.accept()) {
                socket.setSoTimeout(60_000);
                socket.setTcpNoDelay(true);
                assertThat(next(socket).getHello().getProtocolVersion())
                        .isEqualTo(opening.hello().getProtocolVersion());
                send(socket, Envelope.newBuilder().setConfiguration(opening.configuration()));
                assertThat(next(socket).hasConfigurationAck()).isTrue();
                assertThat(play(recording, opening, socket)).isEqualTo(30);
                send(
                        socket,
                        Envelope.newBuilder()
                                .setGoodbye(Goodbye.newBuilder().setReason(Goodbye.Reason.REASON_COMPLETE)));
                ue.join().succeeded();
            }
        }
    }

    /** Returns the number of subframes. Telemetry is no promise, since it may sample otherwise. */
    private static int play(Recording recording, Recording.Opening opening, Socket socket) throws IOException {
        int subframes = 0;
        for (var down = recording.nextDownlink(opening); down.isPresent(); down = recording.nextDownlink(opening)) {
            send(socket, Envelope.newBuilder().setDownlink(down.get()));
            Uplink recorded = recording.nextUplink(opening).orElseThrow();
            Uplink.Builder fresh = next(socket).getUplink().toBuilder().clearTelemetry();
            // An uplink precoder comes from the channel, whose last bits depend on the release's kernels.
            for (int i = 0; i < Math.min(fresh.getTransmissionsCount(), recorded.getTransmissionsCount()); i++) {
                List<Float> expected = recorded.getTransmissions(i).getPrecodersList();
                assertThat(fresh.getTransmissions(i).getPrecodersList())
                        .zipSatisfy(
                                expected, (found, wanted) -> assertThat(found).isCloseTo(wanted, within(1e-4f)));
                fresh.getTransmissionsBuilder(i).clearPrecoders().addAllPrecoders(expected);
            }
            assertThat(fresh.build())
                    .isEqualTo(recorded.toBuilder().clearTelemetry().build());
            subframes++;
        }
        return subframes;
    }

    private static void send(Socket socket, Envelope.Builder envelope) throws IOException {
        socket.getOutputStream().write(Frames.of(envelope.build()));
    }

    private static Envelope next(Socket socket) throws IOException {
        Envelope envelope = Envelope.parseDelimitedFrom(socket.getInputStream());
        return envelope.hasHeartbeat() ? next(socket) : envelope;
    }
}
