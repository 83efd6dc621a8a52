package csiloop.lab.bench;

import java.util.List;

/** One case of {@code bench}. */
interface Benchmark {
    /** What it runs first. */
    Workload workload();
    /** Measures once. Each call gives the same figures in the same order. */
    List<Measurement> measure(Runs runs);
}
