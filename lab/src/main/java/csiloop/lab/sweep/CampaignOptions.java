package csiloop.lab.sweep;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import csiloop.bs.results.ResultFolder;
import csiloop.cli.Commands;
import csiloop.external.ExternalCommand;
import csiloop.node.Inputs;
import csiloop.node.Product;
import csiloop.settings.InputException;
import csiloop.settings.Settings;
import csiloop.wire.SessionEnd;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** What {@code sweep} and {@code explain} both take. */
public final class CampaignOptions {
    @Option(
            names = "--seeds",
            paramLabel = "N",
            description = "Runs of each point, from the scenario's seed on. Default: ${DEFAULT-VALUE}.")
    int seeds = 5;

    @Option(
            names = "--out",
            paramLabel = "DIR",
            description = "The folder; the same command resumes there. Default: a new one under results/.")
    @Nullable
    Path out;

    @Option(names = "--overwrite", description = "Discard what the folder holds, and start anew.")
    boolean overwrite;

    @Option(names = "--jobs", paramLabel = "N", description = "Runs at once. Default: one for each core.")
    @Nullable
    Integer jobs;

    public List<Long> seeds(Settings scenario) {
        jobs();
        return Campaign.seeds(scenario, seeds);
    }

    /**
     * Takes the folder, which may hold an earlier part of this campaign.
     *
     * @param manifestName says what kind of campaign the folder holds
     * @param scenarios as the user named them
     * @param overrides each {@code --set}, as KEY=VALUE
     * @param command that of {@code --external-command}
     * @param shard whether other processes may do other parts of it at the same time
     */
    public Campaign open(
            List<Point> points,
            List<Long> chosenSeeds,
            String manifestName,
            ObjectNode manifest,
            List<String> scenarios,
            List<String> overrides,
            Optional<ExternalCommand> command,
            boolean shard) {
        Map<Optional<ExternalCommand>, Inputs> byProgram = new LinkedHashMap<>();
        points.stream()
                .collect(Collectors.groupingBy(
                        Point::command,
                        LinkedHashMap::new,
                        Collectors.flatMapping(
                                point -> point.files().stream(), Collectors.toCollection(LinkedHashSet::new))))
                .forEach((program, files) -> byProgram.put(program, Commands.inputs(List.copyOf(files), program)));
        Inputs inputs = new Inputs(
                Product.version(),
                command.map(ExternalCommand::text),
                byProgram.values().stream()
                        .flatMap(each -> each.files().stream())
                        .distinct()
                        .toList());
        ObjectNode plan = JsonNodeFactory.instance.objectNode().put("format", 1).setAll(manifest);
        overrides.forEach(plan.putArray("set")::add);
        chosenSeeds.forEach(plan.putArray("seeds")::add);
        RunStore store = new RunStore(out == null ? ResultFolder.fresh() : out, shard);
        try {
            Campaign campaign = new Campaign(points, chosenSeeds, byProgram, store);
            List<String> ids = campaign.runs().stream().map(Campaign.Run::id).toList();
            store.claim(
                    new RunStore.Manifest(manifestName, plan, ids, inputs),
                    Stream.concat(scenarios.stream().map(Path::of), inputs.paths().stream())
                            .toList(),
                    overwrite);
            return campaign;
        } catch (RuntimeException e) {
            store.close();
            throw e;
        }
    }

    public int jobs() {
        if (jobs != null && (jobs < 1 || jobs > 1024)) {
            throw new InputException("--jobs must be from 1 to 1024");
        }
        return jobs == null ? Runtime.getRuntime().availableProcessors() : jobs;
    }

    /** Says which runs failed, and how to go on if any is not complete. Returns the exit status. */
    public static int conclude(Campaign campaign, int shard, int shards, PrintWriter err) {
        campaign.failures().forEach(line -> err.println("failed: " + SessionEnd.printable(line)));
        int missing = campaign.missing(shard, shards).size();
        if (missing > 0) {
            err.println("csiloop: " + missing + " runs are not complete; the same command with --out "
                    + campaign.store().folder() + " goes on with them");
        }
        return missing == 0 ? Commands.DONE : Commands.FAILED;
    }
}
