package csiloop.lab.study;

import csiloop.bs.host.Progress;
import csiloop.bs.results.FolderLock;
import csiloop.bs.results.ResultFolder;
import csiloop.cli.Commands;
import csiloop.cli.KernelOption;
import csiloop.lab.html.Reports;
import csiloop.lab.output.NewFile;
import csiloop.lab.plot.Plot;
import csiloop.settings.InputException;
import csiloop.settings.Names;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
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
                new Study(
                        "uca",
                        "circular-array codebooks against LTE's in 19 cells, single-user and with MU-MIMO",
                        new UcaStudy()::run),
                new Study(
                        "householder",
                        "Householder codebooks against the SVD: rate, outage, turbo-coded BLER and the cost of the search",
                        new HouseholderStudy()::run),
                new Study("dft", "the correlation from which DFT codebooks beat chordal packings", new DftStudy()::run),
                new Study(
                        "uplink",
                        "uplink MU-MIMO from effective-channel codewords: BER against bits, and against MSE",
                        new UplinkStudy()::run),
                new Study(
                        "differential",
                        "differential feedback against clustering and interpolation: capacity and coded BER",
                        new DifferentialStudy()::run),
                new Study(
                        "nr-csi",
                        "NR's codebooks: SGCS and MU-MIMO throughput against report size, and against the uplink's SNR",
                        NrCsiStudy::run),
                new Study(
                        "prediction",
                        "channel predictors and Release 18's codebook: throughput and SGCS against speed, delay and loss",
                        PredictionStudy::run),
                new Study(
                        "uma-calibration",
                        "the urban-macro channel against the companies' results of 3GPP's two calibrations",
                        UmaCalibration::run),
                new Study(
                        "dense-urban",
                        "user throughput of Type I, enhanced Type II and ideal feedback in 21 sectors, also with a failing uplink",
                        DenseUrbanStudy::run)));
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
            studies.forEach(study -> printed.printf("%-17s%s%n", study.name(), study.summary()));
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
        FolderLock lock = FolderLock.own(folder, "study " + study.name());
        try (lock) {
            return run(study, folder);
        }
    }

    private String run(Study study, Path folder) {
        List<String> earlier = earlierFiles(folder, study.name());
        Findings findings = new Findings(Published.bundled(study.name()));
        findings.note("Subject: " + study.summary() + ".");
        try (Progress progress = new Progress(study.name(), PROGRESS_STEPS)) {
            progress.accept(0);
            study.experiment()
                    .accept(
                            new Study.Conditions(
                                    seed,
                                    quick,
                                    kernels.kernels(),
                                    share -> progress.accept((long) (share * PROGRESS_STEPS))),
                            findings);
        }
        Map<String, String> files = new LinkedHashMap<>();
        findings.charts().forEach((chartName, chart) -> {
            files.put(study.name() + "-" + chartName + ".csv", chart.csv());
            files.put(study.name() + "-" + chartName + ".svg", chart.svg());
            files.put(study.name() + "-" + chartName + Plot.NARROW_SUFFIX, chart.narrowSvg());
        });
        ComparisonTable table = new ComparisonTable(findings);
        String markdown =
                table.markdown("csiloop study " + study.name() + (quick ? " --quick" : "") + " --seed " + seed);
        files.put(study.name() + ".csv", table.csv());
        files.put(study.name() + ".md", markdown);
        spec.commandLine()
                .getErr()
                .println("Tables and plots are in " + FolderLock.inTurn(folder, () -> replace(folder, earlier, files)));
        return markdown;
    }

    /** This is checked before the work, so that a refusal costs no time. Different studies may share a folder. */
    private List<String> earlierFiles(Path folder, String study) {
        try (Stream<Path> files = Files.list(folder)) {
            List<String> taken = files.map(file -> file.getFileName().toString())
                    .filter(file -> file.matches(Pattern.quote(study) + "(-.*)?\\.(csv|svg|md)"))
                    .sorted()
                    .toList();
            if (!taken.isEmpty() && !overwrite) {
                throw new InputException(
                        folder + " already holds " + taken.get(0) + "; choose another --out, or add --overwrite");
            }
            return taken;
        } catch (IOException e) {
            throw InputException.cannot("write results to", folder, e);
        }
    }

    /** Leaves no plot that only an earlier run drew, nor a report of that run. A plot is known by its pair of an SVG and a CSV file. */
    private Path replace(Path folder, List<String> earlier, Map<String, String> files) {
        files.forEach((file, text) -> NewFile.write(
                folder.resolve(file), overwrite, stream -> stream.write(text.getBytes(StandardCharsets.UTF_8))));
        for (String svg : earlier) {
            String csv = svg.replaceFirst("svg$", "csv");
            if (svg.endsWith(".svg") && earlier.contains(csv) && !files.containsKey(csv)) {
                try {
                    Files.deleteIfExists(folder.resolve(svg));
                    Files.deleteIfExists(folder.resolve(svg.replaceFirst("\\.svg$", Plot.NARROW_SUFFIX)));
                    Files.deleteIfExists(folder.resolve(csv));
                } catch (IOException e) {
                    throw InputException.cannot("write results to", folder, e);
                }
            }
        }
        if (!earlier.isEmpty() && Reports.isReport(folder.resolve(ResultFolder.REPORT))) {
            Reports.write(folder);
        }
        return folder;
    }
}
