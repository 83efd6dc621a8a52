package csiloop.lab.run;

import csiloop.cli.Stopping;
import csiloop.clock.Daemons;
import csiloop.settings.RunFailure;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import org.slf4j.LoggerFactory;

/**
 * The processes that a launcher started. Each ends by itself when its standard input closes, which covers every way
 * that the launcher can end, a kill included. One that does not, since it is frozen, is killed.
 */
public final class Children implements AutoCloseable {

    private static final int PATIENCE_S = 10;

    private final String mainClass;
    private final PrintWriter log;
    private final List<Process> processes = new CopyOnWriteArrayList<>();
    private final List<Thread> relays = new ArrayList<>();
    private final Map<String, String> environment;
    private final CompletableFuture<Boolean> stopping = new CompletableFuture<>();

    /** The environment adds to this process's. */
    public Children(String mainClass, Map<String, String> environment, PrintWriter log) {
        this.mainClass = mainClass;
        this.environment = environment;
        this.log = log;
    }

    /** Starts this program again, on this JVM, with these arguments. Its standard error is passed on. */
    public Process start(List<String> arguments, Jvm jvm) {
        return start(arguments, jvm, new byte[0]);
    }

    /** The same, with these bytes on its standard input. */
    Process start(List<String> arguments, Jvm jvm, byte[] input) {
        List<String> command = jvm.command(mainClass);
        command.addAll(List.of(arguments.get(0), Stopping.SUPERVISED));
        command.addAll(arguments.subList(1, arguments.size()));
        try {
            ProcessBuilder builder = new ProcessBuilder(command);
            builder.environment().putAll(environment);
            Process process = builder.start();
            processes.add(process);
            relays.add(Daemons.start("child-log", () -> relay(process)));
            Daemons.start("child-input", () -> feed(process, input));
            var unused = stopping.thenRun(
                    () -> CompletableFuture.delayedExecutor(PATIENCE_S, TimeUnit.SECONDS, Runnable::run)
                            .execute(() -> kill(process, "has not ended " + PATIENCE_S + " s after it was told to")));
            return process;
        } catch (IOException e) {
            throw new RunFailure("cannot start " + command.get(0) + ": " + e.getMessage(), e);
        }
    }

    /** Asks all to end, now and whenever they start. */
    public void stop() {
        stopping.complete(true);
    }

    /** On a thread of its own, since a frozen child takes nothing from its pipe. */
    private void feed(Process process, byte[] input) {
        try (OutputStream pipe = process.getOutputStream()) {
            pipe.write(input);
            pipe.flush();
            stopping.join();
        } catch (IOException e) {
            LoggerFactory.getLogger(Children.class).debug("a child ended before it had read its input", e);
        }
    }

    /** With the programs that it has started. */
    void kill(Process process, String why) {
        if (process.isAlive()) {
            log.println("csiloop: killing process " + process.pid() + ", which " + why);
            List<ProcessHandle> family = process.descendants().toList();
            process.toHandle().destroyForcibly();
            family.forEach(ProcessHandle::destroyForcibly);
        }
    }

    /** Stops the others because this one has ended. If it failed, that may be the only sign of the cause. */
    synchronized void stopAfter(Process ended, String name) {
        if (!stopping.isDone() && ended.exitValue() != 0) {
            log.println("csiloop: stopping, since " + name + " ended with status " + ended.exitValue());
        }
        stop();
    }

    /** Asks all to end, and kills those that do not. */
    @Override
    public void close() {
        stop();
        try {
            for (Process process : processes) {
                process.waitFor();
            }
            for (Thread relay : relays) {
                relay.join(TimeUnit.SECONDS.toMillis(1));
            }
        } catch (InterruptedException e) {
            processes.forEach(Process::destroyForcibly);
            Thread.currentThread().interrupt();
        }
    }

    private void relay(Process process) {
        try (BufferedReader lines = process.errorReader()) {
            for (String line = lines.readLine(); line != null; line = lines.readLine()) {
                log.println(line);
            }
        } catch (IOException e) {
            log.println("csiloop: lost the log of process " + process.pid() + ": " + e.getMessage());
        }
    }
}
