package csiloop.cli;

import csiloop.settings.InputException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** How many threads a host has. No result depends on it. */
public final class ThreadOption {
    private static final int MAX_THREADS = 1024;

    @Option(
            names = "--threads",
            paramLabel = "N",
            description = "Threads for each BS or UE host. Default: by the cores, and 1 with --plugin.")
    @Nullable
    Integer given;

    /** For a host that has the machine to itself. */
    public int threads() {
        return threads(Runtime.getRuntime().availableProcessors());
    }

    /** For a host that has so many cores. Nothing shows whether a plug-in's code can be called from several threads. */
    public int threads(int cores) {
        if (given != null && (given < 1 || given > MAX_THREADS)) {
            throw new InputException("--threads must be from 1 to " + MAX_THREADS);
        }
        return given != null ? given : Plugins.files().isEmpty() ? Math.max(1, cores) : 1;
    }
}
