package csiloop.report.scheme;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import csiloop.codebook.CodebookKind;
import csiloop.coding.Bits;
import csiloop.math.Draws;
import csiloop.math.Kernels;
import csiloop.math.Matrices;
import csiloop.report.Csi;
import csiloop.report.ModeKind;
import csiloop.report.PackedReport;
import csiloop.report.Report;
import csiloop.report.ReportMode;
import csiloop.report.TestScheme;
import csiloop.report.UnpackedReport;
import csiloop.report.lte.PucchMode;
import csiloop.settings.InputException;
import csiloop.settings.Kinds;
import csiloop.settings.Numerology;
import csiloop.v1.CsiReport;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** What holds for every registered mode with every codebook that it takes, so that a new kind is checked by itself. */
class EverySchemeTest {
    private static final int REPORTS = 24;
    private static final List<String> VARIATIONS = List.of(
            "max_rank=3",
            "ri_period=20",
            "w1_period=15",
            "cqi_period=10",
            "radius=0.7123456789012",
            "codebook_mode=2",
            "submode=2",
            "layer_indicator=true",
            "reporting=aperiodic",
            "csi_rs_resources=2",
            "max_part2_bits=12",
            "ri_offset=0",
            "labelling=gray",
            "labelling=random",
            "restriction=[{rank: 1, pmi: \"1,3\"}]",
            "restriction=[{rank: 1, i2: 1-2}, {rank: 2, i2: 1}]");

    static List<Arguments> schemes() {
        List<Arguments> cases = new ArrayList<>();
        Set<String> covered = new TreeSet<>();
        // Mode external and codebook learned are tested with a program. Mode none has no reports.
        List<String> modes = Kinds.of(ModeKind.class).names().stream()
                .filter(name -> !name.equals("external") && !name.equals("none"))
                .toList();
        for (String mode : modes) {
            for (CodebookKind kind : Kinds.of(CodebookKind.class).all()) {
                // Every name runs plainly. A variation runs with the first name and port count of its kind that take
                // it.
                List<String> untried = new ArrayList<>(VARIATIONS);
                for (String codebook : kind.names().stream()
                        .filter(name -> !name.equals("learned"))
                        .toList()) {
                    for (int ports : new int[] {8, 4, 2, 16}) {
                        for (String extra : Stream.concat(Stream.of("period=5"), untried.stream())
                                .toList()) {
                            String label = mode + ", " + codebook + ", " + ports + " ports, " + extra;
                            accepted(ports, "mode=" + mode, "codebook=" + codebook, extra)
                                    .ifPresent(test -> {
                                        cases.add(Arguments.of(Named.of(label, test)));
                                        covered.addAll(List.of(mode, codebook));
                                        untried.remove(extra);
                                    });
                        }
                    }
                }
            }
        }
        assertThat(covered).containsAll(modes).contains("uca", "uca-two-stage", "lte-8tx", "ideal");
        return cases;
    }

    private static Optional<TestScheme> accepted(int ports, String... keys) {
        try {
            return Optional.of(TestScheme.of(3, ports, 4, keys));
        } catch (InputException refused) {
            return Optional.empty();
        }
    }

    private static int[] dueSubframes(TestScheme test) {
        return IntStream.range(0, 10_000)
                .filter(subframe -> test.scheme().mode().due(test.ue(), subframe))
                .limit(REPORTS)
                .toArray();
    }

    private static void assertUsable(TestScheme test, Csi csi) {
        assertThat(csi.rank()).isIn(test.scheme().context().ranks());
        assertThat(Arrays.stream(csi.cqi())).hasSize(3).allMatch(cqi -> cqi >= 0 && cqi <= 15);
        assertThat(csi.precoders())
                .hasSize(test.scheme().context().grid().samples())
                .allSatisfy(w -> {
                    assertThat(w.numCols).isEqualTo(csi.rank());
                    assertThat(Matrices.power(w)).isCloseTo(1, within(1e-5));
                });
    }

    @ParameterizedTest
    @MethodSource("schemes")
    void aUeConfiguredOverTheWireSendsWhatTheBsReads(TestScheme test) {
        ModeKind.Context context = test.scheme().context();
        Scheme told = SchemeMessages.fromMessage(
                SchemeMessages.toMessage(test.scheme()),
                context.grid(),
                test.scheme().modeName().equals("nr") ? Numerology.nr(15, Optional.empty()) : Numerology.LTE,
                context.cqiTable(),
                context.precoders().ports());
        assertThat(SchemeMessages.toMessage(told)).isEqualTo(SchemeMessages.toMessage(test.scheme()));
        ReportMode.Reporter here = test.reporter();
        ReportMode.Reporter there = told.mode().reporter(test.ue(), Kernels.scalar());
        ReportReceiver receiver = test.receiver();
        for (int subframe : dueSubframes(test)) {
            Report report = here.report(test.observation(subframe));
            CsiReport message = there.report(test.observation(subframe)).pack().toMessage(0, subframe);
            assertThat(message).isEqualTo(report.pack().toMessage(0, subframe));
            ReportReceiver.Reception reception = receiver.receive(subframe, PackedReport.of(message));
            // NR's reporter also keeps its subbands in order, and the values that it omits.
            if (test.scheme().mode().uplinkChannel().isNr()) {
                reception
                        .report()
                        .layout()
                        .forEach(field -> assertThat(report.fields().all(field.name()))
                                .startsWith(reception.report().fields().all(field.name())));
            } else {
                assertThat(reception.report().fields()).isEqualTo(report.fields());
            }
            assertThat(reception.report().layout().stream()
                            .mapToInt(UnpackedReport.Field::bits)
                            .sum())
                    .isEqualTo(message.getBitCount());
            // On the PUCCH, an RI, an i1 or a subband's CQI at a new rank waits for the next wideband CQI.
            boolean mayWait = test.scheme().mode() instanceof PucchMode
                    && (report.fields().all("cqi").length == 0
                            || report.fields().all("label").length > 0);
            if (!mayWait || reception.csi().isPresent()) {
                assertUsable(test, reception.csi().orElseThrow());
            }
        }
    }

    @ParameterizedTest
    @MethodSource("schemes")
    void anyBitsGiveAReportOrANamedRejection(TestScheme test) {
        Draws draws = TestScheme.KEY.draws("garbage", 0);
        float[] honest = test.reporter().report(test.observation(0)).pack().unquantised();
        float[] broken = new float[honest.length];
        Arrays.fill(broken, Float.NaN);
        List<float[]> floats = List.of(honest, honest, broken, new float[3]);
        for (int round = 0; round < 5; round++) {
            ReportReceiver receiver = test.receiver();
            for (int subframe : dueSubframes(test)) {
                if (draws.chance(0.2)) {
                    continue;
                }
                Bits bits = Bits.of(draws.below(80), i -> draws.chance(0.5));
                ReportReceiver.Reception reception =
                        receiver.receive(subframe, new PackedReport(bits, floats.get(draws.below(4))));
                reception.csi().ifPresent(csi -> assertUsable(test, csi));
                reception.report().rejection().ifPresent(reason -> {
                    assertThat(reason).isNotBlank();
                    assertThat(reception.csi()).isEmpty();
                });
            }
        }
    }
}
