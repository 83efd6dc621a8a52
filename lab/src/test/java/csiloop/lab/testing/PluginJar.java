package csiloop.lab.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.spi.ToolProvider;

/** Builds plug-ins as examples/plugin/README.md says, with every warning an error. */
public final class PluginJar {
    public static final Path EXAMPLE = Path.of("../examples/plugin").toAbsolutePath();

    private PluginJar() {}

    public static Path example(Path parent) throws IOException {
        return build(
                Files.createTempDirectory(parent, "example"),
                EXAMPLE.resolve("src/example/PhaseMode.java"),
                EXAMPLE.resolve("resources"),
                ".");
    }

    /** A jar with one class, a kind of this sort and name whose other members are {@code body}. */
    public static Path tiny(Path parent, Class<?> sort, String name, String body) throws IOException {
        return tiny(parent, sort, name, body, ".");
    }

    /** The same, compiled against a jar that takes the place of today's classes. */
    public static Path tiny(Path parent, Class<?> sort, String name, String body, String api) throws IOException {
        Path folder = Files.createTempDirectory(parent, "tiny");
        String type = "Tiny" + Integer.toHexString((sort.getName() + name + body).hashCode());
        Path source =
                Files.writeString(folder.resolve(type + ".java"), """
                package tiny;
                import csiloop.bs.cell.*;
                import csiloop.channel.*;
                import csiloop.codebook.*;
                import csiloop.report.*;
                import csiloop.settings.*;
                import java.util.*;
                import java.util.function.*;
                import org.ejml.data.*;
                public class %s implements %s {
                    public List<String> names() { return List.of("%s"); }
                    public String summary() { return "made by a test"; }
                    %s
                }
                """.formatted(type, sort.getName(), name, body));
        return build(folder, source, services(folder, sort.getName(), "tiny." + type), api);
    }

    /** A jar with one class of the unnamed package. */
    public static Path of(Path parent, String type, String source) throws IOException {
        Path folder = Files.createTempDirectory(parent, "type");
        return build(
                folder,
                Files.writeString(folder.resolve(type + ".java"), source),
                Files.createDirectory(folder.resolve("resources")),
                ".");
    }

    /** A jar with one services file and no class. */
    public static Path listing(Path parent, String sort, String className) throws IOException {
        Path folder = Files.createTempDirectory(parent, "listing");
        Path jar = folder.resolve("plugin.jar");
        run("jar", "--create", "--file", jar, "-C", services(folder, sort, className), ".");
        return jar;
    }

    private static Path services(Path folder, String sort, String className) throws IOException {
        Files.writeString(
                Files.createDirectories(folder.resolve("resources/META-INF/services"))
                        .resolve(sort),
                className);
        return folder.resolve("resources");
    }

    private static Path build(Path folder, Path source, Path resources, String api) {
        Path classes = folder.resolve("classes");
        Path jar = folder.resolve("plugin.jar");
        run(
                "javac",
                "--release",
                17,
                "-Xlint:all,-path",
                "-Werror",
                "-proc:none",
                "-cp",
                api + File.pathSeparator + System.getProperty("java.class.path"),
                "-d",
                classes,
                source);
        run("jar", "--create", "--file", jar, "-C", classes, ".", "-C", resources, ".");
        return jar;
    }

    private static void run(String tool, Object... arguments) {
        StringWriter log = new StringWriter();
        PrintWriter out = new PrintWriter(log, true);
        int status = ToolProvider.findFirst(tool)
                .orElseThrow()
                .run(out, out, Arrays.stream(arguments).map(String::valueOf).toArray(String[]::new));
        assertThat(status).as("%s: %s", tool, log).isZero();
    }
}
