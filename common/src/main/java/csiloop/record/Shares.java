package csiloop.record;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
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

    ObjectNode state() {
        ObjectNode state = JsonNodeFactory.instance.objectNode();
        resourcesByUsers.forEach((users, count) -> state.put(users.toString(), count));
        return state;
    }

    void absorb(JsonNode state) {
        state.properties()
                .forEach(entry -> resourcesByUsers.merge(
                        Integer.valueOf(entry.getKey()), entry.getValue().asLong(), Long::sum));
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
