package csiloop.lab.manual;

import static org.assertj.core.api.Assertions.assertThat;

import csiloop.lab.Csiloop;
import csiloop.lab.testing.Execution;
import csiloop.math.VectorModule;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Arrays;
import java.util.function.UnaryOperator;

/** Runs a page's shell blocks word for word, in a folder that looks like a checkout. PYTHON may name the interpreter. */
final class Terminal {
    private final Path folder;

    Terminal(Path folder) throws IOException {
        this.folder = folder;
        Files.createSymbolicLink(folder.resolve("examples"), ManualPage.ROOT.resolve("examples"));
        Files.createSymbolicLink(folder.resolve("proto"), ManualPage.ROOT.resolve("proto"));
        program(
                folder.resolve("csiloop"),
                "'%s' %s -XX:+UseSerialGC -Dsun.misc.unsafe.memory.access=allow -cp '%s' %s"
                        .formatted(
                                Path.of(System.getProperty("java.home"), "bin", "java"),
                                VectorModule.OPTION,
                                System.getProperty("java.class.path"),
                                Csiloop.class.getName()));
        Path bin = Files.createDirectory(folder.resolve("bin"));
        if (System.getenv("PYTHON") != null) {
            program(bin.resolve("python3"), "env PATH=\"${PATH#*:}\" \"$PYTHON\"");
        }
    }

    private static void program(Path file, String command) throws IOException {
        Files.writeString(file, "#!/bin/sh\nexec " + command + " \"$@\"\n");
        Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rwx------"));
    }

    /** Stops at the first command that fails. */
    Execution run(String script) throws IOException, InterruptedException {
        Path out = folder.resolve("stdout");
        Path err = folder.resolve("stderr");
        ProcessBuilder builder = new ProcessBuilder("sh", "-ec", script)
                .directory(folder.toFile())
                .redirectOutput(out.toFile())
                .redirectError(err.toFile());
        builder.environment().put("PATH", folder.resolve("bin") + ":" + System.getenv("PATH"));
        builder.environment().put("PYTHONDONTWRITEBYTECODE", "1");
        Process shell = builder.start();
        try {
            return new Execution(shell.waitFor(), Files.readString(out), Files.readString(err));
        } finally {
            shell.descendants().forEach(ProcessHandle::destroyForcibly);
            shell.destroyForcibly();
        }
    }

    /** The lines of a page's output come in this order and with none between them, except where it has "...". */
    static void assertShows(String out, ManualPage.Snippet shown, UnaryOperator<String> mask) {
        String[] stretches = mask.apply(shown.text()).split("(?m)^ *\\.\\.\\.\n", -1);
        assertThat("\n" + mask.apply(out))
                .as(shown.place())
                .containsSubsequence(Arrays.stream(stretches)
                        .filter(stretch -> !stretch.isEmpty())
                        .map(stretch -> "\n" + stretch.stripTrailing())
                        .toList());
    }
}
