package csiloop.lab.relay;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import csiloop.bs.results.ResultFolder;
import csiloop.bs.results.RowWriter;
import csiloop.bs.results.WholeFiles;
import csiloop.coding.Bits;
import csiloop.node.Json;
import csiloop.node.Product;
import csiloop.report.PackedReport;
import csiloop.settings.InputException;
import csiloop.settings.Names;
import csiloop.settings.Numerology;
import csiloop.settings.Unit;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.DoubleSummaryStatistics;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/** The relay's folder: a row for each report, and at the end the settings and the totals. */
final class RelayRecord implements Closeable {
    private static final String TABLE = "relay.csv";
    private static final String SUMMARY = "relay.json";

    private enum Outcome {
        INTACT,
        FLIPPED,
        LOST,
        IN_FLIGHT
    }

    private final Path folder;
    private final RowWriter rows;
    private final ObjectNode json = JsonNodeFactory.instance.objectNode().put("version", Product.version());
    private final Map<Outcome, Long> outcomes = new EnumMap<>(Outcome.class);
    private final DoubleSummaryStatistics delaysMs = new DoubleSummaryStatistics();
    private long passedBits;
    private long flippedBits;

    /** Hold the folder's lock. Only a relay's own earlier files are ever replaced. */
    RelayRecord(Path folder, boolean overwrite) throws IOException {
        this.folder = folder;
        ResultFolder results = new ResultFolder(folder);
        List<Path> own = List.of(folder.resolve(SUMMARY), results.captureFile(), folder.resolve(TABLE));
        for (Path file : results.results()) {
            if (!own.contains(file) || !Files.exists(folder.resolve(TABLE))) {
                throw new InputException(folder + " holds the results of a run; choose another --out");
            }
        }
        for (Path file : own) {
            if (!overwrite && Files.exists(file, LinkOption.NOFOLLOW_LINKS)) {
                throw new InputException(
                        folder + " already holds " + file.getFileName() + "; choose another --out, or add --overwrite");
            }
            Files.deleteIfExists(file);
        }
        rows = new RowWriter(
                folder.resolve(TABLE),
                "session,drop,ue,kind,measured_subframe,fate,delay_subframes,bits,bits_flipped,sent,passed");
    }

    void describe(RelaySettings settings) {
        json.put("seed", settings.seed());
        settings.resolved().forEach(json.putObject("feedback")::put);
    }

    void add(int session, Passage passage, boolean inFlight, Numerology numerology) throws IOException {
        Bits sent = PackedReport.of(passage.sent()).bits();
        Optional<Bits> passed = passage.passed()
                .filter(unused -> !inFlight)
                .map(report -> PackedReport.of(report).bits());
        int flipped = passed.map(sent::distance).orElse(0);
        Outcome outcome = inFlight
                ? Outcome.IN_FLIGHT
                : passed.isEmpty() ? Outcome.LOST : flipped > 0 ? Outcome.FLIPPED : Outcome.INTACT;
        outcomes.merge(outcome, 1L, Long::sum);
        if (passed.isPresent()) {
            passedBits += sent.length();
            flippedBits += flipped;
            delaysMs.accept(numerology.millis(passage.lateSubframes()));
        }
        rows.row(
                session,
                passage.drop(),
                passage.sent().getUe(),
                passage.codewords() ? "codewords" : "csi",
                passage.sent().getMeasuredSubframe(),
                Names.key(outcome.name()),
                outcome == Outcome.LOST ? "" : passage.lateSubframes(),
                sent.length(),
                passed.isPresent() ? flipped : "",
                text(sent),
                passed.map(RelayRecord::text).orElse(""));
    }

    /** The totals, for people to read. */
    String summary() {
        String lines = "Reports    " + sent() + " sent: " + count(Outcome.INTACT) + " intact, "
                + count(Outcome.FLIPPED) + " with flipped bits, " + count(Outcome.LOST) + " lost, "
                + count(Outcome.IN_FLIGHT) + " in flight\n";
        if (delaysMs.getCount() > 0) {
            lines += "Bits       " + flippedBits + " flipped of " + passedBits + " passed on\n"
                    + "Delay      " + Unit.NONE.format(delaysMs.getMin()) + " to " + Unit.NONE.format(delaysMs.getMax())
                    + String.format(Locale.ROOT, " ms, mean %.1f", delaysMs.getAverage())
                    + ", to which the BS adds its own\n";
        }
        return lines + "Results    " + folder + "\n";
    }

    @Override
    public void close() throws IOException {
        rows.close();
        json.put("sent", sent());
        for (Outcome outcome : Outcome.values()) {
            json.put(Names.key(outcome.name()), count(outcome));
        }
        json.put("bits_passed", passedBits).put("bits_flipped", flippedBits);
        if (delaysMs.getCount() > 0) {
            json.putObject("delay_ms")
                    .put("min", delaysMs.getMin())
                    .put("mean", delaysMs.getAverage())
                    .put("max", delaysMs.getMax());
        }
        WholeFiles.replace(folder.resolve(SUMMARY), folder.resolve(SUMMARY + ".part"), Json.pretty(json));
    }

    private long sent() {
        return outcomes.values().stream().mapToLong(Long::longValue).sum();
    }

    private long count(Outcome outcome) {
        return outcomes.getOrDefault(outcome, 0L);
    }

    /** The prefix keeps a spreadsheet from taking the bits for a decimal number. */
    private static String text(Bits bits) {
        return "0b" + bits;
    }
}
