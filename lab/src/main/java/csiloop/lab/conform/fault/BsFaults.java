package csiloop.lab.conform.fault;

import csiloop.link.CqiTable;
import csiloop.link.Payloads;
import csiloop.radio.Grid;
import csiloop.report.FieldKind;
import csiloop.report.scheme.SchemeMessages;
import csiloop.v1.Downlink;
import csiloop.v1.Envelope;
import csiloop.v1.Hello;
import csiloop.v1.PrecodedSpan;
import csiloop.v1.TestSetup;
import csiloop.v1.TransportBlock;
import csiloop.v1.Uplink;
import csiloop.wire.Protocol;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Defects of a BS. */
final class BsFaults {
    private BsFaults() {}

    static List<Fault> all() {
        return Stream.of(inSession(), inReports(), onNr()).flatMap(List::stream).toList();
    }

    private static List<Fault> inSession() {
        return List.of(
                Fault.of(
                        "bs-no-capabilities",
                        Edit.of(
                                Envelope.MessageCase.TEST_CONTROL_ACK,
                                (message, state) ->
                                        message.getTestControlAckBuilder().clearReportModes())),
                Fault.of("bs-any-version", Edit.hello(hello -> hello.setProtocolVersion(Protocol.VERSION))),
                Fault.of("bs-any-ue", Edit.hello(Hello.Builder::clearUes)),
                Fault.of(
                        "bs-ignored-capabilities",
                        Edit.hello(hello -> hello.clearCodebooks().clearReportModes())),
                Fault.of(
                        "bs-wrong-table",
                        Edit.configuration(told -> told.getSchemesBuilder(0)
                                .getTableBuilderList()
                                .forEach(table -> table.setPrecoders(0, -table.getPrecoders(0))))),
                Fault.of("bs-early-downlink", Edit.followedBy(Envelope::hasConfiguration, emptyDownlinks(0, 1))),
                Fault.of(
                        "bs-runs-ahead",
                        Edit.followedBy(
                                message -> message.hasDownlink()
                                        && message.getDownlink().getSubframe() == 0,
                                emptyDownlinks(1, 9))),
                Fault.of("bs-no-requests", Edit.downlink(Downlink.Builder::clearCsiRequests)),
                Fault.of(
                        "bs-late-change", Edit.setup(setup -> setup.setChangeSubframe(setup.getChangeSubframe() + 10))),
                Fault.of("bs-no-retransmission", Edit.setup(TestSetup.Builder::clearMaxRetransmissions)),
                Fault.of("bs-early-grant", Edit.downlink(downlink -> {
                    if (downlink.getSubframe() == 0) {
                        downlink.addGrantsBuilder().addSubbands(0).setMcs(1).setBits(100);
                    }
                })));
    }

    private static List<Fault> inReports() {
        return List.of(
                Fault.of("bs-wrong-delay", Edit.setup(setup -> setup.setDelaySubframes(setup.getDelaySubframes() - 1))),
                Fault.of(
                        "bs-wrong-precoder",
                        Edit.downlink(downlink -> downlink.getAllocationsBuilderList().stream()
                                .flatMap(allocation -> allocation.getSpansBuilderList().stream())
                                .forEach(BsFaults::conjugate))),
                Fault.of("bs-mcs-too-high", blocks(block -> block.setMcs(block.getMcs() + 2))),
                Fault.of("bs-serves-cqi-zero", Edit.reports(ReportBits::withoutCqiZero)),
                Fault.of(
                        "bs-takes-reserved-ri",
                        Edit.reports(report -> report.with(
                                ReportBits.ofKind(FieldKind.RI)
                                        .and(field -> report.read().rejection().isPresent()),
                                field -> 0))),
                Fault.of(
                        "bs-forgets-w1",
                        Edit.reports(report -> report.with(ReportBits.ofKind(FieldKind.W1), field -> 0))),
                Fault.of(
                        "bs-ignored-restriction",
                        secretly(setup -> setup.getSchemesBuilder(0).removeModeParameters("restriction"))),
                Fault.remembering("bs-ignored-crc", () -> {
                    AtomicInteger payloadBits = new AtomicInteger();
                    return Edit.reports(report -> {
                        if (report.read().rejection().isPresent()) {
                            return report.withInvertedCrc(payloadBits.get());
                        }
                        payloadBits.set(report.payloadBits());
                        return report.bits();
                    });
                }),
                Fault.of(
                        "bs-refuses-gaps",
                        (message, state) -> List.of(
                                message.hasUplink() && lacksReport(message.getUplink(), state)
                                        ? Edit.UNEXPECTED
                                        : message)));
    }

