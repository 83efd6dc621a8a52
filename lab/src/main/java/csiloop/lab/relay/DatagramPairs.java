package csiloop.lab.relay;

import csiloop.v1.Uplink;
import csiloop.wire.Protocol;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;

/**
 * Pairs each datagram with its copy on the connection, whichever comes first. A report's fate is drawn for the copy, since
 * copies come in order and all of them come. Its datagram goes on only if it has really reached the relay.
 */
final class DatagramPairs {
    private record Key(int drop, int subframe, int ue) {}

    private final boolean takesNotes;
    private final Consumer<Uplink> onward;

    /** Each is oldest first. */
    private final Map<Key, Uplink> datagrams = new LinkedHashMap<>();

    private final Map<Key, Passage> copies = new LinkedHashMap<>();
    private final int capacity;

    DatagramPairs(int ues, boolean takesNotes, Consumer<Uplink> onward) {
        this.takesNotes = takesNotes;
        this.onward = onward;
        capacity = Math.max(1, ues) * Protocol.DATAGRAM_PATIENCE_SUBFRAMES;
    }

    void datagram(Uplink datagram) {
        if (datagram.getReportsCount() != 1) {
            // It is for the BS to refuse this one.
            onward.accept(datagram);
            return;
        }
        Key key = new Key(
                datagram.getDrop(),
                datagram.getSubframe(),
                datagram.getReports(0).getUe());
        datagrams.put(key, datagram);
        pair(key, datagrams);
    }

    /** The copy has been lost or passed on. */
    void ended(Passage copy) {
        if (!copy.codewords()) {
            Key key = new Key(copy.drop(), copy.subframe(), copy.sent().getUe());
            copies.put(key, copy);
            pair(key, copies);
        }
    }

    /** Rehearsals and the run count the same subframes. */
    void clear() {
        datagrams.clear();
        copies.clear();
    }

    private void pair(Key key, Map<Key, ?> grown) {
        Uplink datagram = datagrams.get(key);
        Passage copy = copies.get(key);
        if (datagram != null && copy != null) {
            datagrams.remove(key);
            copies.remove(key);
            copy.passed().ifPresent(report -> {
                Uplink.Builder changed = datagram.toBuilder().setReports(0, report);
                copy.note().filter(note -> takesNotes).ifPresent(changed::addRelayNotes);
                onward.accept(changed.build());
            });
        } else if (grown.size() > capacity) {
            // The BS has given this one up by now.
            grown.remove(grown.keySet().iterator().next());
        }
    }
}
