package csiloop.cli;

import csiloop.clock.Daemons;
import csiloop.settings.RunFailure;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.IntSupplier;
import org.slf4j.LoggerFactory;

/** Lets a command finish its work properly when the process is told to end. */
public final class Stopping {
    /** The flag of a process that a launcher started. Its standard input is a pipe that only the launcher holds. */
    public static final String SUPERVISED = "--supervised";

    private static final Duration GRACE = Duration.ofSeconds(15);

    private Stopping() {}

    /** Runs {@code work}. On Ctrl-C or a termination signal it calls {@code stop}, and the JVM waits for the work. */
    public static int onSignal(Runnable stop, IntSupplier work) {
        CountDownLatch done = new CountDownLatch(1);
        Thread hook = new Thread(
                () -> {
                    if (done.getCount() > 0) {
                        stop.run();
                        await(done);
                    }
                },
                "stop");
        Runtime.getRuntime().addShutdownHook(hook);
        try {
            return work.getAsInt();
        } finally {
            done.countDown();
            forget(hook);
        }
    }

    /** A hook that stayed would keep the whole run in memory. */
    private static void forget(Thread hook) {
        try {
            Runtime.getRuntime().removeShutdownHook(hook);
        } catch (IllegalStateException e) {
            LoggerFactory.getLogger(Stopping.class).debug("the JVM is already ending", e);
        }
    }

    /** The bytes with which a launcher hands a text to a child's {@link #receive}: its length, and then the text. */
    public static byte[] handOver(String text) {
        byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
        return ByteBuffer.allocate(Integer.BYTES + bytes.length)
                .putInt(bytes.length)
                .put(bytes)
                .array();
    }

    /** The text that the launcher has handed over on standard input. Call it before {@link #onEndOfInput}. */
    public static String receive() {
        try {
            DataInputStream in = new DataInputStream(System.in);
            byte[] bytes = new byte[in.readInt()];
            in.readFully(bytes);
            return new String(bytes, StandardCharsets.UTF_8);
        } catch (IOException e) {
            throw new RunFailure("the launcher ended before the run could start", e);
        }
    }

    /** Calls {@code stop} when standard input ends, as it does when the launcher closes it or dies, however it dies. */
    public static void onEndOfInput(Runnable stop) {
        Daemons.start("launcher-watch", () -> {
            try {
                System.in.transferTo(OutputStream.nullOutputStream());
            } catch (IOException e) {
                LoggerFactory.getLogger(Stopping.class).debug("the launcher's pipe broke", e);
            }
            stop.run();
        });
    }

    private static void await(CountDownLatch done) {
        try {
            if (!done.await(GRACE.toMillis(), TimeUnit.MILLISECONDS)) {
                LoggerFactory.getLogger(Stopping.class)
                        .warn("gave up on stopping cleanly after {} s", GRACE.toSeconds());
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
