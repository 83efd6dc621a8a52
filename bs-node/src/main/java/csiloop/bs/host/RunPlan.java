package csiloop.bs.host;

import csiloop.bs.cell.CellSettings;
import csiloop.radio.Band;
import csiloop.radio.Grid;
import csiloop.report.SchemeMessages;
import csiloop.report.SchemePlan;
import csiloop.scenario.Deployment;
import csiloop.scenario.Scenario;
import csiloop.scenario.UeFeedback;
import csiloop.settings.Section;
import csiloop.settings.Settings;
import csiloop.v1.Configuration;
import csiloop.v1.UeConfiguration;
import csiloop.wire.Protocol;
import java.util.List;

/**
 * A whole scenario, checked.
 *
 * @param yaml the scenario with every default filled in
 */
public record RunPlan(Scenario scenario, CellSettings cellSettings, String yaml) {
    public static RunPlan of(Settings settings) {
        Section root = settings.read();
        Scenario scenario = Scenario.read(root);
        boolean hasDownlink = scenario.schemes().stream()
                .anyMatch(scheme -> !scheme.mode().fieldKinds().isEmpty());
        CellSettings cellSettings = new CellSettings(
                hasDownlink ? root.section("scheduler") : Settings.empty().read(), scenario.schemes());
        root.finish();
        long tableBytes = scenario.schemes().stream()
                .mapToLong(scheme -> SchemeMessages.toMessage(scheme).getSerializedSize())
                .sum();
        if (tableBytes > Protocol.MAX_FRAME_BYTES * 0.9) {
            throw root.section("feedback")
                    .refuse("codebook", "is too large to send to the UEs; allow fewer ranks or precoders");
        }
        return new RunPlan(scenario, cellSettings, root.toYaml());
    }

    public int ueCount() {
        return scenario.feedback().size();
    }

    /** Over all drops, warm-ups included. */
    public long totalSubframes() {
        return (long) scenario.subframesPerDrop() * scenario.deployment().drops();
    }

    /** What a UE host is told about these UEs. */
    Configuration configuration(List<Integer> ues, boolean streamed) {
        Deployment deployment = scenario.deployment();
        Configuration.Builder message = Configuration.newBuilder()
                .addCells(0)
                .setTotalCells(1)
                .setDrops(deployment.drops())
                .setSubframesPerDrop(scenario.subframesPerDrop())
                .setPorts(deployment.bsAntennas().ports())
                .addAllCqiThresholdsDb(deployment.cqiTable().thresholdsDb())
                .setScenario(streamed ? "" : yaml);
        Grid grid = deployment.carrier().grid();
        message.getGridBuilder()
                .setOccupiedBandwidthHz(grid.occupiedHz())
                .addAllSubbandSamples(
                        grid.subbands().stream().map(Band::samples).toList());
        scenario.schemes().forEach(scheme -> message.addSchemes(SchemeMessages.toMessage(scheme)));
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
                    .setFirstReportSubframe(plan.era(plan.initial(), 0).ue().firstSubframe())
                    .setCorrelationWindowSubframes(
                            plan.auto().map(SchemePlan.Auto::windowSubframes).orElse(0))
                    .setMeasuresAhead(feedback.measuresAhead());
            scenario.uplink()
                    .ifPresent(uplink -> entry.setUplink(uplink.toMessage(ue, feedback.shortestDelaySubframes())));
        }
        return message.build();
    }
}
