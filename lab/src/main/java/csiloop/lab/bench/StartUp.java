package csiloop.lab.bench;

import java.util.List;

/** What a whole short run takes, compiling included. */
record StartUp(Workload workload) implements Benchmark {

    @Override
    public List<Figure> measure(Runs runs) {
        return runs.watch(workload, run -> {
            double firstS = run.next().wallS();
            run.finish();
            return List.of(new Figure("s to the first subframe", firstS), new Figure("s to the end", run.wallS()));
        });
    }
}
