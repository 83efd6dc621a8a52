package csiloop.bs.loop;

import csiloop.bs.session.UeSession;
import csiloop.v1.Uplink;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The reports of one host whose datagrams have not come yet. Each counts once, in whatever order they come. */
final class DatagramLedger {
    record Key(int ue, int subframe) {}

    /** Oldest first. */
    private final Map<Key, UeSession.Sent> awaited = new LinkedHashMap<>();

    void expect(List<Integer> ues, UeSession.Sent sent) {
        ues.stream()
                .filter(sent.due().csi()::containsKey)
                .forEach(ue -> awaited.put(new Key(ue, sent.downlink().getSubframe()), sent));
    }

    boolean awaits(int ue, int subframe) {
        return awaited.containsKey(new Key(ue, subframe));
    }

    void forget(int ue, int subframe) {
        awaited.remove(new Key(ue, subframe));
    }

    boolean awaitsAny() {
        return !awaited.isEmpty();
    }

    /** What the datagram answers; nothing if it has come before, or too late. */
    Optional<UeSession.Sent> claim(Uplink datagram) {
        Key key = new Key(datagram.getReports(0).getUe(), datagram.getSubframe());
        Optional<UeSession.Sent> sent = Optional.ofNullable(awaited.get(key))
                .filter(each -> each.downlink().getDrop() == datagram.getDrop());
        sent.ifPresent(unused -> awaited.remove(key));
        return sent;
    }

    /** Stops waiting for those before this subframe, and returns them. */
    List<Key> expire(int subframe) {
        List<Key> expired = awaited.keySet().stream()
                .takeWhile(key -> key.subframe < subframe)
                .toList();
        expired.forEach(awaited::remove);
        return expired;
    }
}
