package csiloop.lab.sweep;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import csiloop.bs.RunPlan;
import csiloop.bs.ScenarioTree;
import csiloop.bs.host.ScenarioOptions;
import csiloop.bs.results.FolderLock;
import csiloop.cli.Commands;
import csiloop.cli.ExternalOptions;
import csiloop.cli.Stopping;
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
import java.util.OptionalDouble;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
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
        if (Set.copyOf(scenarios).size() < scenarios.size()) {
            throw new InputException("a scenario comes twice");
        }
        List<Settings> bases = scenarios.stream().map(this::load).toList();
        List<Long> seeds = options.seeds(bases.get(0));
        List<Point> points = points(bases, variations, seeds.size());
        if (external.command().isPresent() && points.stream().noneMatch(Point::usesProgram)) {
            throw new InputException("--external-command applies only with feedback.mode: external");
        }
        try (Campaign campaign = options.open(
                atSharedRates(withSharedWarmup(points)),
                seeds,
                "sweep.json",
                manifest(variations),
                scenarios,
                external.command(),
                shard != null)) {
            return run(campaign, variations, part);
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
                                external.command()))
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
            settled.add(Point.checked(point.labels(), LoadSearch.atRate(point.settings(), rate), external.command()));
        }
        return settled;
    }

    private Settings load(String scenario) {
        if (place == Place.SLURM && Settings.isStream(Path.of(scenario))) {
            throw new InputException("--on slurm: the tasks cannot read " + scenario + "; save the scenario as a file");
        }
        return overrides.load(scenario).with("record.tables=" + tables);
    }

    private int run(Campaign campaign, List<Variation> variations, int[] part) {
        PrintWriter err = spec.commandLine().getErr();
        LocalRunner local = new LocalRunner(campaign, external.command());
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
                merge(campaign, variations, finished);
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

    /** The last key changes fastest. */
    private List<Point> points(List<Settings> bases, List<Variation> variations, int seeds) {
        if (variations.stream().map(Variation::key).distinct().count() < variations.size()) {
            throw new InputException("a key comes twice");
        }
        double runs = variations.stream()
                .mapToDouble(each -> each.values().size())
                .reduce((double) seeds * scenarios.size(), (a, b) -> a * b);
        if (runs > Campaign.MAX_RUNS) {
            throw new InputException("the sweep has more than " + Campaign.MAX_RUNS + " runs");
        }
        List<List<String>> grid = List.of(List.of());
        for (Variation variation : variations) {
            grid = grid.stream()
                    .flatMap(row -> variation.values().stream()
                            .map(value -> Stream.concat(row.stream(), Stream.of(value))
                                    .toList()))
                    .toList();
        }
        List<Point> points = new ArrayList<>();
        for (String scenario : scenarios) {
            Settings base = bases.get(scenarios.indexOf(scenario));
            for (List<String> values : grid) {
                List<String> assignments = IntStream.range(0, values.size())
                        .mapToObj(i -> variations.get(i).key() + "=" + values.get(i))
                        .toList();
                try {
                    Settings settings = base;
                    for (String assignment : assignments) {
                        settings = settings.with("--vary", assignment);
                    }
                    points.add(Point.checked(
                            Stream.concat(Stream.of(name(scenario)), values.stream())
                                    .toList(),
                            settings,
                            external.command()));
                } catch (InputException e) {
                    throw new InputException(
                            "nothing was run, since " + scenario + " fails"
                                    + (assignments.isEmpty() ? "" : " at " + String.join(" ", assignments)) + ": "
                                    + e.getMessage(),
                            e);
                }
            }
        }
        return points;
    }

    /** A scenario's name, without its folder and extension unless two would then be alike. */
    private String name(String scenario) {
        UnaryOperator<String> stem = text -> text.replaceFirst("(?s).*/", "").replaceFirst("\\.ya?ml$", "");
        return scenarios.stream().map(stem).distinct().count() == scenarios.size() ? stem.apply(scenario) : scenario;
    }

    private ObjectNode manifest(List<Variation> variations) {
        ObjectNode manifest = JsonNodeFactory.instance.objectNode();
        scenarios.stream().map(this::name).forEach(manifest.putArray("scenarios")::add);
        ArrayNode keys = manifest.putArray("keys");
        for (Variation variation : variations) {
            ObjectNode entry = keys.addObject().put("key", variation.key());
            variation.values().forEach(entry.putArray("values")::add);
        }
        return manifest;
    }

    private List<String> shardCommand(Campaign campaign) {
        List<String> command =
                Jvm.BUSY.command(spec.root().userObject().getClass().getName());
        command.addAll(List.of("sweep", "--out=" + campaign.store().folder(), "--seeds=" + options.seeds));
        scenarios.stream()
                .map(scenario -> scenario.startsWith("-") ? "./" + scenario : scenario)
                .forEach(command::add);
        varied.forEach(each -> command.add("--vary=" + each));
        overrides.overrides().forEach(each -> command.add("--set=" + each));
        command.addAll(Commands.inherited(spec, "--external-command", "--external-timeout"));
        command.add("--jobs=" + Objects.requireNonNullElse(options.jobs, 1));
        command.addAll(Commands.arguments(spec, "--tables"));
        return command;
    }

    private void merge(Campaign campaign, List<Variation> variations, boolean finished) {
        SweepTables results = new SweepTables(
                campaign,
                Stream.concat(Stream.of("scenario"), variations.stream().map(Variation::key))
                        .toList());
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
