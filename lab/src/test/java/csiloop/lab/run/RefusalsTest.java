package csiloop.lab.run;

import static org.assertj.core.api.Assertions.assertThat;

import csiloop.lab.testing.Execution;
import csiloop.lab.testing.Results;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each mistake gets one clear message, and leaves no results. */
class RefusalsTest {
    @TempDir
    Path temp;

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            {ue.groups: [{count: 2}], feedback: {link_snr: 10dB, bit_error_rate: 5%}}     | not both
            {ue.groups: [{count: 2}], feedback: {ranks: [2], max_rank: 1}}                | not both
            {bs.antennas: 4, feedback: {codebook: auto, ranks: [2], max_rank: 1}}         | not both
            {feedback.outage: 200ms, timeline: [{at: 500ms, codebook: lte-8tx}]}          | feedback.outage
            {ue: {count: 3, groups: [{snr: 0dB}, {snr: 10dB}]}}                           | ue.count
            {bs.antennas: 4, uplink: {}, timeline: [{at: 1s, codebook: uca, period: 20}]} | period: cannot change
            """)
    void aKeyThatInheritanceCouldHide(String yaml, String message) throws IOException {
        Execution.of("check", Files.writeString(temp.resolve("s.yaml"), yaml)).refused(message);
    }

    @Test
    void aPortInUse() throws IOException {
        Path out = temp.resolve("results");
        try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            String address = "127.0.0.1:" + taken.getLocalPort();
            Execution.of("bs", "quickstart", "--listen", address, "--out", out)
                    .refused("cannot listen on " + address, "another port");
            Execution.of("run", "--in-process", "--http", address, "--out", out)
                    .refused("cannot listen on " + address, "another port");
        }
        assertThat(out).doesNotExist();
    }

    @Test
    void aBsThatIsNotThere() throws IOException {
        // Bound and not listening, so nobody else can take the port meanwhile.
        try (Socket reserved = new Socket()) {
            reserved.bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
            String address = "127.0.0.1:" + reserved.getLocalPort();
            Execution ue = Execution.of("ue", "--bs", address, "--wait", "0s");
            assertThat(ue.status()).isEqualTo(1);
            assertThat(ue.err()).contains("no BS at " + address, "csiloop bs").hasLineCount(1);
        }
    }

    @Test
    void aFolderThatHoldsResultsUnlessToldToOverwrite() {
        Results old = Results.run(temp, "quickstart", "warmup=0ms duration=20ms");
        Execution.of("run", "--in-process", "--out", old.folder()).refused("already holds", "--overwrite");
        assertThat(Results.read(old.folder())).isEqualTo(old);
        Execution.of(
                        "run",
                        "--in-process",
                        "--out",
                        old.folder(),
                        "--overwrite",
                        "--set=duration=30ms",
                        "--set=record.tables=false")
                .succeeded();
        assertThat(Results.read(old.folder()).count("/subframes")).isEqualTo(30);
        assertThat(old.folder().resolve("reports.csv")).doesNotExist();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            feedback: {dealy: 3ms}       | delay
            feedback: {loss: 150%}       | feedback.loss
            feedback: {codebook: lte8tx} | lte-8tx
            ue: {speed: 3dB}             | ue.speed
            ue: [1, 2                    | YAML
            """)
    void aBadScenario(String line, String hint) throws IOException {
        Path file = Files.writeString(temp.resolve("bad.yaml"), "version: 1\n" + line);
        Path out = temp.resolve("results");
        Execution.of("check", file).refused("bad.yaml:2", hint);
        Execution.of("run", file, "--out", out).refused("bad.yaml:2", hint);
        assertThat(out).doesNotExist();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            quickstrat        | quickstart
            --ue-processes=11 | from 1 to the number of UEs, 10
            --ue-processes=0  | from 1 to the number of UEs, 10
            --bs-processes=2  | --bs-processes
            --set=duration    | duration
            --in-proces       | --in-process
            """)
    void aBadArgument(String argument, String hint) {
        Path out = temp.resolve("results");
        Execution.of("run", argument, "--out", out).refused(hint);
        assertThat(out).doesNotExist();
    }
}
