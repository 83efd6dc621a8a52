package csiloop.lab.sweep;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import csiloop.record.Json;
import csiloop.record.ResultFolder;
import csiloop.settings.InputException;
import csiloop.settings.RunFailure;
import csiloop.settings.TextFiles;
import csiloop.wire.Secret;
import csiloop.wire.SessionEnd;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.slf4j.LoggerFactory;

/**
 * The runs of a campaign, each in {@code runs/ID}. A run gets that name only once it is complete, so any number of processes
 * may work here at once, and any may be killed.
 */
public record RunStore(Path folder) {
    private static final String RUNS = "runs";
    private static final Pattern OURS = Pattern.compile("[0-9a-f]{16}-\\d+(\\.part\\d+|\\.failed)?");
    private static final List<String> MANIFESTS = List.of("sweep.json", "explain.json");
    private static final List<String> PRODUCTS =
            List.of("sweep.csv", "means.csv", "throughput.svg", "explain.csv", "explain.svg", "report.html");

    /** Refuses a folder whose results would be lost: anything but this campaign, or a part of it. */
    void claim(String manifestName, ObjectNode manifest, List<String> runIds, boolean overwrite) {
        try {
            Files.createDirectories(folder);
            if (Files.exists(new ResultFolder(folder).scenarioFile())) {
                throw new InputException(folder + " holds a single run or its scenario; choose another --out");
            }
            Path file = folder.resolve(manifestName);
            Set<String> wanted = Set.copyOf(runIds);
            List<Path> earlier = Stream.concat(PRODUCTS.stream(), MANIFESTS.stream())
                    .map(folder::resolve)
                    .filter(Files::exists)
                    .toList();
            boolean resumes = !overwrite
                    && earlier.contains(file)
                    && Json.read(file)
                            .path(RUNS)
                            .valueStream()
                            .map(JsonNode::asText)
                            .allMatch(wanted::contains);
            if (overwrite) {
                removeRuns(name -> true);
                for (Path each : earlier) {
                    Files.delete(each);
                }
            } else if (!resumes && !earlier.isEmpty()) {
                throw new InputException(
                        folder + " holds other results, which this command would leave out. To resume, give the same"
                                + " settings, and at least the same values and seeds; else choose another --out, or add --overwrite");
            }
            Files.createDirectories(folder.resolve(RUNS));
            ObjectNode whole = manifest.deepCopy();
            runIds.forEach(whole.putArray(RUNS)::add);
            write(manifestName, Json.pretty(whole));
        } catch (IOException e) {
            throw InputException.cannot("write", folder, e);
        }
    }

    /** Whole or not at all. The draft's name is random, since processes in different containers can have one id. */
    public Path write(String name, String text) {
        Path file = folder.resolve(name);
        try {
            return Files.move(Files.writeString(draft(file), text), file, StandardCopyOption.ATOMIC_MOVE);
        } catch (IOException e) {
            throw new RunFailure("cannot write " + file + ": " + InputException.reason(e), e);
        }
    }

    boolean has(String id) {
        return Files.exists(run(id).summaryFile());
    }

    Optional<JsonNode> summary(String id) {
        return has(id) ? Optional.of(Json.read(run(id).summaryFile())) : Optional.empty();
    }

    Optional<String> failure(String id) {
        Path file = folder.resolve(failed(id));
        return !has(id) && Files.exists(file)
                ? Optional.of(TextFiles.read(file, 1 << 16).strip())
                : Optional.empty();
    }

    /** A folder of its own for one attempt. */
    ResultFolder begin(String id, String yaml) throws IOException {
        Files.deleteIfExists(folder.resolve(failed(id)));
        return ResultFolder.claim(draft(run(id).path()), yaml, false);
    }

    void keep(String id, ResultFolder attempt) throws IOException {
        try {
            Files.move(attempt.path(), run(id).path(), StandardCopyOption.ATOMIC_MOVE);
        } catch (IOException e) {
            if (!has(id)) {
                throw e;
            }
        }
    }

    void fail(String id, String why) {
        write(failed(id), SessionEnd.printable(why) + "\n");
    }

    /** What killed attempts left. Call it when every run is complete. */
    void tidy() {
        try {
            removeRuns(name -> name.contains("."));
        } catch (IOException e) {
            LoggerFactory.getLogger(RunStore.class).debug("another process may still be using them", e);
        }
    }

    private void removeRuns(Predicate<String> chosen) throws IOException {
        if (!Files.isDirectory(folder.resolve(RUNS))) {
            return;
        }
        try (Stream<Path> all = Files.list(folder.resolve(RUNS))) {
            for (Path path : all.filter(each -> OURS.asMatchPredicate()
                            .and(chosen)
                            .test(each.getFileName().toString()))
                    .toList()) {
                if (Files.isDirectory(path)) {
                    new ResultFolder(path).delete();
                } else {
                    Files.delete(path);
                }
            }
        }
    }

    private ResultFolder run(String id) {
        return new ResultFolder(folder.resolve(RUNS).resolve(id));
    }

    private static String failed(String id) {
        return RUNS + "/" + id + ".failed";
    }

    private static Path draft(Path path) {
        return path.resolveSibling(path.getFileName() + ".part"
                + Long.toUnsignedString(Secret.fresh().asReadOnlyByteBuffer().getLong()));
    }
}
