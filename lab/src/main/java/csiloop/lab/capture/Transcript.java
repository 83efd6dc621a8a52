package csiloop.lab.capture;

import com.google.protobuf.MessageOrBuilder;
import com.google.protobuf.TextFormat;
import csiloop.link.Payloads;
import csiloop.report.PackedReport;
import csiloop.v1.Allocation;
import csiloop.v1.ChannelSamples;
import csiloop.v1.Configuration;
import csiloop.v1.CsiReport;
import csiloop.v1.Downlink;
import csiloop.v1.Envelope;
import csiloop.v1.FeedbackScheme;
import csiloop.v1.Outcome;
import csiloop.v1.SchemeChange;
import csiloop.v1.UeConfiguration;
import csiloop.v1.Uplink;
import csiloop.v1.UplinkGrant;
import csiloop.v1.UplinkTransmission;
import csiloop.wire.Addresses;
import csiloop.wire.SessionEnd;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.ToIntFunction;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Prints envelopes for people: a line for each, and under it a line for each thing that it says about a UE. */
final class Transcript {
    private static final Pattern UNPRINTABLE = Pattern.compile("[\\p{Cc}\\p{Cf}\\p{Zl}\\p{Zp}]");

    /** Which UEs, drops and subframes to show. A Downlink or an Uplink with nothing on those UEs is left out. */
    record Choice(Optional<Set<Integer>> ues, IntPredicate drops, IntPredicate subframes) {
        boolean hasUe(int ue) {
            return ues.isEmpty() || ues.get().contains(ue);
        }
    }

    private final Choice choice;
    private final PrintWriter out;
    private final Map<Integer, ReportSplitter> splitters = new HashMap<>();

    Transcript(Choice choice, PrintWriter out) {
        this.choice = choice;
        this.out = out;
    }

    /** Call it for every frame, chosen or not. */
    void add(CaptureReader.Frame frame) {
        Envelope envelope = frame.envelope();
        String route = Addresses.format(frame.from()) + " > " + Addresses.format(frame.to());
        switch (envelope.getMessageCase()) {
            case HELLO -> print(frame, "Hello " + route, List.of(oneLine(envelope.getHello())));
            case CONFIGURATION -> {
                splitters.put(frame.session(), new ReportSplitter(envelope.getConfiguration()));
                print(frame, "Configuration " + route, configuration(envelope.getConfiguration()));
            }
            case CONFIGURATION_ACK -> print(frame, "ConfigurationAck " + route, List.of());
            case DOWNLINK -> {
                Downlink downlink = envelope.getDownlink();
                Optional.ofNullable(splitters.get(frame.session())).ifPresent(splitter -> splitter.follow(downlink));
                printSubframe(frame, "Downlink", downlink.getDrop(), downlink.getSubframe(), downlink(downlink));
            }
            case UPLINK -> {
                Uplink uplink = envelope.getUplink();
                ReportSplitter splitter = splitters.computeIfAbsent(
                        frame.session(), unused -> new ReportSplitter(Configuration.getDefaultInstance()));
                printSubframe(frame, "Uplink", uplink.getDrop(), uplink.getSubframe(), uplink(uplink, splitter));
            }
            case GOODBYE ->
                print(
                        frame,
                        "Goodbye " + route,
                        List.of(SessionEnd.of(envelope.getGoodbye()).describe()));
            case TEST_CONTROL -> print(frame, "TestControl " + route, List.of(oneLine(envelope.getTestControl())));
            case TEST_CONTROL_ACK ->
                print(frame, "TestControlAck " + route, List.of(oneLine(envelope.getTestControlAck())));
            case CHALLENGE -> print(frame, "Challenge " + route, List.of());
            case PROOF -> print(frame, "Proof " + route, List.of());
            case HEARTBEAT -> {}
            default -> print(frame, "Unknown envelope " + route, List.of());
        }
    }

    private List<String> configuration(Configuration configuration) {
        List<String> lines = new ArrayList<>();
        lines.add("cells " + configuration.getCellsList() + " of " + configuration.getTotalCells() + ", drops "
                + configuration.getDrops() + ", subframes " + configuration.getSubframesPerDrop() + ", ports "
                + configuration.getPorts() + ", subbands "
                + configuration.getGrid().getSubbandSamplesCount());
        if (configuration.hasNrCarrier()) {
            lines.add("nr_carrier " + oneLine(configuration.getNrCarrier()));
        }
        if (configuration.hasTest()) {
            lines.add("case " + SessionEnd.printable(configuration.getTest().getCaseId()));
        }
        for (int i = 0; i < configuration.getSchemesCount(); i++) {
            FeedbackScheme scheme = configuration.getSchemes(i);
            lines.add("scheme " + i + ": codebook " + scheme.getCodebook() + " " + scheme.getCodebookParametersMap()
                    + ", mode " + scheme.getMode() + " " + scheme.getModeParametersMap() + ", ranks "
                    + scheme.getRanksList() + ", period "
                    + Payloads.numerology(configuration).format(scheme.getPeriodSubframes())
                    + (scheme.hasNrReport() ? ", nr_report {" + oneLine(scheme.getNrReport()) + "}" : "")
                    + (scheme.hasPrediction() ? ", prediction {" + oneLine(scheme.getPrediction()) + "}" : ""));
        }
        each(
                lines,
                configuration.getUesList(),
                UeConfiguration::getUe,
                ue -> "cell " + ue.getCell() + ", antennas " + ue.getAntennas() + ", scheme " + ue.getScheme()
                        + " from subframe " + ue.getFirstReportSubframe());
        return lines;
    }

