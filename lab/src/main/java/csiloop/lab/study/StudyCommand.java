package csiloop.lab.study;

import csiloop.cli.Commands;
import csiloop.cli.KernelOption;
import csiloop.cli.NewFile;
import csiloop.cli.Progress;
import csiloop.record.ResultFolder;
import csiloop.settings.InputException;
import csiloop.settings.Names;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Runs one study and writes its files, or lists the studies. */
@Command(name = "study", description = "Rerun a paper's experiment, and compare the results with the published ones.")
public final class StudyCommand implements Callable<Integer> {
    private static final int PROGRESS_STEPS = 100;

    private final List<Study> studies;

    @Parameters(arity = "0..1", paramLabel = "NAME", description = "The study. Without one, all are listed.")
    Optional<String> name = Optional.empty();

    @Option(names = "--quick", description = "Take fewer samples, which widens the intervals.")
    boolean quick;

    @Option(names = "--seed", paramLabel = "N", description = "The root of all randomness. Default: 1.")
    long seed = 1;

    @Option(
            names = "--out",
            paramLabel = "DIR",
            description = "For tables and plots. Default: a new one under results/.")
    Optional<Path> out = Optional.empty();

    @Option(names = "--overwrite", description = "Replace this study's files in the folder.")
    boolean overwrite;

    @Mixin
    KernelOption kernels = new KernelOption();

    @Spec
    CommandSpec spec;

    public StudyCommand() {
        this(List.of(
                new UcaStudy(), new HouseholderStudy(), new DftStudy(), new UplinkStudy(), new DifferentialStudy()));
    }

    StudyCommand(List<Study> studies) {
        this.studies = studies;
    }

    @Override
    public Integer call() {
        PrintWriter printed = spec.commandLine().getOut();
        if (name.isPresent()) {
            printed.print(run(named(name.get())));
        } else if (spec.commandLine().getParseResult().matchedOptions().isEmpty()) {
            studies.forEach(study -> printed.printf("%-14s%s%n", study.name(), study.summary()));
        } else {
            throw new InputException("name the study to run: " + String.join(", ", names()));
        }
        printed.flush();
        return Commands.DONE;
    }

    private List<String> names() {
        return studies.stream().map(Study::name).toList();
    }

    private Study named(String wanted) {
        return studies.stream()
                .filter(study -> study.name().equals(wanted))
                .findAny()
                .orElseThrow(() ->
                        new InputException("no study is called '" + wanted + "'. " + Names.choices(wanted, names())));
    }

    private String run(Study study) {
        if (seed < 0) {
            throw new InputException("--seed must be 0 or more");
        }
        Path folder = out.orElseGet(ResultFolder::fresh);
        checkFree(folder, study.name());
        Findings findings = new Findings(Published.bundled(study.name()));
        try (Progress progress = new Progress(study.name(), PROGRESS_STEPS)) {
            progress.accept(0);
            study.run(
                    new Study.Conditions(
                            seed, quick, kernels.kernels(), share -> progress.accept((long) (share * PROGRESS_STEPS))),
                    findings);
        }
        findings.charts().forEach((chartName, chart) -> {
            write(folder.resolve(study.name() + "-" + chartName + ".csv"), chart.csv());
            write(folder.resolve(study.name() + "-" + chartName + ".svg"), chart.svg());
        });
        ComparisonTable table = new ComparisonTable(findings);
        String markdown =
                table.markdown("csiloop study " + study.name() + (quick ? " --quick" : "") + " --seed " + seed);
        write(folder.resolve(study.name() + ".csv"), table.csv());
        write(folder.resolve(study.name() + ".md"), markdown);
        spec.commandLine().getErr().println("Tables and plots are in " + folder);
        return markdown;
    }

    /** Before the work, so that a refusal costs no time. Different studies may share a folder. */
    private void checkFree(Path folder, String study) {
        try (Stream<Path> files = Files.list(Files.createDirectories(folder))) {
            Optional<String> taken = files.map(file -> file.getFileName().toString())
                    .filter(file -> file.matches(Pattern.quote(study) + "(-.*)?\\.(csv|svg|md)"))
                    .min(Comparator.naturalOrder());
            if (taken.isPresent() && !overwrite) {
                throw new InputException(
                        folder + " already holds " + taken.get() + "; choose another --out, or add --overwrite");
            }
            Files.delete(Files.createTempFile(folder, study, ".part"));
        } catch (IOException e) {
            throw InputException.cannot("write results to", folder, e);
        }
    }

    private void write(Path file, String text) {
        NewFile.write(file, overwrite, stream -> stream.write(text.getBytes(StandardCharsets.UTF_8)));
    }
}
