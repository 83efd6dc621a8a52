package csiloop.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import csiloop.coding.Bits;
import csiloop.coding.ShortCode;
import csiloop.coding.TailBitingCode;
import csiloop.math.Draws;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ReportCodingTest {
    private static final ReportCoding HALF_RATE = ReportCoding.ofRate(0.5);
    private static final ReportCoding PUCCH = new ReportCoding.Pucch(20);
    private static final int FORMATS = 300;

    /** Where a random format ends its parts. */
    enum Declaration {
        NOWHERE,
        /** The layout of a part depends only on earlier parts. */
        RIGHTLY,
        /** The layout depends on the part's own fields too. */
        WRONGLY
    }

    /** The kind and size of each field, and whether the report ends there, are a hash of the values before it. */
    private record RandomFormat(long seed, Declaration declaration, int meanFields) implements ReportFormat {
        @Override
        public void describe(Cursor cursor) {
            long hash = seed;
            SplittableRandom layout = new SplittableRandom(hash);
            for (int i = 0; i < 4 * meanFields && layout.nextInt(meanFields + 1) > 0; i++) {
                FieldKind kind = layout.nextInt(4) == 0 ? FieldKind.RI : FieldKind.PMI;
                int values = 1 + layout.nextInt(1 << layout.nextInt(7));
                hash = 1_000_003 * hash + cursor.field("f" + layout.nextInt(3), kind, values) + 1;
                boolean endsPart = declaration != Declaration.NOWHERE && layout.nextInt(3) == 0;
                if (endsPart) {
                    cursor.endPart();
                }
                if (declaration == Declaration.RIGHTLY ? endsPart : layout.nextBoolean()) {
                    layout = new SplittableRandom(hash);
                }
            }
        }

        Report draw() {
            SplittableRandom random = new SplittableRandom(~seed);
            Fields fields = new Fields();
            describe(new Cursor() {
                @Override
                public int field(String name, FieldKind kind, int values, Labelling labelling) {
                    int value = random.nextInt(values);
                    fields.add(name, value);
                    return value;
                }

                @Override
                public float[] unquantised(int count) {
                    throw new AssertionError("the format has none");
                }

                @Override
                public void require(boolean condition, String reason) {}
            });
            return new Report(this, fields);
        }
    }

    private static UnpackedReport decode(ReportCoding coding, PackedReport received, ReportFormat format) {
        Draws padding = TestScheme.KEY.draws("padding", 0);
        return coding.decode(received, format, padding);
    }

    private static void assertArrives(ReportCoding coding, Report report) {
        UnpackedReport read = decode(coding, coding.encode(report), report.format());
        assertThat(read.rejection()).as("%s, %s", coding, report).isEmpty();
        assertThat(read.fields()).as("%s, %s", coding, report).isEqualTo(report.fields());
    }

    /** A count in 2 bits, so many coefficients of 4 bits, and a CQI. */
    private static Report counted(boolean declared, int... coefficients) {
        Fields fields = new Fields();
        fields.add("count", coefficients.length);
        fields.addAll("coef", coefficients);
        fields.add("cqi", 11);
        return new Report(
                cursor -> {
                    int count = cursor.field("count", FieldKind.OTHER, 4);
                    if (declared) {
                        cursor.endPart();
                    }
                    for (int i = 0; i < count; i++) {
                        cursor.field("coef", FieldKind.PMI, 16);
                    }
                    cursor.field("cqi", FieldKind.CQI, 16);
                },
                fields);
    }

    @ParameterizedTest
    @EnumSource(Declaration.class)
    void anyFormatArrivesIntactUncodedAndOnThePusch(Declaration declaration) {
        for (int seed = 0; seed < FORMATS; seed++) {
            Report report = new RandomFormat(seed, declaration, 1 + seed % 20).draw();
            for (double rate : List.of(0.0, 0.1, 0.333, 0.5, 0.75, 0.9)) {
                assertArrives(ReportCoding.ofRate(rate), report);
            }
        }
    }

    @ParameterizedTest
    @EnumSource(Declaration.class)
    void thePucchCarriesAReportIntactOrRefusesIt(Declaration declaration) {
        int carried = 0;
        for (int seed = 0; seed < FORMATS; seed++) {
            Report report = new RandomFormat(seed, declaration, 1 + seed % 8).draw();
            try {
                PUCCH.encode(report);
            } catch (IllegalArgumentException refusal) {
                assertThat(refusal).hasMessageContaining("the PUCCH's one code word");
                continue;
            }
            assertArrives(PUCCH, report);
            carried++;
        }
        assertThat(carried).isBetween(FORMATS / 4, FORMATS - 10);
    }

    @Test
    void aLengthThatDependsOnACountNeedsNoDeclaration() {
        Report report = counted(false, 9);
        assertArrives(HALF_RATE, report);
        assertThatThrownBy(() -> PUCCH.encode(report))
                .hasMessageContainingAll("count=[1], coef=[9], cqi=[11]", "has 10 bits, and the BS expects 6");
    }

    @Test
    void eachDeclaredPartIsCodedByItself() {
        Report report = counted(true, 9, 2, 7);
        Bits first = ShortCode.RM32.encode(Bits.parse("11"), 32);
        Bits second = TailBitingCode.encode(Bits.parse("1001" + "0010" + "0111" + "1011"), 2 * (16 + 8));
        assertThat(HALF_RATE.encode(report).bits()).isEqualTo(first.then(second));

        // The (32, O) code corrects 4 errors.
        Bits harmed = Bits.of(32, bit -> first.get(bit) != (bit < 4)).then(second);
        assertThat(decode(HALF_RATE, new PackedReport(harmed, new float[0]), report.format())
                        .fields())
                .isEqualTo(report.fields());

        Bits wrongCount = ShortCode.RM32.encode(Bits.parse("10"), 32).then(second);
        assertThat(decode(HALF_RATE, new PackedReport(wrongCount, new float[0]), report.format())
                        .rejection())
                .contains("CRC of part 2 failed");
    }

    @Test
    void theRiIsCodedApartAndFirstWhereverItLies() {
        ReportFormat format = cursor -> {
            cursor.field("correlation", FieldKind.OTHER, 16);
            cursor.field("pmi", FieldKind.PMI, 4 << cursor.field("ri", FieldKind.RI, 2));
            cursor.field("mu_ri", FieldKind.RI, 2);
        };
        Fields fields = new Fields();
        fields.add("correlation", 12);
        fields.add("ri", 1);
        fields.add("pmi", 5);
        fields.add("mu_ri", 0);
        assertThat(HALF_RATE.encode(new Report(format, fields)).bits())
                .isEqualTo(
                        Bits.parse("1".repeat(12)).then(ShortCode.RM32.encode(Bits.parse("1100" + "101" + "0"), 32)));
    }

    /** 13 bits and their CRC go into 23 coded ones, where the decoder meets paths that tie. */
    @Test
    void theHighestRateLosesNothingOnAPerfectLink() {
        for (int value = 0; value < 1 << 13; value += 37) {
            Fields fields = new Fields();
            fields.add("pmi", value);
            assertArrives(
                    ReportCoding.ofRate(0.9),
                    new Report(cursor -> cursor.field("pmi", FieldKind.PMI, 1 << 13), fields));
        }
    }

    @Test
    void aFormatThatNeverEndsOnZerosIsRefused() {
        ReportFormat unary = cursor -> {
            int stop;
            do {
                stop = cursor.field("stop", FieldKind.OTHER, 2);
            } while (stop == 0);
        };
        Fields fields = new Fields();
        fields.add("stop", 1);
        assertThatThrownBy(() -> HALF_RATE.encode(new Report(unary, fields))).hasMessageContaining("no code can carry");
    }
}
