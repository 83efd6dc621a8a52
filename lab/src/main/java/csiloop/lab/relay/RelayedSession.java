package csiloop.lab.relay;

import csiloop.v1.Configuration;
import csiloop.v1.Downlink;
import csiloop.v1.Goodbye;
import csiloop.v1.UeConfiguration;
import csiloop.v1.Uplink;
import csiloop.wire.Protocol;
import csiloop.wire.SessionEnd;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Queue;
import java.util.function.Consumer;

/** The messages of one UE host and its BS, from the Configuration on. */
final class RelayedSession {
    private final int number;
    private final RelaySettings settings;
    private final RelayRecord record;
    private final ReportCarrier carrier;
    private final Optional<DatagramPairs> pairs;

    /** For each Downlink that has not been answered, whether it is a rehearsal. */
    private final Queue<Boolean> rehearsals = new ArrayDeque<>();

    private boolean rehearsing;

    /** {@code datagrams} sends one to the BS, in a session that has them. */
    RelayedSession(
            int number,
            RelaySettings settings,
            Configuration told,
            RelayRecord record,
            Optional<Consumer<Uplink>> datagrams) {
        this.number = number;
        this.settings = settings;
        this.record = record;
        carrier = new ReportCarrier(settings, told);
        pairs = datagrams.map(onward ->
                new DatagramPairs(told.getUesCount(), told.getSession().getTakesLateReports(), onward));
    }

    /** What the UE host is told. A UE with an uplink must know when the BS holds its codewords, so it learns of the delay. */
    Configuration forUe(Configuration told) {
        Configuration.Builder onward = told.toBuilder();
        onward.getUesBuilderList().stream()
                .filter(UeConfiguration.Builder::hasUplink)
                .map(UeConfiguration.Builder::getUplinkBuilder)
                .forEach(uplink -> uplink.setDelaySubframes(
                        uplink.getDelaySubframes() + settings.impairments().delaySubframes()));
        return onward.build();
    }

    void follow(Downlink downlink) throws SessionEnd {
        if (rehearsals.size() > 2 * Protocol.MAX_BEHIND_SUBFRAMES) {
            throw new SessionEnd(Goodbye.Reason.REASON_OVERLOADED, rehearsals.size() + " Downlinks have no answer");
        }
        rehearsals.add(downlink.getRehearsal());
        settings.splitter().ifPresent(splitter -> splitter.follow(downlink));
        if (downlink.getSubframe() == 0) {
            pairs.ifPresent(DatagramPairs::clear);
        }
    }

    /** The Uplink as the BS gets it. */
    Uplink carry(Uplink uplink) throws IOException {
        if (uplink.getSubframe() == 0) {
            endDrop();
        }
        rehearsing = Objects.requireNonNullElse(rehearsals.poll(), false);
        ReportCarrier.Carried carried = carrier.carry(uplink);
        pairs.ifPresent(each -> carried.ended().forEach(each::ended));
        write(carried.ended(), false);
        return carried.uplink();
    }

    void datagram(Uplink datagram) {
        pairs.ifPresent(each -> each.datagram(datagram));
    }

    /** The reports that are still held never arrive. */
    void endDrop() throws IOException {
        write(carrier.endDrop(), true);
    }

    private void write(List<Passage> passages, boolean inFlight) throws IOException {
        if (!rehearsing) {
            for (Passage passage : passages) {
                record.add(number, passage, inFlight, settings.numerology());
            }
        }
    }
}
