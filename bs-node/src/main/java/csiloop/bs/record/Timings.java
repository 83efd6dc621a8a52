package csiloop.bs.record;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import csiloop.clock.Daemons;
import csiloop.node.Latency;
import csiloop.node.Stage;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.HdrHistogram.Histogram;
import org.HdrHistogram.HistogramLogWriter;
import org.jspecify.annotations.Nullable;

/** The times of a real-time run. A thread of its own appends them to an HdrHistogram log each second. */
public final class Timings implements AutoCloseable {
    public static final String TICK_TAG = "tick_lateness";

    /** For ranges of ids: by the first id as a number, so that the order does not depend on who attached first. */
    public static final Comparator<String> HOST_ORDER = Comparator.comparing(
                    (String ues) -> ues.replaceAll("\\D.*", "").length())
            .thenComparing(Comparator.naturalOrder());

    /** Hosts that come with yet other sets of UEs share one entry. */
    private static final int MAX_HOSTS = 256;

    private final Counts counts;
    private final Optional<MeterRegistry> meters;
    private final OutputStream file;
    private final ByteArrayOutputStream lines = new ByteArrayOutputStream();
    private final HistogramLogWriter log = new HistogramLogWriter(new PrintStream(lines, true, StandardCharsets.UTF_8));
    private final List<Latency> all = new CopyOnWriteArrayList<>();
    private final Map<String, HostTiming> hosts = new LinkedHashMap<>();
    private final Latency tickLateness;
    private final ScheduledExecutorService writer =
            Executors.newSingleThreadScheduledExecutor(Daemons.named("latency-log"));
    private long ticks;
    private long stalledTicks;
    private long blocks;
    private @Nullable IOException failure;

    /** Give {@link OutputStream#nullOutputStream} to keep no log. */
    public Timings(OutputStream file, Counts counts, Optional<MeterRegistry> meters) {
        this.file = file;
        this.counts = counts;
        this.meters = meters;
        long nowMs = Instant.now().toEpochMilli();
        log.outputLogFormatVersion();
        log.outputStartTime(nowMs);
        log.setBaseTime(nowMs);
        log.outputBaseTime(nowMs);
        log.outputLegend();
        tickLateness = latency(
                TICK_TAG, Latency.timer("csiloop.tick.lateness", "How long after its intended time a subframe began"));
    }

    /** Until this, nothing is written and no thread runs. */
    public void startLog() {
        var unused = writer.scheduleAtFixedRate(this::appendInterval, 1, 1, TimeUnit.SECONDS);
    }

    public void tick(long latenessNs, boolean missed) {
        ticks++;
        tickLateness.add(latenessNs);
        counts.add(Count.MISSED_DEADLINES, missed ? 1 : 0);
    }

    /** A thread with no work at all would have missed so many more deadlines. */
    public void machineStalled(long count) {
        stalledTicks += count;
    }

    /** A subframe's round trip is over, and so many of its blocks have an outcome. */
    public void outcomesDue(int sent, int answered) {
        blocks += sent;
        counts.add(Count.LATE_OUTCOMES, sent - answered);
    }

    /** What the wall clock spoiled beyond this share, a phrase for each kind. Call it once all reports are counted. */
    public List<String> excesses(double maxShare) {
        return Stream.of(
                        Map.entry("of the deadlines were missed", share(Count.MISSED_DEADLINES, ticks)),
                        Map.entry("of the reports were late", lateReportShare()),
                        Map.entry("of the blocks' outcomes were too late for HARQ", share(Count.LATE_OUTCOMES, blocks)))
                .filter(kind -> kind.getValue() > maxShare)
                .map(kind -> String.format(Locale.ROOT, "%.1f%% %s", 100 * kind.getValue(), kind.getKey()))
                .toList();
    }

    private double lateReportShare() {
        return share(Count.LATE_REPORTS, counts.get(Count.REPORTS_SENT) + counts.get(Count.CODEWORDS_SENT));
    }

    private double share(Count part, long whole) {
        return whole == 0 ? 0 : (double) counts.get(part) / (double) whole;
    }

    /** By its UEs as a range of ids, so that it outlasts a reconnection. */
    public HostTiming host(String ues) {
        return hosts.computeIfAbsent(
                hosts.size() < MAX_HOSTS || hosts.containsKey(ues) ? ues : "others",
                name -> new HostTiming(
                        name,
                        counts,
                        stage -> latency(
                                tag(name, stage),
                                Latency.timer("csiloop.latency", "The stages of a report's way")
                                        .tags("stage", stage.key(), "ues", name))));
    }

    /** In the log, whose tags cannot hold a comma. */
    public static String tag(String ues, Stage stage) {
        return ues.replace(',', '+') + "/" + stage.key();
    }

    /** Ends the log, and returns the summary's part. */
    public synchronized ObjectNode finish() throws IOException {
        writer.shutdown();
        appendInterval();
        if (failure != null) {
            throw failure;
        }
        ObjectNode json = JsonNodeFactory.instance
                .objectNode()
                .put("missed_deadlines", counts.get(Count.MISSED_DEADLINES))
                .put("missed_share", share(Count.MISSED_DEADLINES, ticks))
                .put("machine_stalled_share", ticks == 0 ? 0 : Math.min(1, (double) stalledTicks / (double) ticks))
                .put("late_reports", counts.get(Count.LATE_REPORTS))
                .put("late_report_share", lateReportShare())
                .put("late_outcomes", counts.get(Count.LATE_OUTCOMES))
                .put("late_outcome_share", share(Count.LATE_OUTCOMES, blocks));
        Latency.write(tickLateness.total(), json.putObject("tick_lateness_us"));
        Histogram reports = Latency.empty();
        hosts.values()
                .forEach(host -> reports.add(host.latency(Stage.REPORT_LATENCY).total()));
        Latency.write(reports, json.putObject("report_latency_us"));
        ArrayNode list = json.putArray("hosts");
        hosts.entrySet().stream()
                .sorted(Map.Entry.comparingByKey(HOST_ORDER))
                .forEach(host -> host.getValue().write(list.addObject()));
        return json;
    }

    @Override
    public synchronized void close() throws IOException {
        writer.shutdown();
        file.close();
    }

    private Latency latency(String tag, Timer.Builder meter) {
        Latency latency = new Latency(tag, meters.map(meter::register));
        all.add(latency);
        return latency;
    }

    /** In one write, so that a crash leaves whole lines. */
    private synchronized void appendInterval() {
        for (Latency latency : all) {
            Histogram interval = latency.takeInterval();
            if (interval.getTotalCount() > 0) {
                log.outputIntervalHistogram(interval);
            }
        }
        try {
            if (failure == null) {
                lines.writeTo(file);
            }
        } catch (IOException e) {
            failure = e;
        }
        lines.reset();
    }
}
