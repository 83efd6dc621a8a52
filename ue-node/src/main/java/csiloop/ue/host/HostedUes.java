package csiloop.ue.host;

import csiloop.air.Beams;
import csiloop.air.Probes;
import csiloop.air.Stepwise;
import csiloop.clock.Workers;
import csiloop.link.BlockFormats;
import csiloop.link.CqiTable;
import csiloop.link.Payloads;
import csiloop.math.Kernels;
import csiloop.radio.Grid;
import csiloop.report.ReportCoding;
import csiloop.report.scheme.Scheme;
import csiloop.report.scheme.SchemeMessages;
import csiloop.report.scheme.SchemePlan;
import csiloop.scenario.Deployment;
import csiloop.settings.InputException;
import csiloop.settings.Numerology;
import csiloop.ue.device.Device;
import csiloop.ue.device.UplinkTransmitter;
import csiloop.uplink.UplinkCodebook;
import csiloop.v1.Allocation;
import csiloop.v1.Configuration;
import csiloop.v1.Downlink;
import csiloop.v1.FeedbackScheme;
import csiloop.v1.LiveChange;
import csiloop.v1.SchemeChange;
import csiloop.v1.UeConfiguration;
import csiloop.v1.Uplink;
import csiloop.wire.SessionEnd;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.ejml.data.ZMatrixRMaj;

/** The devices of one host, as a configuration describes them. It answers each Downlink with an Uplink. */
final class HostedUes {
    private static final double MAX_SNR_DB = 300;

    private final Configuration configuration;
    private final Kernels kernels;
    private final Workers workers;
    private final Grid grid;
    private final Numerology numerology;
    private final Optional<Deployment> deployment;

    private final CqiTable cqiTable;
    private final List<FeedbackScheme> schemeMessages = new ArrayList<>();
    private final List<Scheme> schemes = new ArrayList<>();
    private final Map<Integer, Map<Integer, Double>> snrChanges = new HashMap<>();
    private final List<List<ZMatrixRMaj>> codewordTables;
    private final boolean usesProgram;
    private Map<Integer, UeStep> ues;

    /** Those that have work in this subframe, by rising id. */
    private final List<UeStep> busy = new ArrayList<>();

    private final Beams beams;
    private int drop;
    private int subframe;
    private boolean mayJoin;
    private boolean rehearsing;

    /**
     * Fails with an {@link InputException} if this build cannot follow the configuration.
     *
     * @param prepare sees the schemes before any device does
     */
    HostedUes(Configuration configuration, Kernels kernels, Workers workers, Consumer<List<Scheme>> prepare) {
        deployment = ConfigurationLimits.check(configuration);
        this.configuration = configuration;
        this.kernels = kernels;
        this.workers = workers;
        grid = Payloads.grid(configuration.getGrid());
        numerology = Payloads.numerology(configuration);
        beams = new Beams(deployment.map(Deployment::cells).orElse(0), grid.samples());
        cqiTable = CqiTable.of(configuration);
        configuration.getSchemesList().forEach(this::addScheme);
        mayJoin = configuration.getSession().getJoinsRun();
        prepare.accept(schemes);
        usesProgram = schemes.stream().anyMatch(Scheme::usesProgram);
        codewordTables = configuration.getCodewordTablesList().stream()
                .map(table -> UplinkCodebook.codewords(table, configuration.getPorts()))
                .toList();
        ues = newUes(List.of());
    }

    Uplink.Builder step(Downlink downlink) throws SessionEnd {
        if (downlink.hasLiveChange()) {
            follow(downlink.getLiveChange());
        }
        if (mayJoin && (downlink.getSubframe() != 0 || downlink.getDrop() != 0)) {
            join(downlink);
        } else if (rehearsing && downlink.getSubframe() == 0) {
            startAt(0, 0, List.of());
        } else if (subframe == configuration.getSubframesPerDrop()) {
            startAt(drop + 1, 0, List.of());
        }
        mayJoin = false;
        rehearsing = downlink.getRehearsal();
        SessionEnd.require(
                drop < configuration.getDrops() && downlink.getDrop() == drop && downlink.getSubframe() == subframe,
                () -> "expected the Downlink of subframe " + subframe + " in drop " + drop + ", not of "
                        + downlink.getSubframe() + " in " + downlink.getDrop());
        Uplink.Builder uplink = Uplink.newBuilder().setDrop(drop).setSubframe(subframe);
        for (SchemeChange change : downlink.getChangesList()) {
            change(change);
            uplink.addAcknowledgedChanges(change);
        }
        ues.values().forEach(step -> step.ue.downlink().clear());
        UeDownlink.split(downlink, id -> ue(id).downlink());

        // In a slot without blocks, a UE that measures goes by the interference of the last that had room for them.
        if (downlink.getAllocationsCount() > 0 || BlockFormats.fitIn(numerology, subframe)) {
            hear(downlink);
        }
        busy.clear();
        for (UeStep step : ues.values()) {
            if (step.begin(subframe)) {
                busy.add(step);
            }
        }
        if (usesProgram) {
            UeStep.takeInStages(busy);
        } else {
            UeStep.takeAll(busy, workers);
        }
        busy.forEach(step -> step.addTo(uplink));

        deployment.ifPresent(whole -> addMoment(whole, uplink));
        subframe++;
        return uplink;
    }

