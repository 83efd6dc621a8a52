package csiloop.program;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;

/** Gathers inputs until the result of one is needed, and then has them all worked on in one call. One thread owns it. */
public final class Batch<I, O> {
    private final Function<List<I>, List<O>> work;
    private Round open = new Round();

    private final class Round {
        final List<I> inputs = new ArrayList<>();
        List<O> outputs = List.of();
    }

    public Batch(Function<List<I>, List<O>> work) {
        this.work = work;
    }

    public Supplier<O> add(I input) {
        Round round = open;
        int position = round.inputs.size();
        round.inputs.add(input);
        return () -> {
            if (round.outputs.isEmpty()) {
                round.outputs = work.apply(round.inputs);
                round.inputs.clear();
                open = new Round();
            }
            return round.outputs.get(position);
        };
    }
}
