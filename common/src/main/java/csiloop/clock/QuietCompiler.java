package csiloop.clock;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import javax.management.JMException;
import javax.management.ObjectName;
import org.slf4j.LoggerFactory;

/**
 * Stops HotSpot's optimising compiler before a run in real time. It would go on for many seconds, and with few cores each of its
 * time slices costs several deadlines. What it has compiled stays, and the quick compiler does the rest. The kernels are exempt,
 * since vector code is slow without it.
 */
public final class QuietCompiler implements AutoCloseable {
    /** A shorter rehearsal leaves too much undone. */
    private static final Duration LEAST_REHEARSAL = Duration.ofSeconds(2);

    private static final String DIRECTIVES =
            "[{match: \"csiloop/math/*.*\", c2: {Exclude: false}}, {match: \"*.*\", c2: {Exclude: true}}]";

    private boolean closed;
    private boolean stopped;

    /** Call it as the rehearsal begins. It acts after three quarters, which leaves time for the work in hand. */
    public void stopWithin(Duration rehearsal) {
        if (rehearsal.compareTo(LEAST_REHEARSAL) >= 0) {
            CompletableFuture.delayedExecutor(3 * rehearsal.toMillis() / 4, TimeUnit.MILLISECONDS)
                    .execute(this::stop);
        }
    }

    @Override
    public synchronized void close() {
        closed = true;
        if (stopped) {
            // Each call removes one of the two directives.
            command("compilerDirectivesRemove");
            command("compilerDirectivesRemove");
            stopped = false;
        }
    }

    private synchronized void stop() {
        if (closed) {
            return;
        }
        try {
            Path file = Files.writeString(Files.createTempFile("csiloop", ".json"), DIRECTIVES);
            stopped = command("compilerDirectivesAdd", "\"" + file + "\"");
            Files.delete(file);
        } catch (IOException e) {
            LoggerFactory.getLogger(QuietCompiler.class).debug("the compiler goes on", e);
        }
    }

    /** On another JVM it fails, which only costs deadlines, and those are counted. */
    private static boolean command(String operation, String... arguments) {
        try {
            ManagementFactory.getPlatformMBeanServer()
                    .invoke(
                            new ObjectName("com.sun.management:type=DiagnosticCommand"),
                            operation,
                            arguments.length == 0 ? new Object[0] : new Object[] {arguments},
                            arguments.length == 0 ? new String[0] : new String[] {String[].class.getName()});
            return true;
        } catch (JMException | RuntimeException e) {
            LoggerFactory.getLogger(QuietCompiler.class).debug("{} failed", operation, e);
            return false;
        }
    }
}
