package csiloop.lab.sweep;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import csiloop.bs.results.FolderLock;
import csiloop.bs.results.ResultFolder;
import csiloop.bs.results.WholeFiles;
import csiloop.node.Inputs;
import csiloop.node.Json;
import csiloop.node.RunFacts;
import csiloop.settings.InputException;
import csiloop.settings.RunFailure;
import csiloop.settings.TextFiles;
import csiloop.wire.Secret;
import csiloop.wire.SessionEnd;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.slf4j.LoggerFactory;

/**
 * The runs of a campaign, each in {@code runs/ID}. A run gets that name only once it is complete, so the shards of a sweep may
 * work here at once, and any may be killed. The folder is locked against all other commands until this is closed.
 */
public final class RunStore implements AutoCloseable {
    static final String SLURM = "slurm";

    private static final String SHARDS = "shards";
    private static final String RUNS = "runs";
    private static final String INPUTS = "inputs";
    private static final String ID = "[0-9a-f]{16}-\\d+";
    private static final String DRAFT = "\\.part\\d+";
    private static final String LEFT_OVER = ID + "(" + DRAFT + "|\\.failed(" + DRAFT + ")?)";
    private static final List<String> PRODUCTS =
            List.of("sweep.csv", "means.csv", "throughput.svg", "explain.csv", "explain.svg", ResultFolder.REPORT);

    private final Path folder;
    private final FolderLock lock;

    /** A cache, so that a summary is parsed once, however often it is asked for. */
    private final Set<String> knownComplete = ConcurrentHashMap.newKeySet();

    /** The manifest of a campaign that has yet to take the place of an earlier one. */
    private Optional<Manifest> waiting = Optional.empty();

    /** The description of a campaign, which its folder keeps in the file of this name. */
    record Manifest(String name, ObjectNode plan, List<String> runIds, Inputs inputs) {
        String text() {
            ObjectNode whole = plan.deepCopy();
            whole.set(INPUTS, inputs.toJson());
            runIds.forEach(whole.putArray(RUNS)::add);
            return Json.pretty(whole);
        }

        /** What is not as on record, in words. Nothing if the record does not show it. */
        Optional<String> differenceFrom(JsonNode recorded) {
            return inputs.differenceFrom(recorded.path(INPUTS))
                    .or(() -> recorded.path(Grid.CURVES).properties().stream()
                            .filter(curve -> !curve.getValue()
                                    .equals(plan.path(Grid.CURVES).path(curve.getKey())))
                            .map(curve ->
                                    "curve " + curve.getKey() + " is missing, or had other settings or another command")
                            .findFirst());
        }
    }

    RunStore(Path folder, boolean shard) {
        this.folder = folder;
        lock = shard ? FolderLock.join(folder, SHARDS) : FolderLock.own(folder);
    }

    public Path folder() {
        return folder;
    }

    /** Lets the shards that this command starts work here. */
    void admitShards() {
        lock.admit(SHARDS);
    }

    @Override
    public void close() {
        lock.close();
    }

    /**
     * Refuses a folder whose results would be lost unasked: anything but this campaign, or a part of it. Results that are to be
     * overwritten stay until {@link #replace}.
     */
    void claim(Manifest manifest, List<Path> read, boolean overwrite) {
        waiting = FolderLock.inTurn(folder, () -> {
            try {
                if (Files.exists(new ResultFolder(folder).scenarioFile())) {
                    throw new InputException(folder + " holds a single run or its scenario; choose another --out");
                }
                List<Path> replaced = new ArrayList<>(products());
                for (Path run : overwrite ? runs(ID + "|" + LEFT_OVER) : List.<Path>of()) {
                    replaced.addAll(Files.isDirectory(run) ? new ResultFolder(run).results() : List.of(run));
                }
                Inputs.spare(read, replaced);
                if (!replaced.isEmpty()) {
                    if (overwrite) {
                        return Optional.of(manifest);
                    }
                    checkResumes(manifest);
                }
                adopt(manifest);
                return Optional.empty();
            } catch (IOException e) {
                throw InputException.cannot("write", folder, e);
            }
        });
    }

    /** A run that has only failed is no result, so a mistyped command can be put right in the same folder. */
    private void checkResumes(Manifest manifest) throws IOException {
        Path file = folder.resolve(manifest.name);
        Optional<JsonNode> recorded = Json.readIfWhole(file);
        List<String> earlier = recorded.isPresent()
                ? recorded.get().path(RUNS).valueStream().map(JsonNode::asText).toList()
                : runs(ID).stream().map(run -> run.getFileName().toString()).toList();
        Set<String> wanted = Set.copyOf(manifest.runIds);
        if (!Files.exists(file)
                || earlier.isEmpty()
                || !earlier.stream()
                        .allMatch(id -> wanted.contains(id) || failure(id).isPresent())) {
            throw new InputException(folder + " holds other results, which this command would leave out"
                    + recorded.flatMap(json -> manifest.differenceFrom(json))
                            .map(why -> ": " + why)
                            .orElse("")
                    + ". To resume, give the same settings and inputs, and at least the same values and seeds;"
                    + " else choose another --out, or add --overwrite");
        }
    }

