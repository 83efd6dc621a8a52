package csiloop.lab.conform;

import static org.assertj.core.api.Assertions.assertThat;

import csiloop.lab.testing.Execution;
import csiloop.lab.testing.Launched;
import csiloop.v1.Envelope;
import csiloop.v1.Goodbye;
import csiloop.v1.Hello;
import csiloop.v1.TestControlAck;
import csiloop.wire.Addresses;
import csiloop.wire.Capabilities;
import csiloop.wire.Frames;
import csiloop.wire.SocketServer;
import java.nio.file.Files;
import java.nio.file.Path;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.w3c.dom.Element;

class ConformCommandTest {
    @TempDir
    Path temp;

    @Test
    @Tag("slow")
    void testsABsInAProcessOfItsOwn() {
        try (Launched bs = Launched.start(temp, "bs", "--listen=127.0.0.1:0", "--test-control")) {
            String address = bs.awaitLog("listening on (127\\.0\\.0\\.1:\\d+)");
            assertThat(Execution.of("conform", "--bs", address, "--only", "bs.hello,bs.switch")
                            .succeeded())
                    .contains("6 passed, 0 failed", "The BS calls itself csiloop");
            assertThat(Execution.of("ue", "--bs", address).err()).contains("serves only csiloop conform");
        }
    }

    @Test
    void startsAUeForEachSession() {
        String command =
                "'" + Path.of(System.getProperty("java.home"), "bin", "java") + "' -XX:TieredStopAtLevel=1 -cp '"
                        + System.getProperty("java.class.path") + "' csiloop.lab.Csiloop ue --bs {address}";
        assertThat(Execution.of("conform", "--listen=127.0.0.1:0", "--exec", command, "--only=ue.release")
                        .succeeded())
                .contains("2 passed, 0 failed");
    }

    @Test
    void aSilentNodeFailsByTimeOutAndIsEnded() {
        Execution run = Execution.of(
                "conform", "--listen=127.0.0.1:0", "--exec", "sleep 601 0.{address}x", "--only=ue.hello.version");
        assertThat(run.out()).contains("the command end with status 1", "node: sleep");
        run = Execution.of(
                "conform", "--listen=127.0.0.1:0", "--exec", "sh -c 'sleep 601; : {address}'", "--wait=50ms");
        assertThat(run.out())
                .contains(
                        "expected a UE to connect and say Hello, seen nothing for 0.05s",
                        "not run: the node could not be reached in 3 cases in a row, from ue.hello.version on",
                        "\n0 passed, 1 failed, 0 not applicable, ");
        assertThat(run.status()).isOne();
        Launched.awaitThat(
                "the end of the node",
                () -> ProcessHandle.allProcesses()
                        .noneMatch(process ->
                                process.info().commandLine().orElse("").endsWith("sleep 601")));
    }

    @Test
    void aBadOpeningIsOneFailureAndTheRestAreSkipped() throws Exception {
        Path file = temp.resolve("junit.xml");
        try (SocketServer confused = new SocketServer(Addresses.loopback(0), socket -> {
            socket.getOutputStream()
                    .write(Frames.of(Envelope.newBuilder()
                            .setHello(Hello.getDefaultInstance())
                            .build()));
            socket.getInputStream().readAllBytes();
        })) {
            Execution run = Execution.of(
                    "conform",
                    "--bs",
                    Addresses.format(confused.address()),
                    "--only=bs.hello",
                    "--require=bs.hello",
                    "--junit",
                    file);
            assertThat(run.out())
                    .containsOnlyOnce("FAIL")
                    .contains(
                            "skip  bs.hello.",
                            "not run: after the TestControl: expected",
                            "0 passed, 1 failed, 0 not applicable, 4 skipped.");
            assertThat(run.status()).isOne();
        }
        assertThat(suite(file).getAttribute("failures")).isEqualTo("1");
        assertThat(suite(file).getAttribute("skipped")).isEqualTo("4");
        assertThat(suite(file).getElementsByTagName("skipped").item(3).getTextContent())
                .startsWith("not run: the node could not be reached");
    }

    @Test
    void silenceWithinSessionsCancelsNoLaterCase() {
        // This UE answers each Downlink only once the next has come, so it never answers a session's last.
        Execution run =
                Execution.of("conform", "--fault=holds-uplinks", "--timeout=200ms", "--only=ue.uplink,ue.bits.order");
        assertThat(run.out())
                .contains("0 passed, 5 failed, 0 not applicable.")
                .containsPattern("FAIL  ue.bits.order .*\\R.*seen nothing for");
    }

    @Test
    void whatIsNotDeclaredIsNeverAPass() throws Exception {
        Execution none = Execution.of("conform", "--fault=no-capabilities", "--only=ue.known");
        assertThat(none.out()).contains("does not declare codebook lte-2tx or report mode wideband", "No case ran.");
        assertThat(none.status()).isOne();

        String some = "--only=ue.hello.version,ue.switch";
        Path file = temp.resolve("junit.xml");
        Execution.of("conform", "--fault=no-capabilities", some, "--junit", file)
                .succeeded();
        assertThat(suite(file).getAttribute("skipped")).isEqualTo("1");
        Execution required = Execution.of(
                "conform", "--fault=no-capabilities", some, "--require=ue.switch", "--junit", file, "--overwrite");
        assertThat(suite(file).getAttribute("failures")).isEqualTo("1");
        assertThat(required.out()).contains("Required, but not applicable: ue.switch");
        assertThat(required.status()).isOne();
    }

