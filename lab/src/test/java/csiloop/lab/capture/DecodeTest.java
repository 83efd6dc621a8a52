package csiloop.lab.capture;

import static org.assertj.core.api.Assertions.assertThat;

import csiloop.lab.testing.Execution;
import csiloop.lab.testing.Results;
import csiloop.lab.testing.Row;
import csiloop.link.CqiTable;
import csiloop.radio.Grid;
import csiloop.report.scheme.SchemeMessages;
import csiloop.settings.Numerology;
import csiloop.v1.Configuration;
import csiloop.v1.Envelope;
import csiloop.v1.FeedbackScheme;
import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DecodeTest {
    private static final String SHORT = "--capture warmup=0ms duration=40ms ue.per_cell=2 ";

    @TempDir
    static Path temp;

    private static Results run;
    private static Path capture;
    private static List<Envelope> envelopes;

    @BeforeAll
    static void capture() {
        run = Results.run(temp, "lte-4tx", SHORT);
        capture = run.folder().resolve("capture.pcapng");
        envelopes = Pcap.envelopes(capture).stream()
                .filter(envelope -> !envelope.hasGoodbye())
                .toList();
    }

    private static Execution decode(List<Pcap.Piece> pieces) throws IOException {
        return Execution.of("decode", Pcap.RAW.write(temp.resolve("made.pcap"), pieces));
    }

    @Test
    void aCaptureChangesNoDigestAndIsNotOverwrittenUnasked() throws IOException {
        Results plain = Results.run(temp, "lte-4tx", SHORT.replace("--capture", ""));
        assertThat(plain.digest()).isEqualTo(run.digest());
        assertThat(plain.folder().resolve("capture.pcapng")).doesNotExist();
        assertThat(envelopes).hasSize(3 + 2 * 40);

        Path old = Files.writeString(Files.createDirectory(temp.resolve("old")).resolve("capture-bs-1.pcapng"), "old");
        Execution.of("run", "--in-process", "--capture", "--out", old.getParent())
                .refused("capture-bs-1.pcapng", "--overwrite");
        assertThat(old).hasContent("old");
        Execution.of("run", "lte-4tx", "--in-process", "--set=duration=1ms", "--overwrite", "--out", old.getParent())
                .succeeded();
        assertThat(old).doesNotExist();
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "feedback.coding=lte", "feedback.labelling=gray layout.drops=2"})
    void fieldsAreThoseOfTheTableAcrossAChangeOfCodebook(String words) {
        Results results = Results.run(
                temp, "quickstart", SHORT + "timeline=[{\"at\":\"20ms\",\"codebook\":\"lte-8tx\"}] " + words);
        String text = Execution.of("decode", results.folder().resolve("capture.pcapng"))
                .succeeded();
        assertThat(results.reports().stream().map(row -> row.text("codebook"))).contains("uca-two-stage", "lte-8tx");
        for (Row row : results.reports()) {
            String uplink = text.split(
                            "Uplink drop " + row.text("drop") + " subframe " + row.text("measured_subframe") + "\n",
                            -1)[1]
                    .split("\n\\S", -1)[0];
            assertThat(uplink)
                    .containsSubsequence(
                            "ue " + row.text("ue") + " report: measured in " + row.text("measured_subframe") + ", "
                                    + row.text("bits") + " bits",
                            "codebook " + row.text("codebook") + ", mode subband, rank " + row.text("rank_sent"),
                            "bits): " + row.text("w1_sent") + "\n",
                            "bits): " + row.text("pmi_sent") + "\n",
                            "cqi (40 bits): " + row.text("cqi_sent"));
        }
    }

    @Test
    void codewordsAreSplitToo() {
        Results results = Results.run(temp, "uplink-mu", SHORT + "uplink.bits=4");
        List<MatchResult> reports = Pattern.compile("([01]{4})([01]{4})\n +codeword \\(8 bits\\): (\\d+) (\\d+)")
                .matcher(Execution.of("decode", results.folder().resolve("capture.pcapng"))
                        .succeeded())
                .results()
                .toList();
        assertThat(reports)
                .hasSizeGreaterThan(30)
                .allMatch(report -> Integer.parseInt(report.group(1), 2) == Integer.parseInt(report.group(3))
                        && Integer.parseInt(report.group(2), 2) == Integer.parseInt(report.group(4)));
    }

    @Test
    void aReportOnRequestHasTheStandardsFields() {
        Results results = Results.run(temp, "lte-4tx", SHORT + "feedback.mode=pusch-3-1 feedback.max_rank=1");
        assertThat(Execution.of("decode", results.folder().resolve("capture.pcapng"), "--ues=0")
                        .succeeded())
                // TS 36.212 Table 5.2.2.6.2-2 at 10 MHz: a wideband CQI, nine differential ones, and a PMI.
                .containsSubsequence(
                        "ue 0 request for a report",
                        "mode pusch-3-1, rank 1",
                        "(4 bits): ",
                        "(18 bits): ",
                        "(4 bits): ")
                .doesNotContain("not split", "wrong length");
    }

    @Test
    void periodicReportsAreReadThroughTheirBlockCode() {
        Results results = Results.run(temp, "lte-pucch", SHORT + "feedback.coding=lte");
        assertThat(Execution.of("decode", results.folder().resolve("capture.pcapng"))
                        .succeeded())
                .containsSubsequence(", 20 bits\n", "mode pucch-", "coding lte", "cqi")
                .doesNotContain("not split", "rejected");
    }

    @Test
    void narrowingKeepsOnlyWhatWasAskedFor() {
        String text =
                Execution.of("decode", capture, "--ues=1", "--subframes=10-19").succeeded();
        assertThat(text)
                .contains("ue 1 report: measured in 12,")
                .doesNotContain("ue 0 ", "subframe 9\n", "subframe 20\n");
        assertThat(Execution.of("decode", capture, "--drops=1").succeeded()).doesNotContain("Uplink");
        Execution.of("decode", capture, "--subframes=9-3").refused("--subframes", "rising");
    }

    @ParameterizedTest
    @CsvSource({
        "1, 020000000001 020000000002 0800, false",
        "1, 020000000001 020000000002 8100 0005 86dd, true",
        "113, 0000 0304 0006 0000000000000000 0800, false",
        "276, 86dd 0000 00000001 0304 00 06 0000000000000000, true",
        "0, 02000000, false",
        "108, 00000018, true",
        "101, '', true"
    })
    void reorderedAndRepeatedSegmentsGiveTheSameEnvelopes(int linkType, String header, boolean ipv6)
            throws IOException {
        List<Pcap.Piece> pieces = Pcap.pieces(envelopes);
        List<Pcap.Piece> data = pieces.subList(2, pieces.size());
        for (Pcap.Piece piece : List.copyOf(data)) {
            byte[] tail = Arrays.copyOfRange(piece.bytes(), piece.bytes().length / 2, piece.bytes().length);
            data.addAll(List.of(
                    piece, new Pcap.Piece(1, piece.fromBs(), piece.offset() + piece.bytes().length / 2, tail)));
        }
        data.add(new Pcap.Piece(2, false, 0, "GET / HTTP/1.1\r\n".getBytes(StandardCharsets.US_ASCII)));
        Collections.shuffle(data, new Random(linkType));
        Pcap format = new Pcap(linkType, header, ipv6, ipv6 ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
        List<Envelope> read = Pcap.envelopes(format.write(temp.resolve("shuffled.pcap"), pieces));
        assertThat(read).hasSameSizeAs(envelopes);
        for (Predicate<Envelope> sort :
                List.<Predicate<Envelope>>of(Envelope::hasUplink, Envelope::hasDownlink, Envelope::hasConfiguration)) {
            assertThat(read.stream().filter(sort).toList())
                    .isEqualTo(envelopes.stream().filter(sort).toList());
        }
    }

    @Test
    void whatIsMissingIsSaid() throws IOException {
        byte[] bytes = Files.readAllBytes(capture);
        Execution cut =
                Execution.of("decode", Files.write(temp.resolve("cut"), Arrays.copyOf(bytes, bytes.length - 2001)));
        assertThat(cut.succeeded()).contains("Uplink drop 0 subframe 20").doesNotContain("Goodbye");
        assertThat(cut.err()).contains("cut short");

        List<Pcap.Piece> pieces = Pcap.pieces(envelopes);
        pieces.remove(4);
        Execution holed = decode(pieces);
        assertThat(holed.err()).contains("bytes are missing");
        assertThat(holed.succeeded()).contains("not split: the capture holds no Configuration");
    }

    @Test
    void badFilesAreRefusedAndDamagedOnesNeverCrash() throws IOException {
        Execution.of("decode", temp.resolve("absent")).refused("no such file");
        Execution.of("decode", temp).refused("not a file");
        Execution.of("decode", Files.write(temp.resolve("empty"), new byte[0])).refused("too short");
        Execution.of("decode", run.folder().resolve("summary.json")).refused("not a pcap");
        Execution.of(
                        "decode",
                        new Pcap(105, "", false, ByteOrder.BIG_ENDIAN)
                                .write(temp.resolve("radio"), Pcap.pieces(envelopes)))
                .refused("link type 105");
        Random random = new Random(1);
        for (int trial = 0; trial < 12; trial++) {
            byte[] bytes = Files.readAllBytes(capture);
            for (int i = 0; i < 8; i++) {
                bytes[random.nextInt(trial < 4 ? 500 : bytes.length)] = (byte) random.nextInt();
            }
            Execution damaged = Execution.of("decode", Files.write(temp.resolve("damaged"), bytes));
            assertThat(damaged.status()).as(damaged.err()).isIn(0, 2);
        }
    }

    private static List<Envelope> withScheme(UnaryOperator<FeedbackScheme.Builder> change) {
        List<Envelope> changed = new ArrayList<>(envelopes);
        Envelope.Builder configuration = envelopes.get(1).toBuilder();
        configuration
                .getConfigurationBuilder()
                .setScenario("channel: {model: trace, file: absent.mat}")
                .setSchemes(0, change.apply(envelopes.get(1).getConfiguration().getSchemes(0).toBuilder()));
        changed.set(1, configuration.build());
        return changed;
    }

    @Test
    void aPeersTextStaysTextAndNamesNoFileOrProgram() throws IOException {
        Configuration told = envelopes.get(1).getConfiguration();
        Grid grid =
                Grid.of(told.getGrid().getOccupiedBandwidthHz(), told.getGrid().getSubbandSamplesList());
        FeedbackScheme whole = SchemeMessages.toMessage(SchemeMessages.fromMessage(
                told.getSchemes(0), grid, Numerology.LTE, CqiTable.STANDARD, told.getPorts()));
        String named = decode(
                        Pcap.pieces(withScheme(unused -> whole.toBuilder().setCodebook("absent.csv\033[2J\nforged"))))
                .succeeded();
        assertThat(named)
                .contains("codebook absent.csv [2J forged, mode subband, rank")
                .doesNotContain("\033", "not split");

        assertThat(decode(Pcap.pieces(withScheme(scheme -> scheme.setCodebook("unheard-of"))))
                        .succeeded())
                .contains("not split: codebook unheard-of came without its precoders");

        String external = decode(Pcap.pieces(withScheme(scheme -> FeedbackScheme.newBuilder()
                        .setCodebook("none")
                        .setMode("external")
                        .addRanks(1)
                        .setPeriodSubframes(5)
                        .putModeParameters("pmi_bits", "12"))))
                .succeeded();
        assertThat(external).contains("mode external\n", "pmi (12 bits): ", "wrong length: the layout has 52 bits");

        assertThat(decode(Pcap.pieces(withScheme(scheme -> scheme.setMode("unheard-of"))))
                        .succeeded())
                .contains("not split: ", "Downlink drop 0 subframe 39");
    }
}
