package csiloop.lab.html;

import csiloop.bs.results.FolderLock;
import csiloop.bs.results.ResultFolder;
import csiloop.lab.output.NewFile;
import csiloop.lab.plot.Plot;
import csiloop.settings.InputException;
import csiloop.settings.TextFiles;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Finds out what results a folder holds, and writes their report. */
public final class Reports {
    private static final String TITLE = "csiloop: ";
    private static final int HEAD_BYTES = 2048;

    private Reports() {}

    /**
     * Writes {@code report.html} into the folder, in place of any that is there, and returns its path. A sweep also gets
     * {@code throughput.svg}, and an explanation {@code explain.svg}.
     */
    public static Path write(Path folder) {
        return write(folder, true);
    }

    /** Without {@code overwrite}, it replaces only a page that it has drawn itself, and leaves a plot that is there. */
    static Path write(Path folder, boolean overwrite) {
        Path file = folder.resolve(ResultFolder.REPORT);
        return FolderLock.inTurn(folder, () -> {
            NewFile.check(file, overwrite || isReport(file), List.of());
            save(file, html(List.of(folder)));
            BiConsumer<String, Optional<Plot>> saveBeside =
                    (name, plot) -> plot.filter(unused -> overwrite || !Files.exists(folder.resolve(name)))
                            .ifPresent(drawn -> save(folder.resolve(name), drawn.svg()));
            if (Files.exists(folder.resolve(SweepReport.PLAN))) {
                saveBeside.accept("throughput.svg", new SweepReport(folder).throughput());
            }
            if (Files.exists(folder.resolve(ExplainReport.TABLE))) {
                saveBeside.accept("explain.svg", new ExplainReport(folder).waterfall());
            }
            return file;
        });
    }

    /** Whether the file is a page that this class has drawn, or what a power cut has left of one. */
    public static boolean isReport(Path file) {
        if (!Files.isRegularFile(file)) {
            return false;
        }
        String head = new String(TextFiles.bytes(file, HEAD_BYTES), StandardCharsets.UTF_8);
        return head.isEmpty() || head.contains("<title>" + TITLE);
    }

    /** The files that a report of these sources may read. */
    static List<Path> inputs(List<Path> sources) {
        return sources.stream()
                .flatMap(source -> Files.isDirectory(source)
                        ? files(source).stream()
                                .filter(name -> !name.endsWith(".html"))
                                .map(source::resolve)
                        : Stream.of(source))
                .toList();
    }

    private static void save(Path file, String text) {
        NewFile.write(file, true, out -> out.write(text.getBytes(StandardCharsets.UTF_8)));
    }

    /** Runs stand side by side, and whatever else there is follows them. */
    static String html(List<Path> sources) {
        List<String> names = names(sources);
        Page page = new Page(TITLE + String.join(", ", names));
        List<Runnable> others = new ArrayList<>();
        List<Run> runs = new ArrayList<>();
        for (Path source : sources) {
            List<Consumer<Page>> found = sections(source);
            if (Run.isIn(source)) {
                runs.add(Run.read(names.get(sources.indexOf(source)), source));
            } else if (found.isEmpty()) {
                throw new InputException(source + " holds no run, sweep, explanation, study or conformance result");
            }
            String name = sources.size() == 1 ? "" : names.get(sources.indexOf(source));
            found.forEach(section -> others.add(() -> page.about(name, () -> section.accept(page))));
        }
        if (!runs.isEmpty()) {
            new RunsReport(page, runs).add();
        }
        others.forEach(Runnable::run);
        return page.html();
    }

    /** As few of the last parts of each path as tell all apart. */
    private static List<String> names(List<Path> sources) {
        List<Path> paths =
                sources.stream().map(path -> path.toAbsolutePath().normalize()).toList();
        if (Set.copyOf(paths).size() < paths.size()) {
            throw new InputException("the same results are named twice");
        }
        for (int parts = 1; ; parts++) {
            List<String> names = new ArrayList<>();
            for (Path path : paths) {
                int count = path.getNameCount();
                names.add((parts > count ? path : path.subpath(count - parts, count)).toString());
            }
            if (Set.copyOf(names).size() == names.size()) {
                return names;
            }
        }
    }

    private static List<Consumer<Page>> sections(Path source) {
        if (Files.isRegularFile(source)) {
            return List.of(ConformReport.read(source)::addTo);
        }
        List<String> files = files(source);
        List<Consumer<Page>> sections = new ArrayList<>();
        if (files.contains(SweepReport.PLAN)) {
            sections.add(new SweepReport(source)::addTo);
        }
        if (files.contains(ExplainReport.TABLE)) {
            sections.add(new ExplainReport(source)::addTo);
        }
        StudyReport.findAll(source, files).forEach(study -> sections.add(page -> study.addTo(page, files)));
        files.stream()
                .filter(file -> file.endsWith(".xml"))
                .map(source::resolve)
                .filter(ConformReport::isOne)
                .forEach(file -> sections.add(ConformReport.read(file)::addTo));
        return sections;
    }

    private static List<String> files(Path folder) {
        try (Stream<Path> files = Files.list(folder)) {
            return files.filter(Files::isRegularFile)
                    .map(file -> file.getFileName().toString())
                    .sorted()
                    .toList();
        } catch (IOException e) {
            throw InputException.cannot("read", folder, e);
        }
    }
}
