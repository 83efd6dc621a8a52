package csiloop.record;

import com.fasterxml.jackson.databind.JsonNode;
import csiloop.settings.InputException;
import csiloop.settings.RunFailure;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The folder that one run writes to. */
public record ResultFolder(Path path) {
    public static final String REPORT = "report.html";

    private static final String SCENARIO = "scenario.yaml";
    private static final String SUMMARY = "summary.json";
    private static final String SUMMARY_DRAFT = SUMMARY + ".part";

    private static final Pattern PART = Pattern.compile("bs-\\d+");
    private static final Pattern CAPTURE = Pattern.compile("capture(-bs-\\d+)?\\.pcapng");
    /** The summary comes first, so that a half-cleared folder never looks like a finished run. */
    private static final List<String> FILES = List.of(
            SUMMARY,
            SUMMARY_DRAFT,
            REPORT,
            SCENARIO,
            Tables.REPORTS,
            Tables.SUBFRAMES,
            UplinkRecorder.BLOCKS,
            UplinkRecorder.CODEWORDS,
            Timings.LOG,
            ResultParts.TALLIES);

    /** Makes a new folder under {@code results/}, named by the time. */
    public static Path fresh() {
        String name = LocalDateTime.now(ZoneId.systemDefault()).format(DateTimeFormatter.ofPattern("yyyyMMdd-HHmmss"));
        Path parent = Path.of("results");
        try {
            Files.createDirectories(parent);
            for (int attempt = 1; ; attempt++) {
                Path path = parent.resolve(attempt == 1 ? name : name + "-" + attempt);
                if (path.toFile().mkdir()) {
                    return path;
                } else if (!Files.exists(path)) {
                    return Files.createDirectory(path);
                }
            }
        } catch (IOException e) {
            throw unwritable(parent, e);
        }
    }

    /** Takes the folder by writing the resolved scenario to it. Results already there are replaced only on request. */
    public static ResultFolder claim(Path path, String scenarioYaml, boolean overwrite) {
        try {
            Files.createDirectories(path);
            if (overwrite) {
                new ResultFolder(path).clearWithParts();
            }
            for (Path file : new ResultFolder(path).files()) {
                if (Files.exists(file)) {
                    throw new InputException(path + " already holds " + file.getFileName()
                            + "; choose another --out, or add --overwrite");
                }
            }
            writeWhole(Files.createFile(path.resolve(SCENARIO)), scenarioYaml);
            return new ResultFolder(path);
        } catch (IOException e) {
            throw unwritable(path, e);
        }
    }

    private static InputException unwritable(Path path, IOException cause) {
        return new InputException(
                "cannot write results to " + path + ": " + InputException.reason(cause) + "; choose another --out",
                cause);
    }

    /** Removes the folder, which must hold nothing but results. */
    public void delete() throws IOException {
        clear();
        Files.delete(path);
    }

    /**
     * A run with several BS hosts that did not complete leaves their parts. If a host of the next run died before it took
     * its folder, the old summary there would be joined with the new ones.
     */
    private void clearWithParts() throws IOException {
        Files.deleteIfExists(summaryFile());
        if (Files.exists(scenarioFile())) {
            for (Path part : named(PART)) {
                if (Files.isDirectory(part, LinkOption.NOFOLLOW_LINKS)) {
                    new ResultFolder(part).clear();
                }
            }
        }
        clear();
    }

    /** Removes what a run writes, and nothing else. */
    private void clear() throws IOException {
        for (Path file : files()) {
            Files.deleteIfExists(file);
        }
    }

    private List<Path> files() throws IOException {
        return Stream.concat(FILES.stream().map(path::resolve), captures().stream())
                .toList();
    }

    /** The captures that the folder holds, by name. */
    public List<Path> captures() throws IOException {
        return named(CAPTURE);
    }

    private List<Path> named(Pattern name) throws IOException {
        try (Stream<Path> all = Files.list(path)) {
            return all.filter(
                            file -> name.matcher(file.getFileName().toString()).matches())
                    .sorted()
                    .toList();
        }
    }

    public Path captureFile() {
        return path.resolve("capture.pcapng");
    }

    /** That of one of several BS hosts. */
    public Path captureFile(int host) {
        return path.resolve("capture-bs-" + host + ".pcapng");
    }

    public Path scenarioFile() {
        return path.resolve(SCENARIO);
    }

    public Path summaryFile() {
        return path.resolve(SUMMARY);
    }

    /** A reader sees either the old scenario or the new. */
    public void replaceScenario(String yaml) {
        try {
            Files.move(
                    Files.writeString(path.resolve(SCENARIO + ".part"), yaml),
                    scenarioFile(),
                    StandardCopyOption.ATOMIC_MOVE);
        } catch (IOException e) {
            throw new RunFailure("cannot write " + scenarioFile() + ": " + InputException.reason(e), e);
        }
    }

    /** A reader sees either the whole summary or none. */
    void writeSummary(JsonNode summary) throws IOException {
        Path draft = path.resolve(SUMMARY_DRAFT);
        writeWhole(draft, Json.pretty(summary));
        Files.move(draft, summaryFile(), StandardCopyOption.ATOMIC_MOVE);
    }

    /** Leaves no file if it fails, since the first half of a scenario is another valid scenario. */
    private static void writeWhole(Path file, String text) throws IOException {
        try {
            Files.writeString(file, text);
        } catch (IOException e) {
            Files.deleteIfExists(file);
            throw e;
        }
    }
}
