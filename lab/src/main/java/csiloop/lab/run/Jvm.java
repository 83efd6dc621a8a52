package csiloop.lab.run;

import csiloop.math.VectorModule;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** How the JVM of a child process is set up. */
public enum Jvm {
    /** For a process that runs no kernels and little else: its optimising compiler would only take a core from others. */
    BRIEF,
    /** With the optimising compiler and the vector kernels. */
    BUSY;

    private static final String ARCHIVE_PROPERTY = "csiloop.archive";

    /** What starts this program on such a JVM, for the caller to add arguments to. */
    public List<String> command(String mainClass) {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:+UseSerialGC",
                // With less inlining than usual, the compiler is done far sooner, and its code is nearly as fast.
                "-XX:FreqInlineSize=100",
                "-XX:InlineSmallCode=1000",
                "-XX:-UsePerfData",
                "--enable-native-access=ALL-UNNAMED",
                "-Dsun.misc.unsafe.memory.access=allow"));
        // The start script names the class-data archive, if it found one.
        String archive = System.getProperty(ARCHIVE_PROPERTY);
        if (archive != null) {
            command.addAll(List.of(
                    "-XX:SharedArchiveFile=" + archive,
                    "-D" + ARCHIVE_PROPERTY + "=" + archive,
                    "-Xlog:cds=off,cds+dynamic=off"));
        }
        command.add(this == BRIEF ? "-XX:TieredStopAtLevel=1" : VectorModule.OPTION);
        command.addAll(List.of("-cp", System.getProperty("java.class.path"), mainClass));
        return command;
    }
}
