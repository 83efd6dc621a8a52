package csiloop.lab.fuzz;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** What Jazzer calls; the script {@code lab/fuzz} starts it. */
public final class Fuzzer {
    private static Target target;

    private Fuzzer() {}

    /** Leaves the seeds in the corpus. It has a JVM of its own, since a whole run does not work under Jazzer's hooks. */
    public static void main(String[] arguments) throws IOException {
        fuzzerInitialize(arguments);
        int count = 0;
        for (byte[] seed : target.seeds()) {
            Files.write(Path.of(arguments[1], "corpus", "seed-" + count++), seed);
        }
    }

    /** Takes the target's name and its working folder. */
    public static void fuzzerInitialize(String[] arguments) throws IOException {
        target = Target.named(arguments[0], Files.createDirectories(Path.of(arguments[1], "scratch")));
    }

    public static void fuzzerTestOneInput(byte[] input) throws IOException {
        target.accepts(input);
    }
}
