package csiloop.lab.run;

import csiloop.cli.Stopping;
import csiloop.clock.Daemons;
import csiloop.settings.RunFailure;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;

/**
 * The processes that a launcher started. Each ends by itself when its standard input closes, which covers every way
 * that the launcher can end, a kill included.
 */
public final class Children implements AutoCloseable {

    private static final int PATIENCE_S = 10;

    private final String mainClass;
    private final PrintWriter log;
    private final List<Process> processes = new ArrayList<>();
    private final List<Thread> relays = new ArrayList<>();
    private boolean stopping;

    public Children(String mainClass, PrintWriter log) {
        this.mainClass = mainClass;
        this.log = log;
    }

    /** Starts this program again, on this JVM, with these arguments. Its standard error is passed on. */
    public synchronized Process start(List<String> arguments, Jvm jvm) {
        List<String> command = jvm.command(mainClass);
        command.addAll(List.of(arguments.get(0), Stopping.SUPERVISED));
        command.addAll(arguments.subList(1, arguments.size()));
        try {
            Process process = new ProcessBuilder(command).start();
            processes.add(process);
            relays.add(Daemons.start("child-log", () -> relay(process)));
            if (stopping) {
                stop();
            }
            return process;
        } catch (IOException e) {
            throw new RunFailure("cannot start " + command.get(0) + ": " + e.getMessage(), e);
        }
    }

    /** Asks all to end, now and whenever they start. */
    public synchronized void stop() {
        stopping = true;
        for (Process process : processes) {
            try {
                process.getOutputStream().close();
            } catch (IOException e) {
                process.destroy();
            }
        }
    }

    /** Stops the others because this one has ended. If it failed, that may be the only word of the cause. */
    synchronized void stopAfter(Process ended, String name) {
        if (!stopping && ended.exitValue() != 0) {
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
                if (!process.waitFor(PATIENCE_S, TimeUnit.SECONDS)) {
                    process.destroyForcibly().waitFor();
                }
            }
            for (Thread relay : relays) {
                relay.join(TimeUnit.SECONDS.toMillis(1));
            }
        } catch (InterruptedException e) {
            processes.forEach(Process::destroyForcibly);
            Thread.currentThread().interrupt();
        }
    }

    /** Drops only the JVM's notice of the module that we asked for. */
    private void relay(Process process) {
        try (BufferedReader lines = process.errorReader()) {
            for (String line = lines.readLine(); line != null; line = lines.readLine()) {
                if (!line.equals("WARNING: Using incubator modules: " + Jvm.VECTOR_MODULE)) {
                    log.println(line);
                }
            }
        } catch (IOException e) {
            log.println("csiloop: lost the log of process " + process.pid() + ": " + e.getMessage());
        }
    }
}
