package csiloop.lab.html;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The main settings of some runs, in a few lines, so that a page says what was run. */
final class Synopsis {
    /** Each line's name, and its keys. */
    private static final List<List<String>> LINES = List.of(
            List.of("Run", "duration warmup seed clock transport time_scale"),
            List.of(
                    "Carrier",
                    "carrier.standard carrier.frequency carrier.bandwidth carrier.subcarrier_spacing carrier.tdd"),
            List.of("Cells", "layout.cells layout.sectors layout.drops bs.antennas bs.array"),
            List.of("UEs", "ue.per_cell ue.antennas ue.speed ue.snr ue.estimation_error ue.groups"),
            List.of("Channel", "channel.model channel.doppler channel.file"),
            List.of("Reports", "feedback.mode feedback.codebook feedback.max_rank feedback.period feedback.predictor"),
            List.of(
                    "Feedback link",
                    "feedback.delay feedback.jitter feedback.loss feedback.bit_error_rate feedback.link_snr feedback.coding timeline"),
            List.of("Scheduler", "scheduler.mode scheduler.policy"),
            List.of("Traffic", "traffic.model traffic.file_size traffic.arrival_rate"));

    private Synopsis() {}

    /** Shows the settings in which all these runs agree. */
    static void add(Page page, List<Map<String, String>> runs) {
        List<List<String>> rows = LINES.stream()
                .map(line -> List.of(line.get(0), shared(line.get(1), runs)))
                .filter(row -> !row.get(1).isEmpty())
                .toList();
        if (!rows.isEmpty()) {
            page.table(List.of("Part", runs.size() == 1 ? "Main settings" : "Main settings that all runs share"), rows);
        }
    }

    private static String shared(String keys, List<Map<String, String>> runs) {
        return Stream.of(keys.split(" ", -1))
                .flatMap(key -> {
                    List<String> values = runs.stream()
                            .map(run -> run.getOrDefault(key, ""))
                            .distinct()
                            .toList();
                    return values.size() == 1 && !List.of("", "[]").contains(values.get(0))
                            ? Stream.of(key.substring(key.indexOf('.') + 1) + " " + values.get(0))
                            : Stream.<String>empty();
                })
                .collect(Collectors.joining(", "));
    }
}
