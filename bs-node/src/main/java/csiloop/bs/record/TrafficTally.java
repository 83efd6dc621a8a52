package csiloop.bs.record;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import csiloop.bs.results.CsvFile;
import csiloop.bs.results.CsvFiles;
import csiloop.bs.results.ResultFolder;
import csiloop.bs.traffic.FileRecord;
import csiloop.bs.traffic.Traffic;
import csiloop.node.Json;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;

/** What became of the files that arrived in the span. */
final class TrafficTally {
    private static final double SATISFIED_ABOVE = 0.99;

    /** Overload is a growth of the queues by more than so many standard deviations of the offered bits. */
    private static final double OVERLOAD_DEVIATIONS = 2;

    private static final double NEVER_IDLE = 0.98;

    private enum Sum {
        FILES,
        UNFINISHED_FILES,
        DROPPED_FILES,
        OFFERED_BITS,
        DELIVERED_BITS,
        QUEUED_BITS,
        DROPPED_BITS,
        FILE_TIME_NS,
        AVAILABLE_RESOURCES,
        JUDGED_USERS,
        SATISFIED_USERS
    }

    /** One UE in the drop that is under way. */
    private static final class User {
        final Mean throughputBps = new Mean();
        final Mean inTime = new Mean();
    }

    private final CsvFile table;
    private final Map<Sum, Long> sums = new EnumMap<>(Sum.class);
    private final Map<Integer, User> users = new TreeMap<>();
    private final List<Double> throughputsBps = new ArrayList<>();

    /** 0 if the model has none, or no file has come. */
    private double arrivalRatePerS;

    TrafficTally(CsvFiles files) throws IOException {
        table = files.open(
                ResultFolder.TRAFFIC_FILES,
                "drop,cell,ue,arrival_s,end_s,fate,bits,delivered_bits,queued_bits,dropped_bits,throughput_bps");
    }

    private void add(Sum sum, long amount) {
        sums.merge(sum, amount, Long::sum);
    }

    private long get(Sum sum) {
        return sums.getOrDefault(sum, 0L);
    }

    void available(long resources) {
        add(Sum.AVAILABLE_RESOURCES, resources);
    }

    void file(Traffic traffic, int drop, int cell, FileRecord file) throws IOException {
        boolean dropped = file.droppedBits() > 0;
        double timeS = file.endS() - file.arrivalS();
        arrivalRatePerS = traffic.arrivalRatePerS().orElse(0);
        add(Sum.FILES, 1);
        add(Sum.UNFINISHED_FILES, file.finished() || dropped ? 0 : 1);
        add(Sum.DROPPED_FILES, dropped ? 1 : 0);
        add(Sum.OFFERED_BITS, file.bits());
        add(Sum.DELIVERED_BITS, file.deliveredBits());
        add(Sum.QUEUED_BITS, file.queuedBits());
        add(Sum.DROPPED_BITS, file.droppedBits());
        add(Sum.FILE_TIME_NS, Math.round(1e9 * timeS));
        User user = users.computeIfAbsent(file.ue(), unused -> new User());
        if (traffic.eachFileIsAUser()) {
            throughputsBps.add(file.throughputBps());
        } else {
            user.throughputBps.add(file.throughputBps());
        }
        // A packet that still has time when the drop ends is not judged.
        traffic.budgetS().ifPresent(budgetS -> {
            if (file.finished() || dropped || timeS > budgetS) {
                user.inTime.add(file.finished() && timeS <= budgetS ? 1 : 0);
            }
        });
        table.row(
                drop,
                cell,
                file.ue(),
                plain(file.arrivalS()),
                plain(file.endS()),
                file.finished() ? "delivered" : dropped ? "dropped" : "unfinished",
                file.bits(),
                file.deliveredBits(),
                file.queuedBits(),
                file.droppedBits(),
                Math.round(file.throughputBps()));
    }

    private static String plain(double timeS) {
        return String.format(Locale.ROOT, "%.9f", timeS);
    }

    void endDrop() {
        for (User user : users.values()) {
            if (user.throughputBps.count() > 0) {
                throughputsBps.add(user.throughputBps.mean());
            }
            add(Sum.JUDGED_USERS, user.inTime.count() > 0 ? 1 : 0);
            add(Sum.SATISFIED_USERS, user.inTime.mean() > SATISFIED_ABOVE ? 1 : 0);
        }
        users.clear();
    }

    ObjectNode state() {
        ObjectNode state = JsonNodeFactory.instance.objectNode().put("arrival_rate_per_s", arrivalRatePerS);
        sums.forEach((sum, amount) -> state.put(sum.name(), amount));
        throughputsBps.forEach(state.putArray("users")::add);
        return state;
    }

    void absorb(JsonNode state) {
        Arrays.stream(Sum.values())
                .forEach(sum -> add(sum, state.path(sum.name()).asLong()));
        arrivalRatePerS =
                Math.max(arrivalRatePerS, state.path("arrival_rate_per_s").asDouble());
        state.path("users").forEach(bps -> throughputsBps.add(bps.asDouble()));
    }

    /** {@code servedBits} are all that the span delivered, also of the files that arrived before it. */
    void write(ObjectNode json, double spanS, int drops, long usedResources, long servedBits) {
        double utilisation = (double) usedResources / (double) get(Sum.AVAILABLE_RESOURCES);
        boolean overloaded = isOverloaded(drops, servedBits, utilisation);
        json.put("offered_bps", Json.number(get(Sum.OFFERED_BITS) / spanS))
                .put("resource_utilisation", Json.number(utilisation))
                .put("overloaded", overloaded);
        if (arrivalRatePerS > 0) {
            json.put("arrival_rate_per_s", arrivalRatePerS);
        }
        for (Sum sum : EnumSet.range(Sum.FILES, Sum.DROPPED_BITS)) {
            json.put(sum.name().toLowerCase(Locale.ROOT), get(sum));
        }
        // The throughput of a queue that grows only says how long the run was.
        double[] known = throughputsBps.stream()
                .filter(unused -> !overloaded)
                .mapToDouble(Double::doubleValue)
                .toArray();
        ObjectNode upt = json.put("users", throughputsBps.size()).putObject("upt_bps");
        Percentiles.write(known, upt);
        upt.put(
                "pooled",
                Json.number(
                        overloaded
                                ? Double.NaN
                                : 1e9 * (double) get(Sum.DELIVERED_BITS) / (double) get(Sum.FILE_TIME_NS)));
        ArrayNode curve = json.putArray("upt_percentiles_bps");
        for (int percent = 0; percent <= 100 && known.length > 0; percent++) {
            curve.add(Percentiles.of(known, percent));
        }
        if (get(Sum.JUDGED_USERS) > 0) {
            json.put("satisfied_share", (double) get(Sum.SATISFIED_USERS) / (double) get(Sum.JUDGED_USERS));
        }
    }

    /**
     * N files that arrive at random in a drop scatter by sqrt N, and so do stable queues at most. With few files that would pass any
     * load, but cells that never fell idle and still fell behind have shown no steady state either.
     */
    private boolean isOverloaded(int drops, long servedBits, double utilisation) {
        double files = (double) get(Sum.FILES);
        double grownBits = (double) (get(Sum.OFFERED_BITS) - get(Sum.DROPPED_BITS) - servedBits);
        double grownFiles = grownBits / drops / ((double) get(Sum.OFFERED_BITS) / files);
        return grownFiles > (utilisation > NEVER_IDLE ? 1 : OVERLOAD_DEVIATIONS * Math.sqrt(files / drops));
    }
}
