package csiloop.external;

import csiloop.clock.Daemons;
import csiloop.settings.RunFailure;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/** A process that answers each line with a line, either of which bytes may follow. One thread asks, and any may stop or close it. */
final class Pipe implements AutoCloseable {
    private static final int MAX_LINE_BYTES = 1 << 24;
    private static final Duration EXIT_WAIT = Duration.ofSeconds(2);

    /** Ctrl-C reaches the program too, and may end it before its host is told to stop. These are the waits for that. */
    private static final Duration AFTER_SIGINT = Duration.ofSeconds(4);

    private static final Duration AFTER_OTHER_END = Duration.ofMillis(300);
    private static final int SIGINT_STATUS = 130;

    private interface Transfer {
        /** Nothing if the program has left the pipe. */
        Optional<byte[]> run() throws IOException;
    }

    private final ExternalCommand command;
    private final String name;
    private final Process process;
    private final OutputStream requests;
    private final InputStream answers;
    private final Set<ProcessHandle> descendants = ConcurrentHashMap.newKeySet();
    private final CountDownLatch stopped = new CountDownLatch(1);

    /** Writing can block as well as reading, and neither has a time limit of its own. */
    private final ExecutorService worker = Executors.newSingleThreadExecutor(Daemons.named("external-pipe"));

    private volatile CompletableFuture<Optional<byte[]>> pending = CompletableFuture.completedFuture(Optional.empty());

    Pipe(ExternalCommand command, String node) {
        this.command = command;
        name = "the " + node + "'s external command '" + command.brief() + "'";
        try {
            process = new ProcessBuilder(command.words())
                    .redirectError(ProcessBuilder.Redirect.INHERIT)
                    .start();
        } catch (IOException e) {
            throw failure("cannot start: " + e.getMessage());
        }
        requests = process.getOutputStream();
        answers = process.getInputStream();
    }

    String ask(String line, byte[] payload) {
        return new String(await(() -> exchange(line, payload)), StandardCharsets.UTF_8);
    }

    /** The bytes that follow an answer. */
    byte[] read(int count) {
        return await(() -> Optional.of(answers.readNBytes(count)).filter(bytes -> bytes.length == count));
    }

    Duration timeout() {
        return command.timeout();
    }

    private byte[] await(Transfer transfer) {
        try {
            pending = CompletableFuture.supplyAsync(
                    () -> {
                        try {
                            return transfer.run();
                        } catch (IOException broken) {
                            return Optional.empty();
                        }
                    },
                    worker);
            if (stopped.getCount() == 0) {
                stop();
            }
            Optional<byte[]> answer = pending.get(command.timeout().toMillis(), TimeUnit.MILLISECONDS);
            if (answer.isEmpty()) {
                throw failure(ending());
            }
            return answer.get();
        } catch (TimeoutException e) {
            throw failure("gave no answer within " + command.timeout().toMillis() / 1000.0
                    + " s; have it flush each line, or raise --external-timeout");
        } catch (ExecutionException e) {
            throw e.getCause() instanceof RunFailure failure ? failure : failure("failed: " + e.getCause());
        } catch (RejectedExecutionException e) {
            throw failure("was stopped");
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw failure("was stopped");
        }
    }

    RunFailure failure(String what) {
        return new RunFailure(name + " " + what);
    }

    /** Notes the processes that the program has started, which cannot be found once it has died. */
    void noteDescendants() {
        process.descendants().forEach(descendants::add);
    }

    /** Makes the current request, and any later one, fail at once. */
    void stop() {
        stopped.countDown();
        pending.completeExceptionally(failure("was stopped"));
    }

    /** Ends the program's input, and kills it and its children if that does not end them. */
    @Override
    public void close() {
        noteDescendants();
        boolean idle = pending.isDone() && !pending.isCompletedExceptionally();
        stop();
        // The worker may be stuck in a write, and closing would then block too.
        var unused = worker.submit(() -> {
            requests.close();
            return true;
        });
        worker.shutdown();
        try {
            if (!idle || !process.waitFor(EXIT_WAIT.toMillis(), TimeUnit.MILLISECONDS)) {
                process.toHandle().destroyForcibly();
            }
            descendants.forEach(ProcessHandle::destroyForcibly);
            process.waitFor(EXIT_WAIT.toMillis(), TimeUnit.MILLISECONDS);
        } catch (InterruptedException e) {
            process.toHandle().destroyForcibly();
            descendants.forEach(ProcessHandle::destroyForcibly);
            Thread.currentThread().interrupt();
        }
    }

    private Optional<byte[]> exchange(String request, byte[] payload) throws IOException {
        requests.write((request + "\n").getBytes(StandardCharsets.UTF_8));
        requests.write(payload);
        requests.flush();
        ByteArrayOutputStream line = new ByteArrayOutputStream();
        for (int next = answers.read(); next >= 0; next = answers.read()) {
            if (next == '\n') {
                return Optional.of(line.toByteArray());
            }
            line.write(next);
            if (line.size() > MAX_LINE_BYTES) {
                throw failure("wrote a line of more than " + MAX_LINE_BYTES + " characters");
            }
        }
        return Optional.empty();
    }

    private String ending() throws InterruptedException {
        if (!process.waitFor(EXIT_WAIT.toMillis(), TimeUnit.MILLISECONDS)) {
            return "closed its end of the pipe";
        }
        Duration patience = process.exitValue() == SIGINT_STATUS ? AFTER_SIGINT : AFTER_OTHER_END;
        return stopped.await(patience.toMillis(), TimeUnit.MILLISECONDS)
                ? "was stopped"
                : "ended with status " + process.exitValue();
    }
}
