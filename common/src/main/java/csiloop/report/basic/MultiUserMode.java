package csiloop.report.basic;

import csiloop.math.Kernels;
import csiloop.report.Csi;
import csiloop.report.FieldKind;
import csiloop.report.Fields;
import csiloop.report.FixedReader;
import csiloop.report.Labelling;
import csiloop.report.Report;
import csiloop.report.ReportFormat;
import csiloop.report.ReportMode;
import csiloop.report.ReportingUe;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** A single-user report, followed by a rank-1 PMI and a lower-bound CQI for MU-MIMO in the same format and rhythm. */
record MultiUserMode(SubbandMode single, SubbandMode paired) implements ReportMode {
    private static final String PREFIX = "mu_";

    MultiUserMode(SubbandMode single) {
        this(
                single,
                new SubbandMode(
                        List.of(1), single.periods(), single.pmi(), single.cqi().lowerBound()));
    }

    @Override
    public boolean due(ReportingUe ue, int subframe) {
        return single.due(ue, subframe);
    }

    @Override
    public Set<FieldKind> fieldKinds() {
        return single.fieldKinds();
    }

    @Override
    public boolean allowsPrecoder(int rank, int index) {
        return single.allowsPrecoder(rank, index);
    }

    @Override
    public Labelling pmiLabelling() {
        return single.pmiLabelling();
    }

    @Override
    public Reporter reporter(ReportingUe ue, Kernels kernels) {
        // With one selector, the second report finds the scores of rank 1 ready.
        PmiFormat.Selector selector = single.pmi().selector(ue, kernels);
        Reporter first = single.reporter(ue, selector);
        Reporter second = paired.reporter(ue, selector);
        return observation -> {
            Report report = first.report(observation);
            Report appended = second.report(observation);
            report.fields().addAll(PREFIX, appended.fields());
            return new Report(joined(report.format(), appended.format()), report.fields());
        };
    }

    @Override
    public Reader reader(ReportingUe ue) {
        Reader first = single.reader(ue);
        Reader second = paired.reader(ue);
        Reader both = new Reader() {
            @Override
            public ReportFormat format(int subframe) {
                return joined(first.format(subframe), second.format(subframe));
            }

            @Override
            public Optional<Csi> accept(int subframe, Fields fields) {
                Optional<Csi> forPairing = second.accept(subframe, fields.under(PREFIX));
                return first.accept(subframe, fields)
                        .map(csi -> new Csi(csi.rank(), csi.precoders(), csi.cqi(), csi.cqiSubframe(), forPairing));
            }
        };
        return first instanceof FixedReader && second instanceof FixedReader
                ? new FixedReader(both.format(ue.firstSubframe()), both::accept)
                : both;
    }

    private static ReportFormat joined(ReportFormat first, ReportFormat second) {
        return cursor -> {
            first.describe(cursor);
            second.describe(new Prefixed(cursor));
        };
    }

    /** Both parts share the unquantised eigenvectors, if there are any. */
    private record Prefixed(ReportFormat.Cursor cursor) implements ReportFormat.Cursor {
        /** Joining the strings anew for each field would cost more than reading it. */
        private static final Map<String, String> NAMES = new ConcurrentHashMap<>();

        @Override
        public int field(String name, FieldKind kind, int values, Labelling labelling) {
            return cursor.field(NAMES.computeIfAbsent(name, key -> PREFIX + key), kind, values, labelling);
        }

        @Override
        public void endPart() {
            cursor.endPart();
        }

        @Override
        public float[] unquantised(int count) {
            return cursor.unquantised(count);
        }

        @Override
        public void require(boolean condition, String reason) {
            cursor.require(condition, reason);
        }
    }
}
