package csiloop.bs.record;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import java.util.Arrays;
import java.util.stream.IntStream;

/** How many of the resources in use carried 1, 2, ... UEs. */
final class Shares {
    /** By the number of users. It grows as larger groups are seen. */
    private long[] resources = new long[1];

    /** One resource; an idle one does not count. */
    void add(int users) {
        if (users > 0) {
            add(users, 1);
        }
    }

    private void add(int users, long count) {
        if (users > most()) {
            resources = Arrays.copyOf(resources, users + 1);
        }
        resources[users] += count;
    }

    ArrayNode state() {
        ArrayNode state = JsonNodeFactory.instance.arrayNode();
        Arrays.stream(resources).forEach(state::add);
        return state;
    }

    void absorb(JsonNode state) {
        IntStream.range(1, state.size())
                .forEach(users -> add(users, state.get(users).asLong()));
    }

    long used() {
        return Arrays.stream(resources).sum();
    }

    int most() {
        return resources.length - 1;
    }

    void write(ArrayNode shares) {
        double used = (double) used();
        for (int users = 1; users <= most(); users++) {
            shares.add((double) resources[users] / used);
        }
    }
}
