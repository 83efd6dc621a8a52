package csiloop.lab.html;

import java.util.EnumMap;
import java.util.Map;

/** What one pass over a run's tables leaves, in a size that does not grow with the run. Drops follow one another in time. */
final class RunHistory {
    /** A part of a report, by the stem of its columns. */
    enum Field {
        CQI("cqi", "CQI"),
        RANK("rank", "Rank"),
        W1("w1", "W1"),
        PMI("pmi", "PMI");

        final String sent;
        final String decoded;
        final String label;

        Field(String stem, String label) {
            sent = stem + "_sent";
            decoded = stem + "_decoded";
            this.label = label;
        }
    }

    final Run run;
    final Windows downlinkBits = new Windows();
    final Windows uplinkBits = new Windows();
    final Windows arrivalAgeMs = new Windows();
    final Windows spoiltPercent = new Windows();
    final Distribution agesOnArrival = new Distribution();
    final Distribution agesAtFirstUse = new Distribution();
    final Map<Field, FieldHistory> fields = new EnumMap<>(Field.class);

    /** The one that {@link #fields} follows: the lowest id that reported. */
    int ue = Integer.MAX_VALUE;

    private final long warmupMs;
    private final long durationMs;

    RunHistory(Run run) {
        this.run = run;
        warmupMs = run.warmupMs();
        durationMs = run.durationMs();
        readBlocks("subframes.csv", downlinkBits);
        readBlocks("uplink.csv", uplinkBits);
        run.file("reports.csv").ifPresent(file -> Row.forEach(file, this::report));
    }

    /** Without a summary, the span ends before the last subframe on record, whose rows may not all be there. */
    long spanMs(Windows bits) {
        return run.summary().map(summary -> summary.path("subframes").asLong()).orElse(Math.max(0, bits.lastMs()));
    }

    private void readBlocks(String table, Windows bits) {
        run.file(table)
                .ifPresent(file ->
                        Row.forEach(file, row -> bits.add(timeMs(row, "subframe"), row.integer("delivered_bits"))));
        bits.cover(spanMs(bits));
    }

    private long timeMs(Row row, String column) {
        long withinMs = row.integer(column) - warmupMs;
        if (withinMs < 0 || withinMs >= durationMs || row.integer("drop") < 0) {
            throw row.problem("lies outside the measured span of scenario.yaml", null);
        }
        return row.integer("drop") * durationMs + withinMs;
    }

    private void report(Row row) {
        long timeMs = timeMs(row, "measured_subframe");
        int measured = row.integer("measured_subframe");
        if (!row.text("arrival_subframe").isEmpty()) {
            int ageMs = row.integer("arrival_subframe") - measured;
            arrivalAgeMs.add(timeMs, ageMs);
            agesOnArrival.add(ageMs);
        }
        if (!row.text("first_use_subframe").isEmpty()) {
            agesAtFirstUse.add(row.integer("first_use_subframe") - measured);
        }
        if (!row.text("fate").equals("in_flight")) {
            spoiltPercent.add(timeMs, row.text("fate").equals("delivered") ? 0 : 100);
        }
        int id = row.integer("ue");
        if (id < ue) {
            ue = id;
            fields.clear();
        }
        if (id == ue) {
            for (Field field : Field.values()) {
                try {
                    fields.computeIfAbsent(field, unused -> new FieldHistory())
                            .add(timeMs, row.text(field.sent), row.text(field.decoded));
                } catch (NumberFormatException e) {
                    throw row.problem("its " + field.label + " is no number", e);
                }
            }
        }
    }
}
