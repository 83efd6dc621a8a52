package csiloop.report;

import java.util.Optional;
import java.util.function.BiFunction;

/** A reader whose reports all have one layout, and each stand by themselves. {@code meaning} takes a report's subframe and fields. */
public record FixedReader(ReportFormat layout, BiFunction<Integer, Fields, Optional<Csi>> meaning)
        implements ReportMode.Reader {
    @Override
    public ReportFormat format(int subframe) {
        return layout;
    }

    @Override
    public Optional<Csi> accept(int subframe, Fields fields) {
        return meaning.apply(subframe, fields);
    }
}
