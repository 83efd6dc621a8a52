package csiloop.record;

import com.fasterxml.jackson.databind.JsonNode;
import csiloop.settings.InputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.List;

/** The folder that one run writes to. */
public record ResultFolder(Path path) {
    private static final String SCENARIO = "scenario.yaml";
    private static final String SUMMARY = "summary.json";

    /** The summary comes first, so that a half-cleared folder never looks like a finished run. */
    private static final List<String> FILES = List.of(
            SUMMARY,
            SCENARIO,
            Tables.REPORTS,
            Tables.SUBFRAMES,
            UplinkRecorder.BLOCKS,
            UplinkRecorder.CODEWORDS,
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
                new ResultFolder(path).clear();
            }
            for (String file : FILES) {
                if (Files.exists(path.resolve(file))) {
                    throw new InputException(
                            path + " already holds " + file + "; choose another --out, or add --overwrite");
                }
            }
            Files.writeString(path.resolve(SCENARIO), scenarioYaml, StandardOpenOption.CREATE_NEW);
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

    /** Removes what a run writes, and nothing else. */
    private void clear() throws IOException {
        for (String file : FILES) {
            Files.deleteIfExists(path.resolve(file));
        }
    }

    public Path summaryFile() {
        return path.resolve(SUMMARY);
    }

    /** A reader sees either the whole summary or none. */
    void writeSummary(JsonNode summary) throws IOException {
        Path draft = path.resolve(SUMMARY + ".part");
        Files.writeString(draft, Json.pretty(summary));
        Files.move(draft, summaryFile(), StandardCopyOption.ATOMIC_MOVE);
    }
}
