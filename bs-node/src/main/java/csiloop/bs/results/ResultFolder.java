package csiloop.bs.results;

import com.fasterxml.jackson.databind.JsonNode;
import csiloop.node.Inputs;
import csiloop.node.Json;
import csiloop.settings.InputException;
import csiloop.settings.RunFailure;
import java.io.IOException;
import java.nio.file.DirectoryNotEmptyException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The folder that one run writes to. A run that is to replace results starts in a draft folder among them, and its files take
 * their place only when it {@linkplain #begin begins}. Files that are open move along.
 */
public final class ResultFolder {
    public static final String TRAFFIC_FILES = "files.csv";
    public static final String REPORTS = "reports.csv";
    public static final String SUBFRAMES = "subframes.csv";
    public static final String UPLINK_BLOCKS = "uplink.csv";
    public static final String CODEWORDS = "codewords.csv";
    public static final String LATENCY_LOG = "latency.hlog";

    /** What a host with only some of the cells leaves beside its summary: the sums behind its figures. */
    public static final String TALLIES = "tallies.json";

    public static final String REPORT = "report.html";

    /** What marks the folder of a sweep, and that of an explanation. */
    public static final List<String> CAMPAIGNS = List.of("sweep.json", "explain.json");

    private static final String SCENARIO = "scenario.yaml";
    private static final String INPUTS = "inputs.json";
    private static final String SUMMARY = "summary.json";
    private static final String DRAFT = ".part";

    private static final String SUBFOLDER = "bs-\\d+|next-\\d+\\.part";
    private static final String CAPTURE = "capture(-bs-\\d+)?\\.pcapng";
    /** The summary comes first, so that a half-cleared folder never looks like a finished run. */
    private static final List<String> FILES = List.of(
            SUMMARY,
            SUMMARY + DRAFT,
            REPORT,
            SCENARIO,
            SCENARIO + DRAFT,
            INPUTS,
            INPUTS + DRAFT,
            REPORTS,
            SUBFRAMES,
            TRAFFIC_FILES,
            UPLINK_BLOCKS,
            CODEWORDS,
            LATENCY_LOG,
            TALLIES);

    private final Path home;

    /** Where the run starts: the draft, or else its home. */
    private final Path start;

    private volatile Path path;

    public ResultFolder(Path path) {
        this(path, path);
    }

    private ResultFolder(Path home, Path start) {
        this.home = home;
        this.start = start;
        path = start;
    }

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

    /** Refuses a folder where a run would replace results unasked, or one of the files that it reads. */
    public static void check(Path path, boolean overwrite, List<Path> read) {
        if (CAMPAIGNS.stream().map(path::resolve).anyMatch(Files::exists)) {
            throw new InputException(path + " holds a sweep or an explanation; choose another --out");
        }
        try {
            ResultFolder folder = new ResultFolder(path);
            List<Path> results = folder.results();
            Inputs.spare(read, results);
            if (!overwrite && !results.isEmpty()) {
                throw new InputException(path + " already holds " + path.relativize(results.get(0))
                        + "; choose another --out, or add --overwrite");
            }
            for (Path part : folder.subfolders()) {
                // A BS that was started by hand may be at work there.
                FolderLock.own(part).close();
            }
        } catch (IOException e) {
            throw unwritable(path, e);
        }
    }

    /** Takes the folder by writing the resolved scenario. If others can know the folder, hold its {@link FolderLock}. */
    public static ResultFolder claim(Path path, String scenarioYaml, boolean overwrite) {
        try {
            ResultFolder folder = new ResultFolder(Files.createDirectories(path));
            check(path, overwrite, List.of());
            if (overwrite && !(folder.results().isEmpty() && folder.subfolders().isEmpty())) {
                int free = 0;
                while (Files.exists(path.resolve("next-" + free + DRAFT), LinkOption.NOFOLLOW_LINKS)) {
                    free++;
                }
                folder = new ResultFolder(path, Files.createDirectory(path.resolve("next-" + free + DRAFT)));
            }
            folder.write(SCENARIO, scenarioYaml);
            return folder;
        } catch (IOException e) {
            throw unwritable(path, e);
        }
    }

    static InputException unwritable(Path path, IOException cause) {
        return new InputException(
                "cannot write results to " + path + ": " + InputException.reason(cause) + "; choose another --out",
                cause);
    }

    /** Where the run's files are at this moment. */
    public Path path() {
        return path;
    }

    /** Call it when the run is under way. Any earlier results go. */
    public void begin() {
        if (!path.equals(home)) {
            path = FolderLock.inTurn(home, () -> {
                try {
                    new ResultFolder(home).clear(start);
                    moveFiles(start, home);
                    deleteIfEmpty(start);
                    return home;
                } catch (IOException e) {
                    throw cannotWrite(home, e);
                }
            });
        }
    }

    /** Fails if a run that was to replace results has ended before it began. */
    public void requireBegun(String why) {
        if (!path.equals(home)) {
            throw new RunFailure("the run did not begin (" + why + "), so " + home + " keeps its earlier results");
        }
    }

    /** Call it when the run is over. It removes the draft, after moving any parts of a run that began to their final place. */
    public void settle() {
        if (start.equals(home) || !Files.exists(start)) {
            return;
        }
        try {
            ResultFolder draft = new ResultFolder(start);
            if (path.equals(home)) {
                for (Path part : draft.subfolders()) {
                    moveFiles(part, Files.createDirectories(home.resolve(part.getFileName())));
                }
            }
            draft.delete();
        } catch (IOException e) {
            throw cannotWrite(home, e);
        }
    }

    /** Where one of several BS hosts writes. Their processes know this path, so it stays when the run begins. */
    public Path part(int host) {
        return start.resolve("bs-" + host);
    }

    /** Removes what a run writes, and the folder too unless it holds something else. */
    public void delete() throws IOException {
        if (Files.isDirectory(path)) {
            clear(path);
            Files.deleteIfExists(path.resolve(LockFile.NAME));
            deleteIfEmpty(path);
        }
    }

    public static void deleteIfEmpty(Path folder) throws IOException {
        try {
            if (Files.isDirectory(folder, LinkOption.NOFOLLOW_LINKS)) {
                Files.deleteIfExists(folder);
            }
        } catch (DirectoryNotEmptyException holdsMore) {
            return;
        }
    }

    private void clear(Path spared) throws IOException {
        for (Path file : files()) {
            Files.deleteIfExists(file);
        }
        for (Path subfolder : subfolders()) {
            if (!subfolder.equals(spared)) {
                new ResultFolder(subfolder).delete();
            }
        }
    }

    /** The summary goes last, since it vouches for the rest. */
    public static void moveFiles(Path from, Path to) throws IOException {
        List<Path> files = new ResultFolder(from).files();
        for (int i = files.size() - 1; i >= 0; i--) {
            Files.move(files.get(i), to.resolve(files.get(i).getFileName()));
        }
    }

    /** The files here that a run writes, and those of its parts. */
    public List<Path> results() throws IOException {
        List<Path> results = new ArrayList<>(files());
        for (Path subfolder : subfolders()) {
            results.addAll(new ResultFolder(subfolder).results());
        }
        return results;
    }

    private List<Path> files() throws IOException {
        return Stream.concat(FILES.stream().map(path::resolve), captures().stream())
                .filter(file -> Files.exists(file, LinkOption.NOFOLLOW_LINKS))
                .toList();
    }

    private List<Path> subfolders() throws IOException {
        return named(path, SUBFOLDER).stream()
                .filter(folder -> Files.isDirectory(folder, LinkOption.NOFOLLOW_LINKS))
                .toList();
    }

    /** The captures that the folder holds, by name. */
    public List<Path> captures() throws IOException {
        return named(path, CAPTURE);
    }

    /** The entries of a folder whose names match this regular expression, by name. */
    public static List<Path> named(Path folder, String regex) throws IOException {
        Predicate<String> matches = Pattern.compile(regex).asMatchPredicate();
        try (Stream<Path> all = Files.list(folder)) {
            return all.filter(file -> matches.test(file.getFileName().toString()))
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

    /** Nothing if there is none, or only an empty or a cut one. */
    public Optional<JsonNode> summary() {
        return Json.readIfWhole(summaryFile());
    }

    /** What {@link #writeInputs} has recorded, if anything. */
    public Optional<JsonNode> inputs() {
        return Json.readIfWhole(path.resolve(INPUTS));
    }

    /** A reader sees either the old scenario or the new. */
    public void replaceScenario(String yaml) {
        try {
            write(SCENARIO, yaml);
        } catch (IOException e) {
            throw cannotWrite(scenarioFile(), e);
        }
    }

    public void writeInputs(JsonNode inputs) {
        try {
            write(INPUTS, Json.pretty(inputs));
        } catch (IOException e) {
            throw unwritable(home, e);
        }
    }

    /** Even after a power cut, a reader sees the whole summary beside whole tables, or no summary. */
    public void writeSummary(JsonNode summary) throws IOException {
        for (Path file : files()) {
            WholeFiles.force(file);
        }
        write(SUMMARY, Json.pretty(summary));
    }

    private void write(String name, String text) throws IOException {
        WholeFiles.replace(path.resolve(name), path.resolve(name + DRAFT), text);
    }

    private static RunFailure cannotWrite(Path place, IOException cause) {
        return new RunFailure("cannot write " + place + ": " + InputException.reason(cause), cause);
    }
}
