package csiloop.lab.sweep;

import com.fasterxml.jackson.databind.JsonNode;
import csiloop.bs.RunPlan;
import csiloop.bs.ScenarioTree;
import csiloop.bs.host.ScenarioOptions;
import csiloop.bs.results.FolderLock;
import csiloop.cli.Commands;
import csiloop.cli.ExternalOptions;
import csiloop.cli.Stopping;
import csiloop.external.ExternalCommand;
import csiloop.lab.html.Reports;
import csiloop.lab.run.Jvm;
import csiloop.lab.run.LoadSearch;
import csiloop.settings.InputException;
import csiloop.settings.Settings;
import csiloop.settings.Unit;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.concurrent.Callable;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** The {@code sweep} command. */
@Command(name = "sweep", description = "Run scenarios over a grid of settings and seeds, and plot the means.")
public final class SweepCommand implements Callable<Integer> {
    private enum Place {
        LOCAL,
        SLURM
    }

    @Spec
    CommandSpec spec;

    @Parameters(
            paramLabel = "SCENARIO",
            arity = "1..*",
            description = "Files or bundled names. Each is a curve of its own.")
    List<String> scenarios = new ArrayList<>();

    @Option(
            names = "--vary",
            paramLabel = "KEY=A,B,C",
            description = "A key and its values, or a range such as 0ms..20ms:2ms. The first is the plot's axis.")
    List<String> varied = new ArrayList<>();

    @Option(
            names = "--curve",
            paramLabel = "NAME[:KEY=VALUE]",
            description = "A curve, and one of its own settings; repeat the name for more. The key command names its"
                    + " own external program. The others are compared with the first curve.")
    List<String> curves = new ArrayList<>();

    @Mixin
    ScenarioOptions overrides;

    @Mixin
    CampaignOptions options;

    @Option(names = "--tables", description = "Keep each run's reports.csv and subframes.csv.")
    boolean tables;

    @Option(
            names = "--shard",
            paramLabel = "I/N",
            description = "Run only part I, from 0, of N. The command without it merges them.")
    @Nullable
    String shard;

    @Option(names = "--on", paramLabel = "WHERE", description = "local, or slurm for a job array. Default: local.")
    Place place = Place.LOCAL;

    @Option(
            names = "--tasks",
            paramLabel = "N",
            description = "The most tasks of that array. Default: ${DEFAULT-VALUE}.")
    int tasks = 100;

    @Option(
            names = "--sbatch",
            paramLabel = "OPTION",
            description = "Pass it on to sbatch, such as --sbatch=--time=30.")
    List<String> sbatch = new ArrayList<>();

    @Mixin
    ExternalOptions external;

    @Override
    public Integer call() {
        List<Variation> variations = varied.stream().map(Variation::parse).toList();
        variations.forEach(each -> overrides.refuseSetting(each.key(), "is varied too"));
        overrides.refuseSetting("record.tables", "is decided by --tables");
        int[] part = part();
        Grid grid = new Grid(scenarios, variations, NamedCurve.parse(curves, external.timeout()));
        grid.curves().forEach(curve -> curve.check(overrides.overrides(), variations));
        Optional<ExternalCommand> shared =
                grid.curves().stream().anyMatch(curve -> curve.command().isPresent())
                        ? external.commandBesideOthers()
                        : external.command();
        List<Settings> bases = scenarios.stream().map(this::load).toList();
        List<Long> seeds = options.seeds(bases.get(0));
        List<Point> points = grid.points(bases, seeds.size(), shared);
        try (Campaign campaign = options.open(
                atSharedRates(withSharedWarmup(points)),
                seeds,
                "sweep.json",
                grid.manifest(),
                scenarios,
                overrides.overrides(),
                shared,
                shard != null)) {
            return run(campaign, grid, part);
        }
    }

    /** With warm-ups of their own, points would meet different files or stretches of the channel, and not be paired. */
    private List<Point> withSharedWarmup(List<Point> points) {
        OptionalDouble longestMs = points.stream()
                .flatMapToDouble(point -> point.sharedWarmupMs().stream())
                .max();
        return points.stream()
                .map(point -> longestMs.isEmpty() || point.settings().read().has("warmup")
                        ? point
                        : Point.checked(
                                point.labels(),
                                point.settings().with("warmup=" + Unit.MS.format(Math.ceil(longestMs.getAsDouble()))),
                                point.command()))
                .toList();
    }

