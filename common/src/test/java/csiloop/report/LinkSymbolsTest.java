package csiloop.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import csiloop.air.BitChannel;
import csiloop.coding.Bits;
import csiloop.settings.Settings;
import csiloop.v1.UeConfiguration;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LinkSymbolsTest {
    /** Part 1 has 2 bits, which say whether part 2 has 8, 16, 24 or 32. */
    private static final ReportFormat FORMAT = cursor -> {
        int bytes = 1 + cursor.field("bytes", FieldKind.OTHER, 4);
        cursor.endPart();
        for (int i = 0; i < bytes; i++) {
            cursor.field("byte", FieldKind.PMI, 256);
        }
    };

    private static ReportCoding coding(String... keys) {
        return ReportCoding.read(Settings.empty().with(List.of(keys)).read(), true);
    }

    private static Report report(int bytes) {
        Fields fields = new Fields();
        fields.add("bytes", bytes - 1);
        IntStream.range(0, bytes).forEach(i -> fields.add("byte", 0xA5 + i));
        return new Report(FORMAT, fields);
    }

    private static UnpackedReport decode(ReportCoding coding, PackedReport packed) {
        return coding.decode(packed, FORMAT, TestScheme.KEY.draws("padding", 0));
    }

    @ParameterizedTest
    @ValueSource(strings = {"none", "crc", "lte", "nr"})
    void everyReportFillsTheSameSymbols(String name) {
        ReportCoding coding = coding("coding=" + name, "link_symbols=60");
        UeConfiguration.Builder told = UeConfiguration.newBuilder();
        ReportCoding.tell(coding, told);
        for (int bytes = 1; bytes <= 4; bytes++) {
            PackedReport sent = ReportCoding.of(told.build()).encode(report(bytes));
            assertThat(sent.bits().length()).isEqualTo(120);
            assertThat(decode(coding, sent).fields()).isEqualTo(report(bytes).fields());
        }
    }

    @Test
    void uncodedPartsAreRepeatedWithinTheirShares() {
        assertThat(coding("link_symbols=12", "part1_share=25%")
                        .encode(report(2))
                        .bits())
                .isEqualTo(TestScheme.bits("01 01 01 10100101 10100110 10").bits());
    }

    /** Each bit of part 2 is sent 4 times at -6 dB, which is once at 0 dB, where Q(1) = 15.87% are wrong. */
    @Test
    void repetitionsAddTheirEnergy() {
        ReportCoding coding = coding("link_symbols=160", "part1_share=90%");
        BitChannel link = new BitChannel.Noisy(0.25, false);
        int wrong = 0;
        int trials = 2000;
        for (int trial = 0; trial < trials; trial++) {
            PackedReport received =
                    link.carry(coding.encode(report(1)), new BitSet(), TestScheme.KEY.draws("noise", trial));
            wrong += Integer.bitCount(decode(coding, received).fields().get("byte") ^ 0xA5);
        }
        assertThat(wrong / (8.0 * trials)).isCloseTo(0.1587, within(0.01));
    }

    @Test
    void aCrcCatchesEverySingleError() {
        ReportCoding coding = coding("coding=crc");
        Bits sent = coding.encode(report(2)).bits();
        assertThat(sent.length()).isEqualTo(2 + 11 + 16 + 11);
        for (int flipped = 0; flipped < sent.length(); flipped++) {
            int place = flipped;
            assertThat(decode(
                                    coding,
                                    new PackedReport(
                                            Bits.of(sent.length(), i -> sent.get(i) ^ (i == place)), new float[0]))
                            .rejection())
                    .contains("CRC of part " + (place < 13 ? 1 : 2) + " failed");
        }
    }

    @Test
    void aPartThatDoesNotFitIsRefused() {
        assertThatThrownBy(() -> coding("link_symbols=20").encode(report(4)))
                .hasMessageContaining("raise any link_symbols");
    }
}
