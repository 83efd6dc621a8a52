package csiloop.lab.conform.fault;

import com.google.protobuf.ByteString;
import csiloop.coding.Bits;
import csiloop.link.CqiTable;
import csiloop.math.RandomKey;
import csiloop.report.FieldKind;
import csiloop.report.UnpackedReport;
import csiloop.v1.CsiReport;
import csiloop.v1.Downlink;
import csiloop.v1.Envelope;
import csiloop.v1.UeConfiguration;
import csiloop.v1.Uplink;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Defects of a UE. */
final class UeFaults {
    private static final RandomKey KEY = new RandomKey(1, 0);

    private UeFaults() {}

    static List<Fault> all() {
        return Stream.of(inReports(), inSettings(), inMessages(), onNr(), inTypeTwo())
                .flatMap(List::stream)
                .toList();
    }

    private static List<Fault> inReports() {
        Predicate<UnpackedReport.Field> ri = ReportBits.ofKind(FieldKind.RI);
        Predicate<UnpackedReport.Field> pmi = field -> field.kind().describesPrecoder();
        return List.of(
                Fault.of("ri-off-by-one", Edit.reports(report -> report.with(ri, field -> field.value() + 1))),
                Fault.of("reserved-ri", Edit.reports(report -> report.with(ri, field -> -1))),
                Fault.of(
                        "swapped-w1-w2",
                        Edit.reports(report ->
                                report.sorted(pmi, Comparator.comparing(field -> field.kind() == FieldKind.W1)))),
                Fault.of(
                        "constant-cqi",
                        Edit.reports(report -> report.with(
                                ReportBits.ofKind(FieldKind.CQI), field -> ReportBits.isLevel(field) ? 7 : 0))),
                Fault.of("no-cqi-zero", Edit.reports(ReportBits::withoutCqiZero)),
                Fault.of(
                        "cqi-too-high",
                        Edit.reports(report -> report.with(
                                ReportBits::isLevel, field -> Math.min(CqiTable.LEVELS, field.value() + 3)))),
                Fault.of(
                        "random-pmi",
                        Edit.reports(report -> report.with(
                                pmi,
                                field -> KEY.draws("pmi", field.firstBit(), report.subframe())
                                        .below(1 << field.bits())))),
                Fault.of(
                        "flat-subband-pmi",
                        Edit.reports(report -> report.with(
                                ReportBits.ofKind(FieldKind.PMI),
                                field -> report.fields(pmi).get(0).value()))),
                Fault.of("wrong-crc", Edit.reports(report -> report.withInvertedCrc(report.payloadBits()))),
                Fault.of(
                        "flipped-bit",
                        Edit.reports(report -> Bits.of(
                                report.bits().length(), bit -> report.bits().get(bit) != (bit == 15)))),
                Fault.of("extra-bit", Edit.reports(report -> report.bits().then(Bits.of(1, bit -> false)))),
                Fault.of(
                        "dirty-spare-bits",
                        Edit.uplink(uplink -> uplink.getReportsBuilderList().forEach(report -> {
                            byte[] bytes = report.getBits().toByteArray();
                            bytes[bytes.length - 1] |= (byte) (report.getBitCount() % 8 == 0 ? 0 : 1);
                            report.setBits(ByteString.copyFrom(bytes));
                        }))),
                Fault.remembering("late-report", () -> {
                    List<CsiReport> held = new ArrayList<>();
                    return Edit.uplink(uplink -> {
                        List<CsiReport> due = List.copyOf(uplink.getReportsList());
                        uplink.clearReports().addAllReports(held);
                        held.clear();
                        held.addAll(due);
                    });
                }));
    }

    private static List<Fault> inSettings() {
        return List.of(
                ignoring("restriction", "restriction"),
                ignoring("selection", "selection"),
                ignoring("labelling", "labelling"),
                ignoring("groups", "subbands_per_pmi", "subbands_per_cqi"),
                ignoring("periods", "ri_period", "w1_period", "pmi_period", "cqi_period"),
                Fault.of(
                        "w2-for-unsent-w1",
                        without("ri_period", "w1_period")
                                .then(Edit.reports(report -> report.bits()
                                        .slice(
                                                Math.max(
                                                        0,
                                                        report.bits().length()
                                                                - report.read().bits()),
                                                report.bits().length())))),
                ignoring("ri-offset", "ri_offset"),
                ignoring("cycles", "subband_cycles", "ri_period"),
                Fault.of(
                        "ignored-thresholds",
                        Edit.configuration(told ->
                                told.clearCqiThresholdsDb().addAllCqiThresholdsDb(CqiTable.SHANNON.thresholdsDb()))),
                Fault.of(
                        "ignored-change",
                        Edit.configuration(told -> IntStream.range(1, told.getSchemesCount())
                                .forEach(i -> told.setSchemes(i, told.getSchemes(0))))),
                Fault.of(
                        "no-rotation",
                        Edit.configuration(told -> told.getUesBuilderList().stream()
                                .filter(UeConfiguration.Builder::hasUplink)
                                .forEach(ue -> ue.getUplinkBuilder().setRotates(false)))),
                Fault.of(
                        "conjugated-channel",
                        Edit.downlink(downlink -> downlink.getObservationsBuilderList()
                                .forEach(samples -> {
                                    for (int i = 1; i < samples.getHCount(); i += 2) {
                                        samples.setH(i, -samples.getH(i));
                                    }
                                }))),
                Fault.of("timid-at-free-rank", Edit.of(Envelope.MessageCase.DOWNLINK, (message, state) -> {
                    float factor = state.configuration.getSchemes(0).getRanksCount() > 1 ? 30 : 1;
                    message.getDownlinkBuilder()
                            .getObservationsBuilderList()
                            .forEach(samples -> samples.setNoise(factor * samples.getNoise()));
                })));
    }

