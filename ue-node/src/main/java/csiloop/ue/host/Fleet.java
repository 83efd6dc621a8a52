package csiloop.ue.host;

import csiloop.air.UeAir;
import csiloop.link.CqiTable;
import csiloop.math.Kernels;
import csiloop.radio.Grid;
import csiloop.report.Scheme;
import csiloop.report.SchemeMessages;
import csiloop.report.SchemePlan;
import csiloop.scenario.Deployment;
import csiloop.settings.Settings;
import csiloop.ue.device.Device;
import csiloop.v1.Configuration;
import csiloop.v1.Downlink;
import csiloop.v1.SchemeChange;
import csiloop.v1.Uplink;
import csiloop.wire.SessionEnd;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Consumer;

/** The devices of one host, as a configuration describes them. It answers each Downlink with an Uplink. */
final class Fleet {
    private final Configuration configuration;
    private final Kernels kernels;
    private final Grid grid;
    private final Optional<Deployment> deployment;

    private final List<Scheme> schemes;
    private List<Device> devices;
    private AirSource air;
    private int drop;
    private int subframe;

    /**
     * Fails with an {@link InputException} if this build cannot follow the configuration.
     *
     * @param prepare sees the schemes before any device does
     */
    Fleet(Configuration configuration, Kernels kernels, Consumer<List<Scheme>> prepare) {
        this.configuration = configuration;
        this.kernels = kernels;
        grid = Grid.of(
                configuration.getGrid().getOccupiedBandwidthHz(),
                configuration.getGrid().getSubbandSamplesList());
        deployment = Optional.of(configuration.getScenario())
                .filter(yaml -> !yaml.isEmpty())
                .map(yaml -> Deployment.read(
                        Settings.ofText(yaml, "the BS's scenario").read()));
        CqiTable cqiTable = new CqiTable(configuration.getCqiThresholdsDbList());
        schemes = configuration.getSchemesList().stream()
                .map(scheme -> SchemeMessages.fromMessage(scheme, grid, cqiTable, configuration.getPorts()))
                .toList();
        prepare.accept(schemes);
        devices = newDevices();
        air = newAir();
    }

    Uplink.Builder step(Downlink downlink) throws SessionEnd {
        if (subframe == configuration.getSubframesPerDrop()) {
            drop++;
            subframe = 0;
            devices = newDevices();
            air = newAir();
        }
        SessionEnd.require(
                drop < configuration.getDrops() && downlink.getDrop() == drop && downlink.getSubframe() == subframe,
                () -> "expected the Downlink of subframe " + subframe + " in drop " + drop + ", not of "
                        + downlink.getSubframe() + " in " + downlink.getDrop());
        Uplink.Builder uplink = Uplink.newBuilder().setDrop(drop).setSubframe(subframe);
        for (SchemeChange change : downlink.getChangesList()) {
            change(change);
            uplink.addAcknowledgedChanges(change);
        }
        air.decode(downlink, uplink);
        for (Device device : devices) {
            OptionalInt due = device.measurementDue(subframe);
            if (due.isPresent()) {
                uplink.addReports(device.report(air.observe(device.ue(), due.getAsInt(), downlink, uplink)));
            }
        }
        subframe++;
        return uplink;
    }

    private List<Device> newDevices() {
        return configuration.getUesList().stream()
                .map(ue -> new Device(ue, configuration.getSubframesPerDrop(), schemes::get, kernels))
                .toList();
    }

    private void change(SchemeChange change) throws SessionEnd {
        Optional<Device> device = devices.stream()
                .filter(each -> each.ue().id() == change.getUe())
                .findAny();
        SessionEnd.require(
                device.isPresent()
                        && change.getScheme() >= 0
                        && change.getScheme() < schemes.size()
                        && change.getFirstReportSubframe() >= subframe + SchemePlan.NOTICE_SUBFRAMES,
                () -> "the change of scheme for UE " + change.getUe()
                        + " names an unknown UE or scheme, or comes too late");
        device.orElseThrow().change(change);
    }

    private AirSource newAir() {
        if (deployment.isEmpty()) {
            return new AirSource.Streamed(grid.samples(), configuration.getPorts());
        }
        Map<Integer, UeAir> airs = new HashMap<>();
        configuration
                .getUesList()
                .forEach(ue -> airs.put(ue.getUe(), deployment.get().air(ue.getUe(), drop, kernels)));
        return new AirSource.Local(airs);
    }
}
