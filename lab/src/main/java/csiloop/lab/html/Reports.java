package csiloop.lab.html;

import csiloop.cli.NewFile;
import csiloop.record.ResultFolder;
import csiloop.settings.InputException;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Finds out what results a folder holds, and writes their report. */
public final class Reports {
    private Reports() {}

    /**
     * Writes {@code report.html} into the folder, in place of any that is there, and returns its path. A sweep also gets
     * {@code throughput.svg}, and an explanation {@code explain.svg}.
     */
    public static Path write(Path folder) {
        Path file = folder.resolve(ResultFolder.REPORT);
        save(file, html(List.of(folder)));
        if (Files.exists(folder.resolve(SweepReport.PLAN))) {
            new SweepReport(folder).throughput().ifPresent(plot -> save(folder.resolve("throughput.svg"), plot.svg()));
        }
        if (Files.exists(folder.resolve(ExplainReport.TABLE))) {
            new ExplainReport(folder).waterfall().ifPresent(plot -> save(folder.resolve("explain.svg"), plot.svg()));
        }
        return file;
    }

    static void save(Path file, String text) {
        NewFile.write(file, true, out -> out.write(text.getBytes(StandardCharsets.UTF_8)));
    }

    /** Runs stand side by side, and whatever else there is follows them. */
    static String html(List<Path> sources) {
        List<String> names = names(sources);
        Page page = new Page("csiloop: " + String.join(", ", names));
        List<Consumer<Page>> others = new ArrayList<>();
        List<Run> runs = new ArrayList<>();
        for (Path source : sources) {
            List<Consumer<Page>> found = sections(source);
            if (Run.isIn(source)) {
                runs.add(Run.read(names.get(sources.indexOf(source)), source));
            } else if (found.isEmpty()) {
                throw new InputException(source + " holds no run, sweep, explanation, study or conformance result");
            }
            others.addAll(found);
        }
        if (!runs.isEmpty()) {
            new RunsReport(runs).addTo(page);
        }
        others.forEach(section -> section.accept(page));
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