    private static List<Fault> inMessages() {
        return List.of(
                Fault.of("wrong-version", Edit.hello(hello -> hello.setProtocolVersion(0))),
                Fault.of(
                        "no-capabilities",
                        Edit.hello(hello ->
                                hello.clearCodebooks().clearReportModes().clearFeatures())),
                Fault.of(
                        "early-uplink",
                        Edit.followedBy(
                                Envelope::hasConfigurationAck,
                                List.of(Envelope.newBuilder()
                                        .setUplink(Uplink.getDefaultInstance())
                                        .build()))),
                Fault.of(
                        "always-ack",
                        Edit.uplink(uplink ->
                                uplink.getOutcomesBuilderList().forEach(outcome -> outcome.setDecoded(true)))),
                Fault.of(
                        "kept-change", Edit.downlink(UeFaults::keepSecondScheme).then(Edit.uplink(uplink -> {
                            if (uplink.getDrop() > 0 && uplink.getSubframe() == 0) {
                                uplink.clearAcknowledgedChanges();
                            }
                        }))),
                Fault.of("forgets-drop", Edit.uplink(Uplink.Builder::clearDrop)),
                Fault.of(
                        "skips-empty-uplinks",
                        (message, state) ->
                                message.hasUplink() && message.getUplink().getReportsCount() == 0
                                        ? List.of()
                                        : List.of(message)),
                Fault.remembering("holds-uplinks", () -> {
                    AtomicReference<List<Envelope>> held = new AtomicReference<>(List.of());
                    return (message, state) -> message.hasUplink()
                            ? Objects.requireNonNull(held.getAndSet(List.of(message)))
                            : List.of(message);
                }));
    }

    private static List<Fault> onNr() {
        return List.of(
                Fault.of("padding-last", movedLast(".*", "padding")),
                Fault.of("even-subbands-last", movedLast(".*_(even|odd)", ".*_even")),
                Fault.of("second-cqi-last", movedLast(".*", "cqi1")),
                Fault.of("swapped-cqis", movedLast("cqi.", "cqi0")),
                Fault.of("cqi-after-pmi", movedLast(".*", "cqi0|diff0")),
                Fault.of("first-layer", Edit.reports(report -> report.with(ReportBits.named("li"), field -> 0))),
                Fault.of("first-resource", Edit.reports(report -> report.with(ReportBits.named("cri"), field -> 0))),
                Fault.of(
                        "no-omission",
                        Edit.configuration(told ->
                                told.getSchemesBuilder(0).getNrReportBuilder().clearMaxPart2Bits())),
                Fault.of(
                        "ignored-code-rate",
                        Edit.configuration(told -> told.getUesBuilder(0).setNrReportCodeRate(0.35))),
                Fault.of(
                        "no-crc",
                        Edit.configuration(told -> told.getUesBuilder(0).clearReportCrc())),
                Fault.of(
                        "ignored-part1-share",
                        Edit.configuration(told -> told.getUesBuilderList().stream()
                                .filter(UeConfiguration.Builder::hasLinkSymbols)
                                .forEach(ue -> ue.getLinkSymbolsBuilder().setPart1Share(0.333)))),
                Fault.of(
                        "ignored-tdd",
                        Edit.configuration(told -> told.getNrCarrierBuilder().clearTdd())));
    }

    private static List<Fault> inTypeTwo() {
        return List.of(
                Fault.of("mirrored-phases", Edit.reports(ReportBits::withMirroredPhases)),
                Fault.of("strongest-last", movedLast("i13|i14", "i13")),
                Fault.of("li-after-beams", movedLast("li|q1|q2|i12", "li")),
                Fault.of("swapped-rotations", movedLast("q1|q2", "q1")),
                Fault.of(
                        "inverted-subband-amplitudes",
                        Edit.reports(report -> report.with(ReportBits.named("i22.*"), field -> 1 - field.value()))),
                Fault.of("phases-before-amplitudes", movedLast("i24|i25", "i24")),
                Fault.of("bitmap-first", movedLast("i17|i24|i25", "i24|i25")),
                Fault.of("fixed-window", Edit.reports(report -> report.with(ReportBits.named("i15"), field -> 0))));
    }

    /** Among the fields whose names match the first pattern, those that match the second go to the end. */
    private static Edit movedLast(String among, String moved) {
        return Edit.reports(
                report -> report.sorted(ReportBits.named(among), Comparator.comparing(ReportBits.named(moved)::test)));
    }

    private static Fault ignoring(String what, String... parameters) {
        return Fault.of("ignored-" + what, without(parameters));
    }

    /** Our UE builds its codebooks by name, so without the tables it goes by the mode's parameters alone. */
    private static Edit without(String... parameters) {
        return Edit.configuration(told -> told.getSchemesBuilderList()
                .forEach(scheme -> Stream.of(parameters).forEach(scheme.clearTable()::removeModeParameters)));
    }

    /** From the first turn that a change can name, at a period of 5 ms. */
    private static void keepSecondScheme(Downlink.Builder downlink) {
        if (downlink.getDrop() > 0 && downlink.getSubframe() == 0) {
            downlink.addChangesBuilder().setScheme(1).setFirstReportSubframe(11);
        }
    }
}
