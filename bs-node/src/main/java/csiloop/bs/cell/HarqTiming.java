package csiloop.bs.cell;

import csiloop.link.Harq;
import csiloop.settings.Numerology;
import csiloop.settings.Section;
import java.util.List;

/** Which process a new block takes, and when the cell may act on its outcome. */
public sealed interface HarqTiming {
    /** For a block sent in this subframe. */
    int feedbackSubframe(int subframe);

    /** No block's time of feedback comes sooner after it. */
    int shortestFeedbackSubframes();

    /** Whether a new block finds a process. Bit n of {@code busy} stands for process n. */
    boolean hasFreeProcess(long busy);

    /** That process, given that there is one. */
    int freeProcess(int subframe, long busy);

    /** Reads {@code harq_processes} and {@code k1} on an NR carrier. */
    static HarqTiming read(Section settings) {
        Numerology numerology = settings.numerology();
        if (!numerology.isNr()) {
            return new Synchronous();
        }
        int processes = settings.integer("harq_processes", 16, 2, Harq.MAX_PROCESSES);
        if (!Asynchronous.PROCESS_COUNTS.contains(processes)) {
            throw settings.refuse("harq_processes", "must be one of " + Asynchronous.PROCESS_COUNTS);
        }
        int leastK1 = Asynchronous.leastK1(numerology);
        return new Asynchronous(numerology, processes, settings.integer("k1", leastK1, leastK1, Asynchronous.MAX_K1));
    }

    /** A subframe has its own process, and a failed block returns exactly one round trip later. */
    record Synchronous() implements HarqTiming {
        @Override
        public int feedbackSubframe(int subframe) {
            return subframe + Harq.ROUND_TRIP_SUBFRAMES;
        }

        @Override
        public int shortestFeedbackSubframes() {
            return Harq.ROUND_TRIP_SUBFRAMES;
        }

        @Override
        public boolean hasFreeProcess(long busy) {
            return true;
        }

        @Override
        public int freeProcess(int subframe, long busy) {
            return Harq.process(subframe);
        }
    }

    /** NR's (TS 38.213, 9.2.3). The ACK goes in the first uplink slot at least {@code k1} slots after the block. */
    record Asynchronous(Numerology numerology, int processes, int k1) implements HarqTiming {
        private static final List<Integer> PROCESS_COUNTS = List.of(2, 4, 6, 8, 10, 12, 16, 32);
        private static final int MAX_K1 = 15;

        /** The slots that leave a UE its N1 symbols for decoding, which are 13, 13, 20 or 24 (TS 38.214, table 5.3-1). */
        public static int leastK1(Numerology numerology) {
            return numerology.mu() < 2 ? 2 : 3;
        }

        @Override
        public int feedbackSubframe(int subframe) {
            return numerology.nextUplink(subframe + k1) + 1;
        }

        @Override
        public int shortestFeedbackSubframes() {
            return k1 + 1;
        }

        @Override
        public boolean hasFreeProcess(long busy) {
            return Long.bitCount(busy) < processes;
        }

        @Override
        public int freeProcess(int subframe, long busy) {
            return Long.numberOfTrailingZeros(~busy);
        }
    }
}
