package csiloop.bs.record;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import csiloop.link.CqiTable;
import csiloop.math.Kernels;
import csiloop.node.Json;
import csiloop.report.UnpackedReport;
import csiloop.settings.Numerology;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The statistics of the reports measured in the span. */
final class FeedbackTally {
    private final Counts counts;
    private final Numerology numerology;
    private final Mean bits = new Mean();
    private final Mean payloadBits = new Mean();
    private final Mean part1Bits = new Mean();
    private final Mean part2Bits = new Mean();
    private final Mean pmiBits = new Mean();
    private final Mean rank = new Mean();
    private final Mean ageMs = new Mean();
    private final FitTally fit;
    private final long[] cqiCounts = new long[CqiTable.LEVELS + 1];

    FeedbackTally(Counts counts, Numerology numerology, Kernels kernels) {
        fit = new FitTally(kernels);
        this.numerology = numerology;
        this.counts = counts;
    }

    void report(ReportRecord entry, int ueAntennas) {
        countFate(entry, counts);
        UnpackedReport sent = entry.sent().report();
        bits.add(entry.bits().length() + (double) Float.SIZE * sent.fields().unquantised().length);
        payloadBits.add(sent.bits() + (double) Float.SIZE * sent.fields().unquantised().length);
        pmiBits.add(sent.pmiBits());
        if (entry.sent().scheme().orElseThrow().mode().uplinkChannel().isNr()) {
            part1Bits.add(sent.partBits(0));
            part2Bits.add(sent.partBits(1));
            counts.add(Count.LEVEL2_OMITTED, sent.omittedLevels() > 0 ? 1 : 0);
            counts.add(Count.LEVEL1_OMITTED, sent.omittedLevels() > 1 ? 1 : 0);
            countParts(entry);
        }
        entry.sent().csi().ifPresent(csi -> {
            rank.add(csi.rank());
            if (csi.cqiSubframe() == entry.measuredSubframe()) {
                for (int cqi : csi.cqi()) {
                    cqiCounts[cqi]++;
                }
            }
        });
        counts.add(
                Count.REPORTS_FORESEEN,
                entry.sent().scheme().orElseThrow().prediction().seesFuture() ? 1 : 0);
        entry.truth().ifPresent(truth -> fit.report(entry, truth, ueAntennas));
    }

    /** Each report that was rejected or corrupted counts once, for the first part that failed. */
    private void countParts(ReportRecord entry) {
        Fate fate = entry.fate();
        if (fate != Fate.REJECTED && fate != Fate.CORRUPTED) {
            return;
        }
        List<UnpackedReport.Field> part1 =
                entry.arrived().orElseThrow().reception().report().part(0);
        if (part1.equals(entry.sent().report().part(0))) {
            counts.add(fate == Fate.REJECTED ? Count.PART2_LOST : Count.PART2_WRONG, 1);
        } else {
            counts.add(part1.isEmpty() ? Count.PART1_LOST : Count.PART1_WRONG, 1);
        }
    }

    /** For a report of CSI or of codewords. */
    static void countFate(ReportRecord entry, Counts counts) {
        Fate fate = entry.fate();
        int flipped = entry.flippedBits();
        counts.add(Count.REPORTS_SENT, 1);
        counts.add(fate.count(), 1);
        counts.add(Count.REPORTS_OVERTAKEN, entry.overtaken() ? 1 : 0);
        counts.add(Count.REPORTS_CORRECTED, fate == Fate.DELIVERED && flipped > 0 ? 1 : 0);
        counts.add(Count.REPORTS_MISREAD, fate == Fate.CORRUPTED && flipped == 0 ? 1 : 0);
        counts.add(Count.FEEDBACK_BITS_FLIPPED, flipped);
        entry.arrived()
                .ifPresent(end ->
                        counts.add(Count.FEEDBACK_BITS_RECEIVED, end.bits().length()));
    }

    void age(int subframes) {
        ageMs.add(numerology.millis(subframes));
    }

    Mean ageMs() {
        return ageMs;
    }

    FitTally fit() {
        return fit;
    }

    ObjectNode state() {
        ObjectNode state = JsonNodeFactory.instance.objectNode();
        ArrayNode means = state.putArray("means");
        means().forEach(mean -> means.add(mean.state()));
        Arrays.stream(cqiCounts).forEach(state.putArray("cqi")::add);
        state.set("fit", fit.state());
        return state;
    }

    void absorb(JsonNode state) {
        for (int i = 0; i < means().size(); i++) {
            means().get(i).absorb(state.path("means").path(i));
        }
        fit.absorb(state.path("fit"));
        Arrays.setAll(
                cqiCounts, cqi -> cqiCounts[cqi] + state.path("cqi").path(cqi).asLong());
    }

    private List<Mean> means() {
        return List.of(bits, pmiBits, rank, ageMs, payloadBits, part1Bits, part2Bits);
    }

    /** Adds what {@link #countFate} counted to the JSON, and returns that. */
    static ObjectNode writeFates(Counts counts, ObjectNode json) {
        json.put("sent", counts.get(Count.REPORTS_SENT));
        for (Fate fate : Fate.values()) {
            json.put(fate.label(), counts.get(fate.count()));
        }
        return json.put("corrected", counts.get(Count.REPORTS_CORRECTED))
                .put("misread", counts.get(Count.REPORTS_MISREAD))
                .put("overtaken", counts.get(Count.REPORTS_OVERTAKEN))
                .put("bits_received", counts.get(Count.FEEDBACK_BITS_RECEIVED))
                .put("bits_flipped", counts.get(Count.FEEDBACK_BITS_FLIPPED));
    }

    void write(ObjectNode json, int ues) {
        writeFates(counts, json)
                .put("bits_per_report", Json.number(bits.mean()))
                .put("payload_bits_per_report", Json.number(payloadBits.mean()))
                .put("pmi_bits_per_report", Json.number(pmiBits.mean()))
                .put(
                        "bits_per_s",
                        Json.number(payloadBits.sum() / ues / numerology.seconds(counts.get(Count.SUBFRAMES))))
                .put("mean_rank", Json.number(rank.mean()))
                .put("median_cqi", medianCqi());
        if (part1Bits.count() > 0) {
            json.put("part1_bits_per_report", part1Bits.mean())
                    .put("part2_bits_per_report", part2Bits.mean())
                    .put("part1_lost", counts.get(Count.PART1_LOST))
                    .put("part1_wrong", counts.get(Count.PART1_WRONG))
                    .put("part2_lost", counts.get(Count.PART2_LOST))
                    .put("part2_wrong", counts.get(Count.PART2_WRONG))
                    .put("level2_omitted", counts.get(Count.LEVEL2_OMITTED))
                    .put("level1_omitted", counts.get(Count.LEVEL1_OMITTED));
        }
        json.putObject("age_ms")
                .put("min", Json.number(ageMs.min()))
                .put("mean", Json.number(ageMs.mean()))
                .put("max", Json.number(ageMs.max()));
        fit.write(json);
        json.put("foreseen", counts.get(Count.REPORTS_FORESEEN))
                .put("unpredicted", counts.get(Count.REPORTS_UNPREDICTED));
        if (counts.get(Count.REPORTS_RELAYED) > 0) {
            json.put("relayed", counts.get(Count.REPORTS_RELAYED));
        }
    }

    private @Nullable Integer medianCqi() {
        long total = Arrays.stream(cqiCounts).sum();
        long seen = 0;
        for (int cqi = 0; cqi < cqiCounts.length && total > 0; cqi++) {
            seen += cqiCounts[cqi];
            if (2 * seen >= total) {
                return cqi;
            }
        }
        return null;
    }
}
