package csiloop.lab.inspect;

import csiloop.lab.payload.Payload;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;

/**
 * What one line of a log says of a report.
 *
 * @param payloads its bits in each order that they may have; none if the line has only values
 * @param printed the values that the stack printed, by the names of the vector files
 * @param failed whether the stack could not decode it
 */
record Logged(
        long line,
        When when,
        String ue,
        Source source,
        List<Payload> payloads,
        Map<String, Integer> printed,
        boolean failed) {
    /** The names that a stack's printed values can have. OpenAirInterface's x1 is all of i1, joined, and its x2 is i2. */
    static final List<String> VALUES =
            List.of("cri", "rank", "li", "i11", "i12", "i13", "i1", "i2", "pmi", "x1", "x2", "cqi", "cqi1");

    enum Source {
        PUCCH,
        PUSCH,
        /** srsRAN's values, some slots after their bits. */
        SCHEDULER,
        /** The same with the slot of the bits. */
        SCHEDULER_EXACT,
        /** OpenAirInterface's newest values, which it prints about once a second. */
        STATISTICS,
        TABLE;

        boolean isScheduler() {
            return this == SCHEDULER || this == SCHEDULER_EXACT;
        }
    }

    /**
     * As far as the log tells.
     *
     * @param seconds NaN if it does not
     * @param frame -1 likewise, as is the slot
     */
    record When(String text, double seconds, int frame, int slot) {
        static final int FRAMES = 1024;
        static final When UNKNOWN = new When("", Double.NaN, -1, -1);

        boolean hasSlot() {
            return frame >= 0;
        }

        /** From an ISO date and time. One without a zone counts as UTC, which is right for differences. */
        static double seconds(String time) {
            String iso = time.replace(' ', 'T');
            Instant instant = iso.endsWith("Z") || iso.lastIndexOf('+') > 0 || iso.lastIndexOf('-') > iso.indexOf('T')
                    ? OffsetDateTime.parse(iso).toInstant()
                    : LocalDateTime.parse(iso).toInstant(ZoneOffset.UTC);
            return instant.getEpochSecond() + instant.getNano() / 1e9;
        }
    }
}
