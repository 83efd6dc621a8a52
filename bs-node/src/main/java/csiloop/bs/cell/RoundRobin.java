package csiloop.bs.cell;

import csiloop.settings.Section;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.Supplier;

/** The UE that has waited longest takes every subband that it can use; what it cannot goes to the next in line. */
public final class RoundRobin implements SchedulerKind {
    @Override
    public List<String> names() {
        return List.of("round-robin");
    }

    @Override
    public String summary() {
        return "the whole band to each UE in turn";
    }

    @Override
    public Supplier<Scheduler> read(String name, Section settings) {
        return () -> (subframe, subband, candidates) ->
                Collections.min(candidates, Comparator.comparingInt(Scheduler.Candidate::lastServedSubframe));
    }
}
