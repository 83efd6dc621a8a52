package csiloop.bs;

import com.fasterxml.jackson.databind.JsonNode;
import csiloop.air.UeRadio;
import csiloop.bs.cell.CellSettings;
import csiloop.bs.cell.McsPolicy;
import csiloop.bs.record.ResultParts;
import csiloop.bs.results.ResultFolder;
import csiloop.bs.traffic.Traffic;
import csiloop.codebook.Codebook;
import csiloop.link.Harq;
import csiloop.link.Payloads;
import csiloop.radio.Band;
import csiloop.radio.Grid;
import csiloop.report.ReportCoding;
import csiloop.report.scheme.Scheme;
import csiloop.report.scheme.SchemeMessages;
import csiloop.report.scheme.SchemePlan;
import csiloop.scenario.Deployment;
import csiloop.scenario.Scenario;
import csiloop.scenario.UeFeedback;
import csiloop.settings.IdRanges;
import csiloop.settings.InputException;
import csiloop.settings.Section;
import csiloop.settings.Settings;
import csiloop.v1.Configuration;
import csiloop.v1.Hello;
import csiloop.v1.LateLimit;
import csiloop.v1.UeConfiguration;
import csiloop.wire.Protocol;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;

/**
 * A whole scenario, checked.
 *
 * @param yaml the scenario with every default filled in
 * @param files those that the scenario names
 * @param cells those that this host runs, rising
 * @param defaultWarmup whether the scenario leaves the warm-up to csiloop
 */
