package csiloop.cli;

import csiloop.settings.InputException;
import csiloop.settings.Kind;
import csiloop.settings.Kinds;
import csiloop.settings.Names;
import csiloop.settings.RunFailure;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.jar.Attributes;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;

/**
 * The jars of {@code --plugin}, in force until closed. They are the context class loader of the command's thread, which
 * {@link Kinds} searches and which the threads that it starts inherit, so no other command in this JVM sees them.
 */
public final class Plugins implements AutoCloseable {
    /** By name, since this module does not know schedulers, and the UE's own jar does not even hold them. */
    private static final List<String> SORTS = List.of(
            "csiloop.codebook.CodebookKind",
            "csiloop.report.ModeKind",
            "csiloop.channel.ChannelKind",
            "csiloop.prediction.PredictorKind",
            "csiloop.bs.cell.SchedulerKind",
            "csiloop.bs.traffic.TrafficKind");

    private final ClassLoader before = Thread.currentThread().getContextClassLoader();
    private final List<URLClassLoader> loaders = new ArrayList<>();

    private static final class Loader extends URLClassLoader {
        static {
            registerAsParallelCapable();
        }

        private final List<Path> jars = new ArrayList<>();

        Loader(Path jar, ClassLoader parent) throws IOException {
            super(RunFailure.PLUG_IN + jar, new URL[] {jar.toUri().toURL()}, parent);
            note(jar.toAbsolutePath().normalize());
        }

        /** With the jars of its manifest's Class-Path, and theirs. */
        private void note(Path jar) throws IOException {
            jars.add(jar);
            try (JarFile file = new JarFile(jar.toFile())) {
                String classPath = Optional.ofNullable(file.getManifest())
                        .map(manifest -> manifest.getMainAttributes().getValue(Attributes.Name.CLASS_PATH))
                        .orElse("");
                for (String entry : classPath.split("\\s+", -1)) {
                    Path other = jar.resolveSibling(
                                    entry.replaceFirst("^file:", "").replace("%20", " "))
                            .normalize();
                    if (Files.isRegularFile(other) && !jars.contains(other)) {
                        note(other);
                    }
                }
            }
        }
    }

    /** The jars that are in force on this thread, in the order in which they are searched. */
    public static List<Path> files() {
        List<Path> jars = new ArrayList<>();
        for (ClassLoader each = Thread.currentThread().getContextClassLoader();
                each instanceof Loader loader;
                each = loader.getParent()) {
            jars.addAll(0, loader.jars);
        }
        return jars;
    }

    /** The jar can use the classes of those added before it. */
    void add(Path jar) {
        Thread thread = Thread.currentThread();
        try (JarFile file = new JarFile(jar.toFile())) {
            URLClassLoader loader = new Loader(jar, thread.getContextClassLoader());
            loaders.add(loader);
            thread.setContextClassLoader(loader);
            int provided = 0;
            for (String sort : SORTS) {
                List<String> classes = listed(file, sort);
                provided += classes.size();
                sort(sort).ifPresent(type -> check(jar, loader, type, classes));
            }
            if (provided == 0) {
                throw refuse(
                        jar,
                        "it provides nothing; list its classes in META-INF/services/, in a file named "
                                + String.join(" or ", SORTS));
            }
        } catch (IOException e) {
            throw refuse(jar, "cannot read it as a jar: " + InputException.reason(e));
        }
    }

    private static List<String> listed(JarFile file, String sort) throws IOException {
        JarEntry entry = file.getJarEntry("META-INF/services/" + sort);
        if (entry == null) {
            return List.of();
        }
        return new String(file.getInputStream(entry).readAllBytes(), StandardCharsets.UTF_8)
                .lines()
                .map(line -> line.replaceFirst("#.*", "").strip())
                .filter(line -> !line.isEmpty())
                .toList();
    }

    private Optional<Class<? extends Kind>> sort(String name) {
        try {
            return Optional.of(Class.forName(name, false, before).asSubclass(Kind.class));
        } catch (ClassNotFoundException notInThisNode) {
            return Optional.empty();
        }
    }

    /** Loads each class now, so that a broken one or a clash is found even if this run does not choose it. */
    private static void check(Path jar, ClassLoader loader, Class<? extends Kind> sort, List<String> classes) {
        for (String name : classes) {
            try {
                Class<?> type = Class.forName(name, true, loader);
                if (!loader.equals(type.getClassLoader())) {
                    throw refuse(jar, "class " + name + " is already in csiloop or an earlier plug-in; rename it");
                }
                if (!sort.isAssignableFrom(type)) {
                    throw refuse(jar, "class " + name + " does not implement " + sort.getName());
                }
                type.getConstructor().newInstance();
            } catch (NoSuchMethodException | IllegalAccessException e) {
                throw refuse(jar, "class " + name + " must be public, with a public constructor without arguments");
            } catch (ReflectiveOperationException | LinkageError e) {
                throw refuse(jar, "cannot load class " + name + ": " + Objects.requireNonNullElse(e.getCause(), e));
            }
        }
        if (!classes.isEmpty()) {
            checkNames(jar, Kinds.of(sort));
        }
    }

    private static void checkNames(Path jar, Kinds<?> kinds) {
        for (String name : kinds.names()) {
            if (!name.matches("[a-z0-9][a-z0-9.-]*")
                    && kinds.find(Names.value(name)).isEmpty()) {
                throw refuse(jar, "nobody can choose '" + name + "'; write names in lower case with hyphens");
            }
            try {
                kinds.find(name);
            } catch (InputException clash) {
                throw refuse(jar, String.valueOf(clash.getMessage()));
            }
        }
    }

    private static InputException refuse(Path jar, String why) {
        return new InputException("--plugin " + jar + ": " + why);
    }

    @Override
    public void close() throws IOException {
        Thread.currentThread().setContextClassLoader(before);
        for (URLClassLoader loader : loaders) {
            loader.close();
        }
    }
}
