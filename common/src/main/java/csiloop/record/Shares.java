package csiloop.record;

import com.fasterxml.jackson.databind.node.ArrayNode;
import java.util.NavigableMap;
import java.util.TreeMap;

/** How many of the resources in use carried 1, 2, ... UEs. */
final class Shares {
    private final NavigableMap<Integer, Long> resourcesByUsers = new TreeMap<>();

    /** One resource; an idle one does not count. */
    void add(int users) {
        if (users > 0) {
            resourcesByUsers.merge(users, 1L, Long::sum);
        }
    }

    int most() {
        return resourcesByUsers.isEmpty() ? 0 : resourcesByUsers.lastKey();
    }

    void write(ArrayNode shares) {
        double used = (double)
                resourcesByUsers.values().stream().mapToLong(Long::longValue).sum();
        for (int users = 1; users <= most(); users++) {
            shares.add(resourcesByUsers.getOrDefault(users, 0L).doubleValue() / used);
        }
    }
}