    /** Whether earlier results wait to be replaced. Until they are, nothing here belongs to this campaign. */
    boolean replaces() {
        return waiting.isPresent();
    }

    /** Discards the earlier results. Call it when the campaign is known to run. */
    void replace() {
        waiting = FolderLock.inTurn(folder, () -> {
            try {
                remove(products());
                remove(runs(ID + "|" + LEFT_OVER));
                knownComplete.clear();
                adopt(waiting.orElseThrow());
                ResultFolder.deleteIfEmpty(folder.resolve(SLURM));
                return Optional.empty();
            } catch (IOException e) {
                throw InputException.cannot("write", folder, e);
            }
        });
    }

    private void adopt(Manifest manifest) throws IOException {
        Files.createDirectories(folder.resolve(RUNS));
        write(manifest.name, manifest.text());
    }

    /** What a campaign has written beside its runs. */
    private List<Path> products() throws IOException {
        List<Path> files = new ArrayList<>();
        for (String name : Stream.concat(PRODUCTS.stream(), ResultFolder.CAMPAIGNS.stream())
                .toList()) {
            files.addAll(named(folder, Pattern.quote(name)));
        }
        if (SlurmRunner.isOurs(folder.resolve(SlurmRunner.SCRIPT))) {
            files.add(folder.resolve(SlurmRunner.SCRIPT));
            files.addAll(named(folder.resolve(SLURM), "\\d+_\\d+\\.log"));
        }
        return files;
    }

    /** Writes the whole file or none of it. */
    public Path write(String name, String text) {
        Path file = folder.resolve(name);
        try {
            return WholeFiles.replace(file, draft(file), text);
        } catch (IOException e) {
            throw new RunFailure("cannot write " + file + ": " + InputException.reason(e), e);
        }
    }

    boolean has(String id) {
        return knownComplete.contains(id) || summary(id).isPresent();
    }

    /** Nothing for a run whose summary a power cut has left empty or cut short, which is then run again. */
    Optional<JsonNode> summary(String id) {
        Optional<JsonNode> summary = run(id).summary().filter(RunFacts::isComplete);
        summary.ifPresent(whole -> knownComplete.add(id));
        return summary;
    }

    Optional<String> failure(String id) {
        Path file = folder.resolve(failed(id));
        return file.toFile().length() > 1 && !has(id)
                ? Optional.of(TextFiles.read(file, 1 << 16).strip())
                : Optional.empty();
    }

    /** A folder of its own for one attempt. */
    ResultFolder begin(String id, String yaml, Inputs inputs) throws IOException {
        Files.deleteIfExists(folder.resolve(failed(id)));
        ResultFolder attempt = ResultFolder.claim(draft(run(id).path()), yaml, false);
        attempt.writeInputs(inputs.toJson());
        return attempt;
    }

    void keep(String id, ResultFolder attempt) throws IOException {
        Path place = run(id).path();
        try {
            if (!Files.exists(place)) {
                Files.move(attempt.path(), place, StandardCopyOption.ATOMIC_MOVE);
            } else if (!has(id)) {
                run(id).delete();
                ResultFolder.moveFiles(attempt.path(), Files.createDirectories(place));
            }
        } catch (IOException e) {
            if (!has(id)) {
                throw e;
            }
        }
    }

    void fail(String id, String why) {
        write(failed(id), SessionEnd.printable(why) + "\n");
    }

    /** Removes what killed and failed attempts left. Call it when every run is complete. */
    void tidy() {
        try {
            remove(runs(LEFT_OVER));
        } catch (IOException e) {
            LoggerFactory.getLogger(RunStore.class).debug("another process may still be using them", e);
        }
    }

    private List<Path> runs(String name) throws IOException {
        return named(folder.resolve(RUNS), name);
    }

    private static List<Path> named(Path parent, String name) throws IOException {
        return Files.isDirectory(parent) ? ResultFolder.named(parent, name) : List.of();
    }

    private static void remove(List<Path> paths) throws IOException {
        for (Path path : paths) {
            if (Files.isDirectory(path, LinkOption.NOFOLLOW_LINKS)) {
                new ResultFolder(path).delete();
            } else {
                Files.delete(path);
            }
        }
    }

    private ResultFolder run(String id) {
        return new ResultFolder(folder.resolve(RUNS).resolve(id));
    }

    private static String failed(String id) {
        return RUNS + "/" + id + ".failed";
    }

    /** Its name is random, since processes in different containers can have one id. */
    private static Path draft(Path path) {
        return path.resolveSibling(path.getFileName() + ".part"
                + Long.toUnsignedString(Secret.fresh().asReadOnlyByteBuffer().getLong()));
    }
}