    private static List<Fault> onNr() {
        return List.of(
                Fault.of(
                        "bs-ignored-tdd",
                        secretly(setup -> setup.getNrCarrierBuilder().clearTdd())),
                Fault.of(
                        "bs-whole-special-slot",
                        secretly(setup -> setup.getNrCarrierBuilder()
                                .getTddBuilder()
                                .setSpecialDownlinkSymbols(14)
                                .setSpecialUplinkSymbols(0))),
                Fault.of(
                        "bs-first-mcs-table",
                        secretly(setup -> setup.getNrCarrierBuilder().setMcsTable(1))),
                Fault.of(
                        "bs-no-omission",
                        secretly(setup ->
                                setup.getSchemesBuilder(0).getNrReportBuilder().clearMaxPart2Bits())),
                Fault.of(
                        "bs-measures-uplink-slot",
                        Edit.of(
                                Envelope.MessageCase.CONFIGURATION,
                                (message, state) -> message.getConfigurationBuilder()
                                        .getUesBuilder(0)
                                        .setFirstReportSubframe(Payloads.numerology(state.configuration)
                                                .nextUplink(1)))),
                Fault.of(
                        "bs-early-ack",
                        Edit.downlink(downlink -> downlink.getAllocationsBuilderList()
                                .forEach(allocation ->
                                        allocation.setFeedbackSubframe(allocation.getFeedbackSubframe() - 1)))),
                Fault.of(
                        "bs-one-process",
                        Edit.downlink(downlink -> downlink.getAllocationsBuilderList()
                                .forEach(allocation -> allocation.setHarqProcess(0)))),
                Fault.of("bs-mirrored-phases", Edit.reports(ReportBits::withMirroredPhases)),
                Fault.of("bs-fixed-window", Edit.reports(report -> report.with(ReportBits.named("i15"), field -> 0))),
                Fault.of("bs-nr-mcs-too-high", blocks(block -> block.setNrMcs(block.getNrMcs() + 3))),
                Fault.of("bs-size-with-crc", blocks(block -> block.setBits(block.getBits() + 24))),
                Fault.of(
                        "bs-first-resource", Edit.reports(report -> report.with(ReportBits.named("cri"), field -> 0))));
    }

    private static Edit blocks(Consumer<TransportBlock.Builder> change) {
        return Edit.downlink(downlink -> downlink.getAllocationsBuilderList().stream()
                .flatMap(allocation -> allocation.getBlocksBuilderList().stream())
                .forEach(change));
    }

    /** The BS goes by a changed set-up, and its Configuration does not show it. */
    private static Edit secretly(Consumer<TestSetup.Builder> change) {
        return Edit.setup(change).then(Edit.of(Envelope.MessageCase.CONFIGURATION, BsFaults::announceSetup));
    }

    private static List<Envelope> emptyDownlinks(int first, int end) {
        return IntStream.range(first, end)
                .mapToObj(subframe -> Envelope.newBuilder()
                        .setDownlink(Downlink.newBuilder().setSubframe(subframe))
                        .build())
                .toList();
    }

    private static void conjugate(PrecodedSpan.Builder span) {
        for (int i = 1; i < span.getPrecoderCount(); i += 2) {
            span.setPrecoder(i, -span.getPrecoder(i));
        }
    }

    /** The UE is told the carrier and the scheme that were set up, whatever the BS itself goes by. */
    private static void announceSetup(Envelope.Builder message, RelayState state) {
        TestSetup setup = state.setup;
        Grid grid = Payloads.grid(setup.getGrid());
        if (setup.hasNrCarrier()) {
            message.getConfigurationBuilder().setNrCarrier(setup.getNrCarrier());
        }
        message.getConfigurationBuilder()
                .setSchemes(
                        0,
                        SchemeMessages.toMessage(SchemeMessages.fromMessage(
                                setup.getSchemes(0),
                                grid,
                                Payloads.numerology(state.configuration),
                                CqiTable.STANDARD,
                                setup.getPorts())));
    }

    private static boolean lacksReport(Uplink uplink, RelayState state) {
        int elapsed = uplink.getSubframe() - state.configuration.getUes(0).getFirstReportSubframe();
        return elapsed >= 0
                && elapsed % state.configuration.getSchemes(0).getPeriodSubframes() == 0
                && uplink.getReportsCount() == 0;
    }
}