    /**
     * Schemes are compared at equal traffic, so a utilisation's rate is found for the first point that names it. The same rate
     * means another load where the files, the UEs, the cells or the carrier differ, so such a point has a search of its own.
     */
    private List<Point> atSharedRates(List<Point> points) {
        Map<List<Object>, Double> rates = new HashMap<>();
        List<Point> settled = new ArrayList<>();
        for (Point point : points) {
            if (point.wantedUtilisation().isEmpty()) {
                settled.add(point);
                continue;
            }
            JsonNode keys = ScenarioTree.of(point.yaml());
            double rate = rates.computeIfAbsent(
                    List.of(
                            keys.path("traffic"),
                            keys.at("/layout/cells"),
                            keys.path("carrier"),
                            RunPlan.of(point.settings()).ueCount()),
                    unused -> LoadSearch.ratePerS(
                                    point.settings(), spec.commandLine().getOut())
                            .orElseThrow());
            settled.add(Point.checked(point.labels(), LoadSearch.atRate(point.settings(), rate), point.command()));
        }
        return settled;
    }

    private Settings load(String scenario) {
        if (place == Place.SLURM && Settings.isStream(Path.of(scenario))) {
            throw new InputException("--on slurm: the tasks cannot read " + scenario + "; save the scenario as a file");
        }
        return overrides.load(scenario).with("record.tables=" + tables);
    }

    private int run(Campaign campaign, Grid grid, int[] part) {
        PrintWriter err = spec.commandLine().getErr();
        LocalRunner local = new LocalRunner(campaign);
        SlurmRunner slurm = new SlurmRunner(campaign, shardCommand(campaign), sbatch, err);
        Runnable stop = () -> {
            local.stop();
            slurm.stop();
        };
        return Stopping.onSignal(stop, () -> {
            if (place == Place.SLURM) {
                slurm.check();
                local.replaceEarlier();
            }
            boolean finished = place == Place.SLURM ? slurm.run(tasks) : local.run(options.jobs(), part[0], part[1]);
            if (shard == null) {
                merge(campaign, grid, finished);
            } else {
                spec.commandLine()
                        .getOut()
                        .println("Shard " + shard + " has ended; "
                                + campaign.missing(0, 1).size() + " runs of the whole sweep are not complete");
            }
            return CampaignOptions.conclude(campaign, part[0], part[1], err);
        });
    }

    /** The I and N of {@code --shard I/N}. */
    private int[] part() {
        if (place == Place.LOCAL
                && (!sbatch.isEmpty() || spec.commandLine().getParseResult().hasMatchedOption("--tasks"))) {
            throw new InputException("--sbatch and --tasks apply only with --on slurm");
        }
        if (tasks < 1) {
            throw new InputException("--tasks must be at least 1");
        }
        if (shard == null) {
            return new int[] {0, 1};
        }
        Matcher matcher = Pattern.compile("(\\d{1,6})/(\\d{1,6})").matcher(shard);
        if (!matcher.matches() || Integer.parseInt(matcher.group(1)) >= Integer.parseInt(matcher.group(2))) {
            throw new InputException("--shard: '" + shard + "' is not I/N with I from 0 to N - 1");
        }
        if (options.out == null || options.overwrite || place == Place.SLURM) {
            throw new InputException(
                    "--shard needs the --out that all shards share, and neither --overwrite nor --on slurm");
        }
        return new int[] {Integer.parseInt(matcher.group(1)), Integer.parseInt(matcher.group(2))};
    }

    private List<String> shardCommand(Campaign campaign) {
        List<String> command =
                Jvm.BUSY.command(spec.root().userObject().getClass().getName());
        command.addAll(List.of("sweep", "--out=" + campaign.store().folder(), "--seeds=" + options.seeds));
        scenarios.stream()
                .map(scenario -> scenario.startsWith("-") ? "./" + scenario : scenario)
                .forEach(command::add);
        varied.forEach(each -> command.add("--vary=" + each));
        curves.forEach(each -> command.add("--curve=" + each));
        overrides.overrides().forEach(each -> command.add("--set=" + each));
        command.addAll(Commands.inherited(spec, "--external-command", "--external-timeout"));
        command.add("--jobs=" + Objects.requireNonNullElse(options.jobs, 1));
        command.addAll(Commands.arguments(spec, "--tables"));
        return command;
    }

    private void merge(Campaign campaign, Grid grid, boolean finished) {
        SweepTables results = new SweepTables(campaign, grid.columns());
        Path rows = FolderLock.inTurn(campaign.store().folder(), () -> {
            campaign.store().write("means.csv", results.means());
            return campaign.store().write("sweep.csv", results.rows());
        });
        PrintWriter out = spec.commandLine().getOut();
        if (finished) {
            results.text().forEach(out::println);
            out.println();
        }
        out.println("Rows       " + rows);
        out.println("Report     " + Reports.write(campaign.store().folder()));
    }
}
