package csiloop.lab.conform.rig;

import csiloop.clock.Daemons;
import csiloop.external.ExternalCommand;
import csiloop.settings.InputException;
import csiloop.wire.Addresses;
import java.io.BufferedReader;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.slf4j.LoggerFactory;

/** Starts a user's command, with each {@code {address}} in it filled in. No shell is involved. */
public record ProcessLauncher(ExternalCommand command) implements Launcher {
    private static final int KEPT_OUTPUT_CHARS = 400;
    private static final int GRACE_MS = 2000;
    private static final int LAST_WORDS_MS = 200;

    @Override
    public Node start(InetSocketAddress wanted) {
        InetSocketAddress address = wanted.getPort() == 0 ? free(wanted) : wanted;
        List<String> words = command.words().stream()
                .map(word -> word.replace("{address}", Addresses.format(address)))
                .toList();
        Process process;
        try {
            process = new ProcessBuilder(words).redirectErrorStream(true).start();
        } catch (IOException e) {
            throw new InputException("--exec: " + e.getMessage(), e);
        }
        AtomicReference<String> tail = new AtomicReference<>("");
        Thread reader = Daemons.start("node-output", () -> keepTail(process, tail));
        return new Node(
                address,
                () -> stop(process),
                // A command that ends well may have left the node running in the background.
                () -> process.isAlive() || process.exitValue() == 0
                        ? Optional.empty()
                        : Optional.of("the command end with status " + process.exitValue()),
                () -> lastWords(reader, tail));
    }

    private static InetSocketAddress free(InetSocketAddress address) {
        try (ServerSocket probe = new ServerSocket(0, 1, address.getAddress())) {
            return new InetSocketAddress(address.getAddress(), probe.getLocalPort());
        } catch (IOException e) {
            throw Addresses.cannotListen(address, e);
        }
    }

    private static void keepTail(Process process, AtomicReference<String> tail) {
        char[] buffer = new char[4096];
        try (BufferedReader output = process.inputReader(StandardCharsets.UTF_8)) {
            for (int count = output.read(buffer); count >= 0; count = output.read(buffer)) {
                String all = tail.get() + new String(buffer, 0, count);
                tail.set(all.substring(Math.max(0, all.length() - KEPT_OUTPUT_CHARS)));
            }
        } catch (IOException e) {
            LoggerFactory.getLogger(ProcessLauncher.class).debug("the node's output ended", e);
        }
    }

    private static String lastWords(Thread reader, AtomicReference<String> tail) {
        try {
            reader.join(LAST_WORDS_MS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        return Objects.requireNonNull(tail.get()).strip();
    }

    /** Children too, since a wrapper script would leave the node itself holding the port. */
    private static void stop(Process process) {
        List<ProcessHandle> all = Stream.concat(process.descendants(), Stream.of(process.toHandle()))
                .toList();
        all.forEach(ProcessHandle::destroy);
        try {
            process.waitFor(GRACE_MS, TimeUnit.MILLISECONDS);
            all.forEach(ProcessHandle::destroyForcibly);
            process.waitFor(GRACE_MS, TimeUnit.MILLISECONDS);
        } catch (InterruptedException e) {
            all.forEach(ProcessHandle::destroyForcibly);
            Thread.currentThread().interrupt();
        }
    }
}
