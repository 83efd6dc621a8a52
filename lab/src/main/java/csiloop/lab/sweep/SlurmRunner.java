package csiloop.lab.sweep;

import csiloop.cli.Progress;
import csiloop.settings.IdRanges;
import csiloop.settings.InputException;
import csiloop.settings.RunFailure;
import csiloop.wire.SessionEnd;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Runs a sweep as a Slurm job array, whose tasks are shards of the same command. The nodes must see the same files. */
final class SlurmRunner {
    private static final int ROUNDS = 3;
    private static final int POLL_MS = 2000;

    /** A busy controller may not answer for a while. */
    private static final int MAX_FAILED_POLLS = 30;

    private record Answer(int status, String text) {}

    private final Campaign campaign;
    private final List<String> shardCommand;
    private final List<String> sbatchOptions;
    private final PrintWriter log;
    private final CompletableFuture<Boolean> stopped = new CompletableFuture<>();

    /** The command lacks only its {@code --shard}. */
    SlurmRunner(Campaign campaign, List<String> shardCommand, List<String> sbatchOptions, PrintWriter log) {
        this.campaign = campaign;
        this.shardCommand = shardCommand;
        this.sbatchOptions = sbatchOptions;
        this.log = log;
    }

    /** Returns false if it was stopped. */
    boolean run(int mostTasks) {
        List<String> ids = campaign.runs().stream().map(Campaign.Run::id).toList();
        int shards = Math.min(mostTasks, ids.size());
        Path folder = campaign.store().folder().toAbsolutePath().resolve("slurm");
        try (Progress progress = new Progress("runs", ids.size())) {
            Files.createDirectories(folder);
            Path script =
                    campaign.store().write("slurm/job.sh", script(Path.of("").toAbsolutePath(), shardCommand, shards));
            for (int round = 0; round < ROUNDS && !stopped.isDone(); round++) {
                List<Integer> unfinished = IntStream.range(0, ids.size())
                        .filter(i -> !campaign.store().has(ids.get(i)))
                        .mapToObj(i -> i % shards)
                        .distinct()
                        .sorted()
                        .toList();
                if (!unfinished.isEmpty()) {
                    String job = submit(script.toAbsolutePath(), folder, unfinished);
                    log.println("Slurm job " + job + " runs " + unfinished.size() + " of " + shards
                            + " shards; its logs are in " + folder);
                    log.flush();
                    follow(
                            job,
                            () -> progress.accept(
                                    ids.stream().filter(campaign.store()::has).count()));
                }
            }
        } catch (IOException e) {
            throw InputException.cannot("write", folder, e);
        }
        return !stopped.isDone();
    }

    /** Cancels the job. */
    void stop() {
        stopped.complete(true);
    }

    /** Every word is in single quotes, within which the shell reads nothing. */
    static String script(Path workingFolder, List<String> command, int shards) {
        UnaryOperator<String> quote = word -> "'" + word.replace("'", "'\\''") + "'";
        return "#!/bin/sh\nset -eu\ncd " + quote.apply(workingFolder.toString()) + "\nexec "
                + command.stream().map(quote).collect(Collectors.joining(" ")) + " --shard \"$SLURM_ARRAY_TASK_ID/"
                + shards + "\"\n";
    }

    private String submit(Path script, Path folder, List<Integer> shards) {
        List<String> command = new ArrayList<>(
                List.of("sbatch", "--parsable", "--job-name=csiloop", "--output=%A_%a.log", "--chdir=" + folder));
        command.addAll(sbatchOptions);
        command.addAll(List.of("--array=" + IdRanges.format(shards), script.toString()));
        Answer answer = ask(command);
        return Pattern.compile("(?m)^(\\d+)(;.*)?$")
                .matcher(answer.text)
                .results()
                .filter(unused -> answer.status == 0)
                .map(match -> match.group(1))
                .findFirst()
                .orElseThrow(() -> new RunFailure("sbatch refused the job: " + SessionEnd.printable(answer.text)));
    }

    private void follow(String job, Runnable showProgress) {
        for (int failed = 0;
                !stopped.copy()
                        .completeOnTimeout(false, POLL_MS, TimeUnit.MILLISECONDS)
                        .join(); ) {
            showProgress.run();
            Answer queue = ask(List.of("squeue", "--noheader", "--format=%i", "--jobs=" + job));
            if (queue.status == 0 ? queue.text.isBlank() : queue.text.contains("Invalid job id")) {
                return;
            }
            failed = queue.status == 0 ? 0 : failed + 1;
            if (failed == MAX_FAILED_POLLS) {
                throw new RunFailure("lost touch with Slurm job " + job + " (" + SessionEnd.printable(queue.text)
                        + "); run the same command again when it is over");
            }
        }
        ask(List.of("scancel", job));
    }

    private static Answer ask(List<String> command) {
        try {
            Process process =
                    new ProcessBuilder(command).redirectErrorStream(true).start();
            String text = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8).strip();
            return new Answer(process.onExit().join().exitValue(), text);
        } catch (IOException e) {
            throw new InputException("--on slurm needs " + command.get(0) + " on the path: " + e.getMessage(), e);
        }
    }
}