public record RunPlan(
        Scenario scenario,
        CellSettings cellSettings,
        String yaml,
        List<Path> files,
        List<Integer> cells,
        boolean defaultWarmup) {
    private static final int SETTLING_SUBFRAMES_PER_UE = 5;

    /** The default warm-up grows where the start of a drop would otherwise show in the figures. */
    public static RunPlan of(Settings settings) {
        return of(settings, !settings.read().has("warmup"));
    }

    private static RunPlan of(Settings settings, boolean defaultWarmup) {
        Section root = settings.read();
        Scenario scenario = Scenario.read(root);
        CellSettings cellSettings = new CellSettings(
                scenario.hasDownlink() ? root : Settings.empty().read(), scenario.schemes());
        int settled = scenario.firstReportsSubframe() + settlingSubframes(scenario, cellSettings);
        if (settled > scenario.warmupSubframes() && !root.has("warmup")) {
            return of(settings.with("warmup=" + scenario.numerology().format(settled)), true);
        }
        Prerequisites.finish(root);
        if (scenario.schemes().stream().anyMatch(scheme -> fileBytes(scheme) > Protocol.MAX_TABLE_BYTES)) {
            throw root.section("feedback")
                    .refuse("codebook", "is too large to send to the UEs; allow fewer ranks or precoders");
        }
        return new RunPlan(
                scenario,
                cellSettings,
                root.toYaml(),
                root.files(),
                IntStream.range(0, scenario.deployment().cells()).boxed().toList(),
                defaultWarmup);
    }

    /**
     * The UEs of a cell take turns, and each one's outer loop needs some blocks to settle. That may at most double a run, and
     * begins once any predictor has learnt. Queues must fill too. A trace has only the time that it was recorded for, so it waits for the predictor alone.
     */
    private static int settlingSubframes(Scenario scenario, CellSettings cells) {
        int uesPerCell = scenario.feedback().size() / scenario.deployment().cells();
        int ofLoops = scenario.learningSubframes()
                + Math.min(scenario.measuredSubframes(), SETTLING_SUBFRAMES_PER_UE * uesPerCell);
        int ofQueues = (int) (cells.traffic.map(Traffic::settlingS).orElse(0.0)
                / scenario.numerology().stepS());
        return scenario.deployment().needsFile() ? scenario.learningSubframes() : Math.max(ofLoops, ofQueues);
    }

    /**
     * How much a relay may add to the delay before a default that follows from it is wrong. The first predicted reports must
     * arrive within the warm-up, and leave at least half of the time for settling.
     */
    public Optional<LateLimit> lateLimit() {
        if (scenario.schemes().stream()
                .map(Scheme::prediction)
                .anyMatch(each -> !each.holds() && each.followsDelay())) {
            return Optional.of(LateLimit.newBuilder()
                    .setReason(
                            "its UEs predict for its own delay alone; give it a feedback.prediction_horizon and a warmup that include the relay's")
                    .build());
        }
        if (!defaultWarmup) {
            return Optional.empty();
        }
        int needed = scenario.firstReportsSubframe()
                + (scenario.learningSubframes() + settlingSubframes(scenario, cellSettings)) / 2;
        return Optional.of(LateLimit.newBuilder()
                .setSubframes(Math.max(0, scenario.warmupSubframes() - needed))
                .setReason("its default warm-up would end too soon; give it a warmup of "
                        + scenario.numerology().format(scenario.warmupSubframes())
                        + " plus the relay's delay and jitter")
                .build());
    }

    /** If the scenario names a utilisation, whose arrival rate must be found before it can run. */
    public OptionalDouble wantedUtilisation() {
        return cellSettings.traffic.map(Traffic::wantedUtilisation).orElse(OptionalDouble.empty());
    }

    /** The size of the precoders of a codebook file, which no host can build by name. */
    private static long fileBytes(Scheme scheme) {
        return scheme.codebookName().equals(Scheme.FILE_CODEBOOK)
                        && scheme.context().precoders() instanceof Codebook codebook
                ? scheme.context().ranks().stream()
                        .mapToLong(rank -> 2L * Double.BYTES * codebook.ports() * rank * codebook.size(rank))
                        .sum()
                : 0;
    }

    /** The plan of a host that runs only these cells. */
    public RunPlan forCells(List<Integer> some) {
        if (!cells.containsAll(some)) {
            throw new InputException("--cells: the scenario has cells " + IdRanges.format(cells));
        }
        if (scenario.pacing().isPresent() && !some.containsAll(cells)) {
            throw new InputException("clock: realtime needs a single BS process with all the cells");
        }
        return new RunPlan(scenario, cellSettings, yaml, files, some, defaultWarmup);
    }

    /** The same plan, in whose cells this policy chooses the MCS. */
    public RunPlan with(McsPolicy policy) {
        return new RunPlan(scenario, new CellSettings(cellSettings, policy), yaml, files, cells, defaultWarmup);
    }

    public boolean hasAllCells() {
        return cells.size() == scenario.deployment().cells();
    }

    public List<UeRadio> uesOf(List<Integer> someCells) {
        return scenario.deployment().ues().stream()
                .filter(ue -> someCells.contains(ue.cell()))
                .toList();
    }

    /** Joins the results that so many hosts left in the folder, and returns the summary. */
    public JsonNode merge(ResultFolder whole, int hosts) {
        return ResultParts.merge(
                whole,
                hosts,
                scenario.deployment().carrier(),
                scenario.deployment().ues());
    }

    /**
     * How far the BS may run ahead: it needs the Uplink of subframe m before subframe m plus this, which is when the first
     * report or outcome in it can take effect. The protocol allows no more than the round trip of synchronous HARQ.
     */
    public int lookAheadSubframes() {
        int soonest = Math.min(scenario.shortestDelaySubframes(), cellSettings.shortestFeedbackSubframes());
        return Math.max(1, Math.min(soonest, Harq.ROUND_TRIP_SUBFRAMES));
    }

    /** In all cells. */
    public int ueCount() {
        return scenario.feedback().size();
    }

    /** Over all drops, warm-ups included. */
    public long totalSubframes() {
        return (long) scenario.subframesPerDrop() * scenario.deployment().drops();
    }

    /** What the UE host that sent this Hello is told about these UEs. */
    public Configuration configuration(List<Integer> ues, boolean streamed, Hello host) {
        Deployment deployment = scenario.deployment();
        Configuration.Builder message = Configuration.newBuilder()
                .addAllCells(cells)
                .setTotalCells(deployment.cells())
                .setDrops(deployment.drops())
                .setSubframesPerDrop(scenario.subframesPerDrop())
                .setPorts(deployment.bsAntennas().ports())
                .addAllCqiThresholdsDb(deployment.cqiTable().thresholdsDb())
                .addAllCqiCurves(deployment.cqiTable().toMessages())
                .setScenario(streamed ? "" : yaml);
        Grid grid = deployment.carrier().grid();
        message.getGridBuilder()
                .setOccupiedBandwidthHz(grid.occupiedHz())
                .addAllSubbandSamples(
                        grid.subbands().stream().map(Band::samples).toList());
        deployment
                .cqiTable()
                .nr()
                .ifPresent(tables -> message.setNrCarrier(Payloads.nrCarrier(scenario.numerology(), tables)));
        message.addAllSchemes(SchemeMessages.toMessages(scenario.schemes(), 0, host));
        scenario.uplink()
                .ifPresent(uplink -> uplink.codebooks()
                        .forEach(
                                source -> message.addCodewordTables(source.get().toMessage())));
        for (int ue : ues) {
            UeFeedback feedback = scenario.feedback().get(ue);
            SchemePlan plan = feedback.plan();
            UeConfiguration.Builder entry = message.addUesBuilder()
                    .setUe(ue)
                    .setCell(deployment.ues().get(ue).cell())
                    .setAntennas(plan.antennas())
                    .setScheme(plan.initial())
                    .setFirstReportSubframe(
                            plan.activation(plan.initial(), 0).ue().firstSubframe())
                    .setCorrelationWindowSubframes(
                            plan.auto().map(SchemePlan.Auto::windowSubframes).orElse(0))
                    .setMeasuresAhead(feedback.measuresAhead());
            ReportCoding.tell(plan.coding(), entry);
            scenario.uplink()
                    .ifPresent(uplink -> entry.setUplink(uplink.toMessage(ue, feedback.shortestDelaySubframes())));
        }
        return message.build();
    }
}
