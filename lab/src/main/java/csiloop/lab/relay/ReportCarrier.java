package csiloop.lab.relay;

import com.google.protobuf.ByteString;
import csiloop.bs.air.FeedbackLink;
import csiloop.math.RandomKey;
import csiloop.report.FieldKind;
import csiloop.report.FieldLayout;
import csiloop.report.PackedReport;
import csiloop.settings.Numerology;
import csiloop.v1.Configuration;
import csiloop.v1.CsiReport;
import csiloop.v1.UeConfiguration;
import csiloop.v1.Uplink;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** Takes the reports out of one session's Uplinks, and puts back those that are due. It has no socket or clock. */
final class ReportCarrier {
    /** An Uplink as the BS gets it, and the reports that have been lost or passed on with it. */
    record Carried(Uplink uplink, List<Passage> ended) {}

    private record Way(int ue, boolean codewords) {}

    private final RelaySettings settings;
    private final boolean takesNotes;
    private final Set<Integer> ues;
    private final Map<Way, FeedbackLink> links = new HashMap<>();

    /** By the subframe in which they are due, and then oldest first. */
    private final SortedMap<Integer, List<Passage>> held = new TreeMap<>();

    ReportCarrier(RelaySettings settings, Configuration told) {
        this.settings = settings;
        takesNotes = told.getSession().getTakesLateReports();
        ues = told.getUesList().stream().map(UeConfiguration::getUe).collect(Collectors.toSet());
    }

    /** Call it for each Uplink in order, and {@link #endDrop} before each one of subframe 0. */
    Carried carry(Uplink uplink) {
        settings.splitter().ifPresent(splitter -> splitter.follow(uplink));
        Uplink.Builder onward = uplink.toBuilder().clearReports().clearCodewords();
        List<Passage> ended = new ArrayList<>();
        for (boolean codewords : List.of(false, true)) {
            for (CsiReport report : codewords ? uplink.getCodewordsList() : uplink.getReportsList()) {
                if (!ues.contains(report.getUe()) || !PackedReport.wellFormed(report)) {
                    // It is for the BS to refuse this one.
                    add(onward, codewords, report);
                    continue;
                }
                Passage passage = decide(uplink, codewords, report);
                passage.note().filter(note -> takesNotes).ifPresent(onward::addRelayNotes);
                if (passage.passed().isEmpty()) {
                    ended.add(passage);
                } else {
                    held.computeIfAbsent(passage.dueSubframe(), unused -> new ArrayList<>())
                            .add(passage);
                }
            }
        }
        for (Passage passage : Objects.requireNonNullElse(held.remove(uplink.getSubframe()), List.<Passage>of())) {
            add(onward, passage.codewords(), passage.passed().orElseThrow());
            ended.add(passage);
        }
        return new Carried(onward.build(), ended);
    }

    /** Forgets all state, and returns the reports that were still held. */
    List<Passage> endDrop() {
        List<Passage> left = held.values().stream().flatMap(List::stream).toList();
        held.clear();
        links.clear();
        return left;
    }

    private Passage decide(Uplink uplink, boolean codewords, CsiReport report) {
        int ue = report.getUe();
        int measured = report.getMeasuredSubframe();
        RandomKey key = settings.key(uplink.getDrop());
        // The wait for an uplink slot is the BS's to add, so the link gets no TDD pattern.
        FeedbackLink link = links.computeIfAbsent(
                new Way(ue, codewords),
                way -> codewords ? FeedbackLink.forCodewords(ue, key) : new FeedbackLink(ue, key, Numerology.LTE));
        PackedReport packed = PackedReport.of(report);
        FieldLayout layout = new FieldLayout();
        if (codewords) {
            layout.add("codewords", FieldKind.CODEWORD, 0, report.getBitCount(), 0);
        } else if (settings.splitter().isPresent()) {
            layout = settings.splitter().get().read(report).runs();
        }
        Optional<FeedbackLink.Arrival> arrival = link.carry(measured, packed, layout, settings.impairments());
        return new Passage(
                uplink.getDrop(),
                uplink.getSubframe(),
                codewords,
                report,
                arrival.map(end -> end.report().bits())
                        .map(bits -> bits.equals(packed.bits())
                                ? report
                                : report.toBuilder()
                                        .setBits(ByteString.copyFrom(bits.toBytes()))
                                        .build()),
                arrival.map(end -> end.subframe() - measured).orElse(0));
    }

    private static void add(Uplink.Builder uplink, boolean codewords, CsiReport report) {
        if (codewords) {
            uplink.addCodewords(report);
        } else {
            uplink.addReports(report);
        }
    }
}
