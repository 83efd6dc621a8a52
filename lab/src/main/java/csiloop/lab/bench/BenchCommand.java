package csiloop.lab.bench;

import csiloop.bs.host.ScenarioOptions;
import csiloop.cli.Commands;
import csiloop.cli.KernelOption;
import csiloop.cli.Stopping;
import csiloop.cli.ThreadOption;
import csiloop.cli.Times;
import csiloop.lab.output.Columns;
import csiloop.lab.run.HostLayout;
import csiloop.settings.InputException;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** The {@code bench} command. */
@Command(name = "bench", description = "Measure speed, memory, real-time capacity and start-up on this machine.")
public final class BenchCommand implements Callable<Integer> {
    private static final String REAL_TIME = "real-time";
    private static final String START_UP = "start-up";
    private static final Pattern LAYOUT = Pattern.compile("(\\d+)x(\\d+)");

    @Spec
    CommandSpec spec;

    @Parameters(
            paramLabel = "CASE",
            description = "CELLSxUES, a scenario, real-time or start-up. Default: 1x10 1x100 1x1000 uca-system"
                    + " real-time start-up.")
    List<String> cases = List.of("1x10", "1x100", "1x1000", "uca-system", REAL_TIME, START_UP);

    @Option(names = "--repeats", paramLabel = "N", description = "Runs for each median. Default: ${DEFAULT-VALUE}.")
    int repeats = 3;

    @Option(
            names = "--settle",
            paramLabel = "TIME",
            description = "Wall time that a run gets before it is measured. Default: ${DEFAULT-VALUE}.")
    String settle = "20s";

    @Option(
            names = "--measure",
            paramLabel = "TIME",
            description = "Wall time that a run is measured for. Default: ${DEFAULT-VALUE}.")
    String measure = "10s";

    @Option(
            names = "--ue-processes",
            paramLabel = "N",
            description = "Spread the UEs over this many processes. Default: 1.")
    int ueProcesses = 1;

    @Mixin
    ScenarioOptions overrides;

    @Mixin
    KernelOption kernels;

    @Mixin
    ThreadOption threads;

    @Override
    public Integer call() {
        if (repeats < 1 || repeats > 100) {
            throw new InputException("--repeats must be from 1 to 100");
        }
        int unused = threads.threads();
        Duration settling = Times.parse("--settle", settle);
        Duration span = Times.positive("--measure", measure);
        RunLauncher runs = new RunLauncher(
                spec.root().userObject().getClass().getName(),
                Commands.inherited(spec, "--ue-processes", "--threads", "--scalar-kernels"),
                spec.commandLine().getErr());
        // All are read first, so that a mistake in the last does not show only after minutes.
        List<Benchmark> benchmarks =
                cases.stream().map(name -> benchmark(name, settling, span)).toList();
        for (Benchmark benchmark : benchmarks) {
            benchmark.workload().overrides().stream()
                    .skip(overrides.overrides().size())
                    .forEach(fixed -> overrides.refuseSetting(fixed, "is decided by the case"));
            new HostLayout(1, ueProcesses, false).ueShares(benchmark.workload().plan());
        }
        return Stopping.onSignal(runs::stop, () -> {
            PrintWriter out = spec.commandLine().getOut();
            out.printf(
                    "%d cores, Java %s. The median of %d, and the range.%n",
                    Runtime.getRuntime().availableProcessors(), System.getProperty("java.version"), repeats);
            for (int i = 0; i < cases.size(); i++) {
                Benchmark benchmark = benchmarks.get(i);
                String scenario = benchmark.workload().scenario();
                out.printf("%n%s%s%n", cases.get(i), scenario.equals(cases.get(i)) ? "" : ", from " + scenario)
                        .flush();
                Columns.print(
                        Measurement.rows(Stream.generate(() -> benchmark.measure(runs))
                                .limit(repeats)
                                .toList()),
                        out);
            }
            return Commands.DONE;
        });
    }

    private Benchmark benchmark(String name, Duration settling, Duration span) {
        Workload quickstart = new Workload("quickstart", overrides.overrides());
        Matcher layout = LAYOUT.matcher(name);
        if (name.equals(REAL_TIME)) {
            return new RealTimeCapacity(quickstart, settling, span);
        } else if (name.equals(START_UP)) {
            return new StartUp(quickstart);
        } else if (layout.matches()) {
            boolean oneCell = layout.group(1).equals("1");
            return new SteadyState(
                    new Workload(oneCell ? "quickstart" : "uca-system", overrides.overrides())
                            .with("layout.cells=" + layout.group(1), "ue.per_cell=" + layout.group(2)),
                    settling,
                    span);
        }
        return new SteadyState(new Workload(name, overrides.overrides()), settling, span);
    }
}
