package csiloop.lab.study;

import csiloop.math.Kernels;
import csiloop.math.RandomKey;
import java.util.function.BiConsumer;
import java.util.function.DoubleConsumer;

/**
 * One paper's experiment. Its published figures are the resource {@code csiloop/studies/NAME.csv}.
 *
 * @param summary one line for the list of studies
 * @param experiment gives equal findings for equal seeds
 */
record Study(String name, String summary, BiConsumer<Study.Conditions, Findings> experiment) {

    /**
     * What the user chose.
     *
     * @param progress takes the share of the work that is done, from 0 to 1
     */
    record Conditions(long seed, boolean quick, Kernels kernels, DoubleConsumer progress) {
        /** The scenario's seed in one of a study's independent runs. */
        int seedOfRun(int run) {
            return new RandomKey(seed, run).draws("study", 0).below(Integer.MAX_VALUE);
        }

        /** These conditions for one part of the work, whose own progress from 0 to 1 covers this range of the whole. */
        Conditions part(double from, double to) {
            return new Conditions(seed, quick, kernels, share -> progress.accept(from + share * (to - from)));
        }

        /** The same for one of so many equal parts. */
        Conditions step(int index, int count) {
            return part((double) index / count, (index + 1.0) / count);
        }
    }
}
