package csiloop.lab.fuzz;

import com.google.protobuf.InvalidProtocolBufferException;
import csiloop.bs.RunPlan;
import csiloop.link.CqiTable;
import csiloop.link.Payloads;
import csiloop.math.Kernels;
import csiloop.radio.Grid;
import csiloop.report.scheme.Scheme;
import csiloop.report.scheme.SchemeMessages;
import csiloop.scenario.BundledScenarios;
import csiloop.settings.InputException;
import csiloop.ue.device.Device;
import csiloop.ue.host.ConfigurationLimits;
import csiloop.uplink.UplinkCodebook;
import csiloop.v1.Configuration;
import csiloop.v1.Hello;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A Configuration into the schemes and devices of a UE host. */
final class ConfigurationTarget implements Target {
    /** That of a bundled scenario for UE 0, without the bulk that a UE host can do without. */
    static Configuration small(String scenario, boolean streamed) {
        Configuration.Builder configuration = RunPlan.of(BundledScenarios.load(scenario))
                .configuration(List.of(0), streamed, Hello.getDefaultInstance())
                .toBuilder()
                .clearCqiCurves();
        configuration.getSchemesBuilderList().forEach(scheme -> scheme.clearTable());
        return configuration.build();
    }

    @Override
    public List<byte[]> seeds() {
        Configuration.Builder foreign = RunPlan.of(BundledScenarios.load("lte-2tx"))
                .configuration(List.of(0, 1), true, Hello.getDefaultInstance())
                .toBuilder();
        foreign.getSchemesBuilder(0).setCodebook("foreign");
        foreign.addCodewordTablesBuilder().setStreams(1).addAllCodewords(List.of(1.0, 0.0, 0.0, 1.0));
        foreign.getUesBuilder(0).getUplinkBuilder().setPeriodSubframes(5).setTargetNoise(1);
        return Stream.concat(
                        BundledScenarios.names().stream()
                                .filter(name -> !name.startsWith("uplink"))
                                .map(name -> small(name, true)),
                        Stream.of(
                                small("quickstart", false),
                                foreign.build(),
                                foreign.clearCqiCurves().build()))
                .map(Configuration::toByteArray)
                .toList();
    }

    @Override
    public void parse(byte[] input) {
        Configuration configuration;
        try {
            configuration = Configuration.parseFrom(input);
        } catch (InvalidProtocolBufferException e) {
            throw new InputException("not a Configuration", e);
        }
        ConfigurationLimits.check(configuration);
        Grid grid = Grid.of(
                configuration.getGrid().getOccupiedBandwidthHz(),
                configuration.getGrid().getSubbandSamplesList());
        CqiTable cqiTable = CqiTable.of(configuration);
        List<Scheme> schemes = IntStream.range(0, configuration.getSchemesCount())
                .mapToObj(position -> SchemeMessages.withTable(configuration.getSchemesList(), position))
                .map(scheme -> SchemeMessages.fromMessage(
                        scheme, grid, Payloads.numerology(configuration), cqiTable, configuration.getPorts()))
                .toList();
        configuration
                .getCodewordTablesList()
                .forEach(table -> UplinkCodebook.codewords(table, configuration.getPorts()));
        // A device of mode external needs its program.
        if (schemes.stream().noneMatch(Scheme::usesProgram)) {
            configuration.getUesList().forEach(ue -> new Device(ue, schemes::get, Kernels.scalar()).due(0, false));
        }
    }
}
