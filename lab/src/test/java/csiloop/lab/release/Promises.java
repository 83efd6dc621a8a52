package csiloop.lab.release;

import csiloop.bs.cell.SchedulerKind;
import csiloop.bs.traffic.TrafficKind;
import csiloop.channel.ChannelKind;
import csiloop.cli.Commands;
import csiloop.codebook.CodebookKind;
import csiloop.lab.Csiloop;
import csiloop.prediction.PredictorKind;
import csiloop.report.ModeKind;
import csiloop.scenario.BundledScenarios;
import csiloop.settings.Kind;
import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.ServiceLoader;
import java.util.Set;
import java.util.TreeSet;
import java.util.jar.JarOutputStream;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import picocli.CommandLine.Model.CommandSpec;

/** What this build promises, in the form that {@code releases/freeze} stores. It uses no test library. */
public final class Promises {
    private static final Pattern API_ROW = Pattern.compile("^\\| `(csiloop[a-z.]+)` \\|(.*)", Pattern.MULTILINE);
    private static final Pattern TYPE = Pattern.compile("`([A-Z]\\w+)`");

    private Promises() {}

    /** The arguments are the page on plug-ins and the release's folder. */
    public static void main(String[] arguments) throws IOException {
        Path release = Path.of(arguments[1]);
        Files.write(release.resolve("names.txt"), names());
        writeJar(apiTypes(Path.of(arguments[0])), release.resolve("plugin-api.jar"));
    }

    /** A line for each name that a user may type. */
    static Set<String> names() {
        Set<String> names = new TreeSet<>();
        addCommand(Commands.line(new Csiloop()).getCommandSpec(), names);
        BundledScenarios.names().forEach(name -> names.add("scenario " + name));
        for (Class<? extends Kind> sort : List.of(
                CodebookKind.class,
                ModeKind.class,
                ChannelKind.class,
                SchedulerKind.class,
                PredictorKind.class,
                TrafficKind.class)) {
            ServiceLoader.load(sort)
                    .forEach(kind -> kind.names().forEach(name -> names.add(sort.getSimpleName() + " " + name)));
        }
        return names;
    }

    private static void addCommand(CommandSpec command, Set<String> names) {
        command.options().stream()
                .filter(option -> !option.hidden())
                .forEach(option -> Stream.of(option.names())
                        .forEach(name -> names.add(command.qualifiedName() + " " + name
                                + (option.arity().min() > 0 ? " VALUE" : ""))));
        command.subcommands().values().forEach(below -> addCommand(below.getCommandSpec(), names));
    }

    /** Our types in the page's table, with their public nested types. */
    static List<Class<?>> apiTypes(Path page) throws IOException {
        return API_ROW.matcher(Files.readString(page))
                .results()
                .flatMap(row -> TYPE.matcher(row.group(2)).results().map(type -> row.group(1) + "." + type.group(1)))
                .flatMap(name -> withNested(load(name)))
                .sorted(Comparator.comparing(Class::getName))
                .toList();
    }

    private static Stream<Class<?>> withNested(Class<?> type) {
        return Stream.concat(
                Stream.of(type),
                Stream.of(type.getDeclaredClasses())
                        .filter(nested -> Modifier.isPublic(nested.getModifiers()))
                        .flatMap(Promises::withNested));
    }

    private static Class<?> load(String name) {
        try {
            return Class.forName(name);
        } catch (ClassNotFoundException e) {
            throw new IllegalStateException("the manual promises " + name, e);
        }
    }

    static Path writeJar(List<Class<?>> types, Path file) throws IOException {
        try (JarOutputStream jar = new JarOutputStream(Files.newOutputStream(file))) {
            for (Class<?> type : types) {
                String entry = type.getName().replace('.', '/') + ".class";
                jar.putNextEntry(new ZipEntry(entry));
                try (InputStream bytes = type.getResourceAsStream("/" + entry)) {
                    bytes.transferTo(jar);
                }
            }
        }
        return file;
    }
}