    private void addMoment(Deployment whole, Uplink.Builder uplink) {
        UeStep step = ues.get(Probes.ueOfMoment(whole.key(drop), whole.ues().size(), subframe));
        if (step != null && step.ue.air() instanceof AirSource.Local local) {
            uplink.getTelemetryBuilder().setMoment(local.air().probes().moment(subframe));
        }
    }

    /** Notes all that is on the air. That is nothing with a streamed channel, whose verdicts come from the BS. */
    private void hear(Downlink downlink) throws SessionEnd {
        beams.clear();
        if (deployment.isPresent()) {
            for (List<Allocation> allocations :
                    List.of(downlink.getAllocationsList(), downlink.getOtherAllocationsList())) {
                for (Allocation allocation : allocations) {
                    SessionEnd.require(
                            beams.fits(allocation, configuration.getPorts()),
                            () -> "the allocation for UE " + allocation.getUe() + " is out of range");
                    beams.add(allocation);
                }
            }
        }
    }

    private void join(Downlink first) throws SessionEnd {
        SessionEnd.require(
                first.getDrop() >= 0
                        && first.getSubframe() >= 0
                        && first.getSubframe() < configuration.getSubframesPerDrop()
                        && first.getChangesList().stream()
                                .allMatch(change -> change.getScheme() >= 0 && change.getScheme() < schemes.size()),
                () -> "the first Downlink lies outside the run, or names an unknown scheme");
        startAt(first.getDrop(), first.getSubframe(), first.getSubframe() == 0 ? List.of() : first.getChangesList());
    }

    /** With fresh state. Each UE starts with the first of these changes that is its own, or else as configured. */
    private void startAt(int newDrop, int newSubframe, List<SchemeChange> starts) {
        drop = newDrop;
        subframe = newSubframe;
        beams.clear();
        ues = newUes(starts);
        followSnrs();
    }

    private void follow(LiveChange change) throws SessionEnd {
        SessionEnd.require(
                change.getSnrsList().stream()
                        .allMatch(snr -> ues.containsKey(snr.getUe())
                                && snr.getSnrDbMap().values().stream().allMatch(db -> Math.abs(db) <= MAX_SNR_DB)),
                () -> "a live change has an SNR out of range, or for another host's UE");
        change.getAddedSchemesList().forEach(this::addScheme);
        change.getSnrsList().forEach(snr -> snrChanges.put(snr.getUe(), snr.getSnrDbMap()));
        followSnrs();
    }

    private void followSnrs() {
        snrChanges.forEach((ue, changes) -> {
            if (Objects.requireNonNull(ues.get(ue)).ue.air() instanceof AirSource.Local local) {
                double initialDb =
                        deployment.orElseThrow().ues().get(ue).snrDb().initial();
                local.air().followSnr(new Stepwise<>(initialDb, new TreeMap<>(changes)));
            }
        });
    }

    private void addScheme(FeedbackScheme scheme) {
        schemeMessages.add(scheme);
        schemes.add(SchemeMessages.fromMessage(
                SchemeMessages.withTable(schemeMessages, schemes.size()),
                grid,
                numerology,
                cqiTable,
                configuration.getPorts()));
    }

    private Map<Integer, UeStep> newUes(List<SchemeChange> starts) {
        int subframes = configuration.getSubframesPerDrop();
        boolean timed = configuration.getSession().hasRealTime();
        Map<Integer, UeStep> hosted = new TreeMap<>();
        for (UeConfiguration ue : configuration.getUesList()) {
            Optional<UplinkTransmitter> transmitter = Optional.of(ue.getUplink())
                    .filter(unused -> ue.hasUplink())
                    .map(uplink -> new UplinkTransmitter(
                            ue.getUe(),
                            uplink,
                            grid,
                            codewordTables.get(uplink.getTable()),
                            ReportCoding.of(ue),
                            kernels));
            UeConfiguration started = starts.stream()
                    .filter(change -> change.getUe() == ue.getUe())
                    .findFirst()
                    .map(change -> ue.toBuilder()
                            .setScheme(change.getScheme())
                            .setFirstReportSubframe(change.getFirstReportSubframe())
                            .build())
                    .orElse(ue);
            Device device = new Device(started, schemes::get, kernels);
            HostedUe joined = new HostedUe(
                    device, transmitter, newAir(ue), new UeDownlink(), ue.getMeasuresAhead(), subframes, timed);
            hosted.put(ue.getUe(), new UeStep(joined, beams));
        }
        return hosted;
    }

    private void change(SchemeChange change) throws SessionEnd {
        SessionEnd.require(
                change.getScheme() >= 0
                        && change.getScheme() < schemes.size()
                        && change.getFirstReportSubframe() >= subframe + SchemePlan.NOTICE_SUBFRAMES,
                () -> "the change of scheme for UE " + change.getUe() + " names an unknown scheme, or comes too late");
        ue(change.getUe()).device().change(change);
    }

    private HostedUe ue(int id) throws SessionEnd {
        SessionEnd.require(ues.containsKey(id), () -> "a message for UE " + id + ", which this host does not have");
        return Objects.requireNonNull(ues.get(id)).ue;
    }

    private AirSource newAir(UeConfiguration ue) {
        return deployment.isPresent()
                ? new AirSource.Local(
                        deployment.get().air(ue.getUe(), drop, kernels), configuration.getSubframesPerDrop())
                : new AirSource.Streamed(ue.getUe(), grid.samples(), ue.getAntennas(), configuration.getPorts());
    }
}
