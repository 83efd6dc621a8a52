package csiloop.bs.record;

import com.fasterxml.jackson.databind.JsonNode;
import csiloop.air.UeRadio;
import csiloop.bs.results.ResultFolder;
import csiloop.bs.results.RowWriter;
import csiloop.math.Kernels;
import csiloop.node.Json;
import csiloop.node.RunFacts;
import csiloop.radio.Carrier;
import csiloop.settings.InputException;
import csiloop.settings.RunFailure;
import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.NamedCsvRecord;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Joins the results of several BS hosts, each with some of the cells, into those of the whole run. */
public final class ResultParts {
    private ResultParts() {}

    /**
     * Writes the whole's tables and summary, and returns the summary. The parts are removed if the run is complete. A host
     * that left no summary is left out, with its cells, and the run is degraded.
     */
    public static JsonNode merge(ResultFolder whole, int hosts, Carrier carrier, List<UeRadio> ues) {
        List<Path> parts = IntStream.range(0, hosts)
                .mapToObj(whole::part)
                .filter(part -> Files.exists(new ResultFolder(part).summaryFile()))
                .toList();
        if (parts.isEmpty()) {
            throw new RunFailure("no BS process left a summary");
        }
        List<JsonNode> summaries = parts.stream()
                .map(part -> Json.read(new ResultFolder(part).summaryFile()))
                .toList();
        RunFacts facts = facts(summaries, hosts, ues.size());
        whole.requireBegun(facts.reason());
        List<UeRadio> covered = ues.stream()
                .filter(ue -> facts.digests().containsKey(ue.cell()))
                .toList();
        try {
            Recorder recorder = new Recorder(whole, new Counts(), carrier, covered, 0, false, Kernels.scalar());
            for (Path part : parts) {
                recorder.absorb(Json.read(part.resolve(ResultFolder.TALLIES)));
            }
            for (String table : List.of(ResultFolder.REPORTS, ResultFolder.SUBFRAMES, ResultFolder.TRAFFIC_FILES)) {
                join(
                        parts.stream()
                                .map(part -> part.resolve(table))
                                .filter(Files::exists)
                                .toList(),
                        whole.path().resolve(table));
            }
            JsonNode summary = recorder.finish(facts, Optional.empty());
            for (Path part : facts.status() == RunFacts.Status.COMPLETE ? parts : List.<Path>of()) {
                new ResultFolder(part).delete();
            }
            return summary;
        } catch (IOException e) {
            throw new RunFailure("cannot write results to " + whole.path() + ": " + InputException.reason(e), e);
        }
    }

    private static RunFacts facts(List<JsonNode> summaries, int hosts, int ues) {
        boolean all = summaries.size() == hosts;
        RunFacts.Status status = all ? RunFacts.Status.COMPLETE : RunFacts.Status.DEGRADED;
        String reason = all ? "" : "a BS process left no results, so its cells are missing";
        SortedMap<Integer, String> digests = new TreeMap<>();
        List<RunFacts.Node> nodes = new ArrayList<>();
        int[] attachments = new int[ues];
        for (JsonNode summary : summaries) {
            RunFacts.Status own =
                    RunFacts.Status.valueOf(summary.path("status").asText().toUpperCase(Locale.ROOT));
            // Told to stop, one host ends first, and the others may see only that their UEs left.
            if (all && (status == RunFacts.Status.COMPLETE || own == RunFacts.Status.INTERRUPTED)) {
                status = own;
                reason = summary.path("reason").asText();
            }
            summary.path("cells")
                    .forEach(cell -> digests.put(
                            cell.path("id").asInt(), cell.path("digest").asText()));
            summary.path("ues")
                    .forEach(ue -> attachments[ue.path("id").asInt()] =
                            ue.path("attachments").asInt());
            for (JsonNode process : summary.path("processes")) {
                // Every BS host lists every UE host.
                if (process.path("role").asText().equals("bs") || summary.equals(summaries.get(0))) {
                    JsonNode cpu = process.path("cpu_s");
                    nodes.add(new RunFacts.Node(
                            process.path("role").asText(),
                            process.path("pid").asLong(),
                            cpu.isNumber() ? OptionalDouble.of(cpu.asDouble()) : OptionalDouble.empty()));
                }
            }
        }
        // Each host tells of the UE hosts that it has lost, which must not go unsaid behind another's reason.
        reason = Stream.concat(
                        Stream.of(reason),
                        summaries.stream().map(summary -> summary.path("reason").asText()))
                .filter(text -> !text.isEmpty())
                .distinct()
                .collect(Collectors.joining("; "));
        nodes.sort(Comparator.comparing(RunFacts.Node::role));
        double wallS = summaries.stream()
                .mapToDouble(summary -> summary.path("wall_s").asDouble())
                .max()
                .orElseThrow();
        return new RunFacts(
                status, reason, digests, summaries.get(0).path("kernels").asText(), wallS, nodes, attachments);
    }

    /** One table after another, under one header. */
    private static void join(List<Path> tables, Path joined) throws IOException {
        if (tables.isEmpty()) {
            return;
        }
        try (RowWriter out = new RowWriter(joined, header(tables.get(0)))) {
            for (Path table : tables) {
                try (CsvReader<NamedCsvRecord> rows = CsvReader.builder().ofNamedCsvRecord(table)) {
                    for (NamedCsvRecord row : rows) {
                        out.row(row.getFields().toArray());
                    }
                } catch (CsvParseException e) {
                    throw new IOException(table + " is no CSV table", e);
                }
            }
        }
    }

    private static String header(Path table) throws IOException {
        try (BufferedReader in = Files.newBufferedReader(table)) {
            return Objects.requireNonNullElse(in.readLine(), "");
        }
    }
}
