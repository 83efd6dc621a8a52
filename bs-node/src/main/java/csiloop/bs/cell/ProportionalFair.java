package csiloop.bs.cell;

import csiloop.settings.Section;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.Supplier;

/** Each subband goes to the UE with the most promised bits there, relative to what it has lately been given. */
public final class ProportionalFair implements SchedulerKind {
    @Override
    public List<String> names() {
        return List.of("proportional-fair");
    }

    @Override
    public String summary() {
        return "each subband to the UE with the best rate relative to its mean";
    }

    @Override
    public Supplier<Scheduler> read(String name, Section settings) {
        return () -> (subframe, subband, candidates) ->
                Collections.max(candidates, Comparator.comparingDouble(ue -> ue.promisedBits(subband) / ue.meanBits()));
    }
}