    @Test
    void noNrCaseAppliesToANodeWithoutTheNrFeatures() throws Exception {
        Capabilities own = Capabilities.own();
        Envelope ack = Envelope.newBuilder()
                .setTestControlAck(TestControlAck.newBuilder()
                        .addAllCodebooks(own.codebooks())
                        .addAllReportModes(own.modes())
                        .addAllFeatures(own.features().stream()
                                .filter(feature -> !feature.name().contains("_NR_"))
                                .toList()))
                .build();
        try (SocketServer old = new SocketServer(Addresses.loopback(0), socket -> {
            socket.getOutputStream().write(Frames.of(ack));
            socket.getInputStream().readAllBytes();
        })) {
            assertThat(Execution.of(
                                    "conform",
                                    "--bs",
                                    Addresses.format(old.address()),
                                    "--only=bs.nr,known.nr-fdd,known.nr-tdd")
                            .out())
                    .contains("does not declare FEATURE_NR_CARRIER", "0 passed, 0 failed", "No case ran.");
        }
    }

    @Test
    void aPeersTextStaysTextInTheXml() throws Exception {
        Path file = temp.resolve("junit.xml");
        Envelope goodbye = Envelope.newBuilder()
                .setGoodbye(Goodbye.newBuilder().setDetail("]]></failure><x a=\"\u001b[2J\uffff&"))
                .build();
        try (SocketServer rude = new SocketServer(Addresses.loopback(0), socket -> {
            socket.getOutputStream().write(Frames.of(goodbye));
            socket.getInputStream().readAllBytes();
        })) {
            Execution run = Execution.of(
                    "conform", "--bs", Addresses.format(rude.address()), "--only=bs.harq", "--junit", file);
            assertThat(run.out()).doesNotContain("\u001b");
        }
        Element suite = suite(file);
        assertThat(suite.getAttribute("failures")).isEqualTo("1");
        assertThat(suite.getElementsByTagName("failure").item(0).getTextContent())
                .contains("]]></failure><x a=\" [2J &");
    }

    @Test
    void itsCaptureShowsTheReportsThatFailed() {
        Path file = temp.resolve("case.pcapng");
        assertThat(Execution.of("conform", "--fault=constant-cqi", "--only=ue.choice.cqi", "--capture", file)
                        .status())
                .isOne();
        assertThat(Execution.of("decode", file).succeeded())
                .contains("case ue.choice.cqi", "codebook lte-4tx, mode subband");
    }

    @Test
    void replacesACaptureOnlyWhenAsked() throws Exception {
        Path file = Files.writeString(temp.resolve("case.pcapng"), "earlier");
        Execution.of("conform", "--only=ue.choice.cqi", "--capture", file).refused("--overwrite");
        assertThat(file).hasContent("earlier");
        Execution.of("conform", "--only=ue.choice.cqi", "--capture", file, "--overwrite")
                .succeeded();
        assertThat(Execution.of("decode", file).succeeded()).contains("case ue.choice.cqi");
    }

    @Test
    void putsNoFileInThePlaceOfAPipe() throws Exception {
        Path pipe = temp.resolve("pipe.csv");
        assertThat(new ProcessBuilder("mkfifo", pipe.toString()).start().waitFor())
                .isZero();
        Execution.of("conform", "--only=ue.choice.cqi", "--junit", pipe).refused("--junit", "name a file");
        Execution.of("conform", "--only=ue.choice.cqi", "--capture", pipe, "--overwrite")
                .refused("--capture", "name a file");
        Execution.of("codebook", "export", "lte-2tx", "--out", pipe, "--overwrite")
                .refused("name a file");
        assertThat(pipe).exists().matches(path -> !Files.isRegularFile(path));
    }

    @Test
    void listsEachCaseWithItsClause() {
        assertThat(Execution.of("conform", "--list", "--only=9.4.*.3.2")
                        .succeeded()
                        .lines()
                        .map(line -> line.split("\t", -1)[1]))
                .containsExactly("TS 36.101 9.4.1.3.2", "TS 36.101 9.4.2.3.2");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            conform --fault=nonsense                | see --fault list
            conform --only=nonsense                 | --only: no case
            conform --only=ue.hello --require=bs.   | --require: no case
            conform --listen=127.0.0.1:0 --bs=127.0.0.1:0 | only one of
            conform --exec=node                     | --exec needs
            conform --bs=127.0.0.1:0                | port 0 needs
            conform --bs=127.0.0.1:0 --exec=./no-such-node{address} | --exec:
            conform --junit=same --capture=./same   | a file each
            conform --timeout=0s                    | positive time
            conform --junit=no/such/folder/file.xml | --junit
            bs --test-control quickstart            | give only --listen
            bs                                      | SCENARIO
            """)
    void refusesBadInput(String line, String message) {
        Execution.of((Object[]) line.split(" ")).refused(message);
    }

    private static Element suite(Path file) throws Exception {
        return DocumentBuilderFactory.newInstance()
                .newDocumentBuilder()
                .parse(file.toFile())
                .getDocumentElement();
    }
}