    private List<String> downlink(Downlink downlink) {
        List<String> lines = new ArrayList<>();
        each(lines, downlink.getAllocationsList(), Allocation::getUe, a -> "allocation: " + allocation(a));
        each(lines, downlink.getOtherAllocationsList(), Allocation::getUe, a -> "other allocation: " + allocation(a));
        each(
                lines,
                downlink.getObservationsList(),
                ChannelSamples::getUe,
                samples -> "observation: subframe " + samples.getSubframe() + ", noise " + samples.getNoise());
        each(lines, downlink.getVerdictsList(), Outcome::getUe, verdict -> "verdict: " + outcome(verdict));
        each(lines, downlink.getChangesList(), SchemeChange::getUe, change -> "change: " + change(change));
        each(lines, downlink.getCsiRequestsList(), ue -> ue, ue -> "request for a report");
        each(
                lines,
                downlink.getGrantsList(),
                UplinkGrant::getUe,
                grant -> "grant: subbands " + grant.getSubbandsList() + ", mcs " + grant.getMcs() + ", "
                        + grant.getBits() + " bits");
        return lines;
    }

    private List<String> uplink(Uplink uplink, ReportSplitter splitter) {
        List<String> lines = new ArrayList<>();
        splitter.follow(uplink);
        reports(lines, "report", uplink.getReportsList(), splitter::csi);
        reports(lines, "codewords", uplink.getCodewordsList(), splitter::codewords);
        each(
                lines,
                uplink.getRelayNotesList(),
                note -> note.getSent().getUe(),
                note -> "relay: the " + (note.getCodewords() ? "codeword report" : "report") + " measured in "
                        + note.getSent().getMeasuredSubframe()
                        + (note.getLost() ? " is lost" : " comes " + note.getLateSubframes() + " subframes late"));
        each(lines, uplink.getOutcomesList(), Outcome::getUe, outcome -> "outcome: " + outcome(outcome));
        each(
                lines,
                uplink.getAcknowledgedChangesList(),
                SchemeChange::getUe,
                change -> "acknowledged: " + change(change));
        each(lines, uplink.getTransmissionsList(), UplinkTransmission::getUe, sent -> "transmission");
        return lines;
    }

    private void reports(
            List<String> lines, String sort, List<CsiReport> reports, Function<CsiReport, List<String>> split) {
        for (CsiReport report : reports) {
            if (choice.hasUe(report.getUe())) {
                lines.add("ue " + report.getUe() + " " + sort + ": measured in " + report.getMeasuredSubframe() + ", "
                        + report.getBitCount() + " bits");
                if (PackedReport.wellFormed(report)) {
                    lines.add("  " + PackedReport.of(report).bits());
                }
                split.apply(report).forEach(line -> lines.add("  " + line));
                if (report.getEigenvectorsCount() > 0) {
                    lines.add("  eigenvectors: " + report.getEigenvectorsCount() + " floats beside the bits");
                }
            }
        }
    }

    private <T> void each(List<String> lines, List<T> items, ToIntFunction<T> ue, Function<T, String> text) {
        items.stream()
                .filter(item -> choice.hasUe(ue.applyAsInt(item)))
                .forEach(item -> lines.add("ue " + ue.applyAsInt(item) + " " + text.apply(item)));
    }

    private static String allocation(Allocation allocation) {
        return "cell " + allocation.getCell() + ", rank " + allocation.getRank() + ", "
                + Payloads.sampleCount(allocation) + " samples"
                + allocation.getBlocksList().stream()
                        .map(block -> "; mcs " + block.getMcs()
                                + (block.hasLteMcs() ? ", lte_mcs " + block.getLteMcs() : "")
                                + (block.hasNrMcs()
                                        ? ", nr_mcs " + block.getNrMcs() + ", " + block.getSymbols() + " symbols"
                                        : "")
                                + ", " + block.getBits() + " bits, retransmission " + block.getRetransmission())
                        .collect(Collectors.joining());
    }

    private static String outcome(Outcome outcome) {
        return "block " + outcome.getBlock() + (outcome.getDecoded() ? " ACK" : " NACK");
    }

    private static String change(SchemeChange change) {
        return "scheme " + change.getScheme() + " from subframe " + change.getFirstReportSubframe();
    }

    private static String oneLine(MessageOrBuilder message) {
        return TextFormat.printer()
                .emittingSingleLine(true)
                .printToString(message)
                .strip();
    }

    private void printSubframe(CaptureReader.Frame frame, String sort, int drop, int subframe, List<String> lines) {
        if (choice.drops.test(drop) && choice.subframes.test(subframe) && (choice.ues.isEmpty() || !lines.isEmpty())) {
            print(frame, sort + " drop " + drop + " subframe " + subframe, lines);
        }
    }

    private void print(CaptureReader.Frame frame, String title, List<String> lines) {
        StringBuilder text = new StringBuilder(
                String.format(Locale.ROOT, "%.6f session %d %s", frame.timeS(), frame.session(), title));
        // Names and details come from peers, and must not steer a terminal or pass for lines of ours.
        lines.forEach(
                line -> text.append("\n  ").append(UNPRINTABLE.matcher(line).replaceAll(" ")));
        out.print(text.append('\n'));
    }
}
