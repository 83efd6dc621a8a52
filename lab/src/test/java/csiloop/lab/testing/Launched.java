package csiloop.lab.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import csiloop.lab.Csiloop;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A {@code csiloop} command in a JVM of its own. Closing it kills whatever is left of it and its children. */
public final class Launched implements AutoCloseable {
    private static final Duration DEADLINE = Duration.ofSeconds(60);

    private final Process process;
    private final Path folder;
    private final Set<ProcessHandle> children = new LinkedHashSet<>();

    private Launched(Process process, Path folder) {
        this.process = process;
        this.folder = folder;
    }

    /**
     * Starts it in a new folder below {@code parent}.
     *
     * @param words as for {@link Results#run}
     * @param arguments passed as they are
     */
    public static Launched start(Path parent, String command, String words, String... arguments) {
        return startUnder(List.of(), parent, command, words, arguments);
    }

    /** The same through a program that runs the rest of its command line, such as a shell that first sets a limit. */
    public static Launched startUnder(
            List<String> wrapper, Path parent, String command, String words, String... arguments) {
        List<String> line = new ArrayList<>(wrapper);
        line.addAll(defaultSignals());
        line.addAll(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:+UseSerialGC",
                "-XX:TieredStopAtLevel=1",
                "-XX:-UsePerfData",
                "-Dsun.misc.unsafe.memory.access=allow",
                "-cp",
                System.getProperty("java.class.path"),
                Csiloop.class.getName(),
                command));
        line.addAll(Results.options(words));
        line.addAll(List.of(arguments));
        try {
            Path folder = Files.createTempDirectory(parent, command);
            Process process = new ProcessBuilder(line)
                    .directory(folder.toFile())
                    .redirectOutput(folder.resolve("out").toFile())
                    .redirectError(folder.resolve("err").toFile())
                    .start();
            return new Launched(process, folder);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** A build that a shell put in the background hands SIGINT down as ignored, and a JVM then never sees Ctrl-C. */
    private static List<String> defaultSignals() {
        List<String> reset = List.of("env", "--default-signal=INT");
        return succeeds(Stream.concat(reset.stream(), Stream.of("true")).toList()) ? reset : List.of();
    }

    public static boolean succeeds(List<String> command) {
        try {
            return new ProcessBuilder(command).start().onExit().join().exitValue() == 0;
        } catch (IOException e) {
            return false;
        }
    }

    public static void awaitThat(String what, Callable<Boolean> condition) {
        await(what).atMost(DEADLINE).pollInterval(Duration.ofMillis(25)).until(condition);
    }

    public ProcessHandle handle() {
        return process.toHandle();
    }

    /** Every process that it has been seen to start, up to now. */
    public List<ProcessHandle> children() {
        process.descendants().forEach(children::add);
        return List.copyOf(children);
    }

    /** Sends SIGINT to it and all its children, as a terminal does on Ctrl-C. */
    public void interrupt() {
        List<String> kill = new ArrayList<>(List.of("sh", "-c", "kill -INT \"$@\"", "kill"));
        children().forEach(child -> kill.add(Long.toString(child.pid())));
        kill.add(Long.toString(process.pid()));
        assertThat(succeeds(kill)).as("%s", kill).isTrue();
    }

    /** Sends it a signal such as STOP, CONT or KILL. */
    public void signal(String name) {
        assertThat(succeeds(List.of("sh", "-c", "kill -" + name + " " + process.pid())))
                .as(name)
                .isTrue();
    }

    /** Waits for a match on standard error, and returns its first group. */
    public String awaitLog(String regex) {
        Pattern pattern = Pattern.compile(regex);
        awaitThat(regex, () -> !process.isAlive() || pattern.matcher(err()).find());
        return pattern.matcher(err())
                .results()
                .findFirst()
                .orElseThrow(() -> new AssertionError("it ended without " + regex + ": " + err()))
                .group(1);
    }

    public int awaitStatus() {
        awaitThat("the end of the process", () -> !process.isAlive());
        return process.exitValue();
    }

    public Execution awaitEnd() {
        return new Execution(awaitStatus(), out(), err());
    }

    public String out() {
        return read("out");
    }

    public String err() {
        return read("err");
    }

    private String read(String name) {
        try {
            return Files.readString(folder.resolve(name));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Java counts a zombie as alive, and an orphan stays one where the first process reaps nothing. It has no command. */
    public static boolean running(ProcessHandle process) {
        return process.isAlive() && process.info().command().isPresent();
    }

    @Override
    public void close() {
        children().forEach(ProcessHandle::destroyForcibly);
        process.destroyForcibly().onExit().join();
    }
}
