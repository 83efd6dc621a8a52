package csiloop.lab.capture;

import static org.assertj.core.api.Assertions.assertThat;

import csiloop.lab.testing.Launched;
import csiloop.lab.testing.Results;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Holds our captures, and the dissector in deploy/, against tshark. */
@Tag("interop")
class WiresharkTest {
    private static final Path ROOT = Path.of("..").toAbsolutePath().normalize();

    @TempDir
    Path temp;

    @Test
    void tsharkFindsEveryEnvelopeAndNothingMalformed() throws IOException {
        // The Configuration of the default codebook is longer than a segment.
        Results run =
                Results.run(temp, "quickstart", "--capture --ue-processes=2 warmup=0ms duration=30ms ue.per_cell=2");
        Path capture = run.folder().resolve("capture.pcapng");
        List<String> command = new ArrayList<>(List.of("tshark", "-n", "-r", capture.toString(), "-T", "fields"));
        command.addAll(List.of("-X", "lua_script:" + ROOT.resolve("deploy/csiloop.lua")));
        Stream.of(
                        "uat:protobuf_search_paths:\"" + ROOT.resolve("proto/src/main/protobuf") + "\",\"TRUE\"",
                        "protobuf.preload_protos:TRUE",
                        "protobuf.pbf_as_hf:TRUE",
                        "tcp.try_heuristic_first:TRUE",
                        "tcp.check_checksum:TRUE",
                        "ip.check_checksum:TRUE")
                .forEach(option -> command.addAll(List.of("-o", option)));
        Stream.of(
                        "_ws.malformed",
                        "tcp.analysis.flags",
                        "_ws.lua.error",
                        "tcp.checksum.status",
                        "ip.checksum.status",
                        "csiloop.message",
                        "pbf.csiloop.v1.CsiReport.bit_count",
                        "_ws.expert.severity")
                .forEach(field -> command.addAll(List.of("-e", field)));
        List<List<String>> packets = output(command)
                .lines()
                .map(line -> List.of(line.split("\t", -1)))
                .toList();

        assertThat(packets).allSatisfy(fields -> assertThat(fields).startsWith("", "", "", "1", "1"));
        int warning = 0x600000;
        assertThat(column(packets, 7)).allMatch(severity -> Integer.parseInt(severity) < warning);
        assertThat(column(packets, 5).collect(Collectors.groupingBy(name -> name, Collectors.counting())))
                .containsAllEntriesOf(Map.of("Hello", 2L, "Configuration", 2L, "Downlink", 60L, "Uplink", 60L));
        assertThat(column(packets, 6))
                .isNotEmpty()
                .containsExactlyInAnyOrderElementsOf(
                        run.reports().stream().map(row -> row.text("bits")).toList());

        for (String format : List.of("pcap", "nsecpcap", "pcapng")) {
            Path converted = temp.resolve(format);
            output(List.of("editcap", "-F", format, capture.toString(), converted.toString()));
            assertThat(Pcap.envelopes(converted)).isEqualTo(Pcap.envelopes(capture));
        }
    }

    private static Stream<String> column(List<List<String>> packets, int column) {
        return packets.stream()
                .flatMap(fields -> Arrays.stream(fields.get(column).split(",", -1)))
                .filter(value -> !value.isEmpty());
    }

    private String output(List<String> command) throws IOException {
        Path out = temp.resolve("out");
        Path err = temp.resolve("err");
        Process process = new ProcessBuilder(command)
                .redirectOutput(out.toFile())
                .redirectError(err.toFile())
                .start();
        try {
            Launched.awaitThat(command.get(0), () -> !process.isAlive());
        } finally {
            process.destroyForcibly();
        }
        assertThat(process.exitValue()).as(Files.readString(err)).isZero();
        return Files.readString(out);
    }
}
