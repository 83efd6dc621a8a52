package csiloop.report.basic;

import csiloop.link.Lmmse;
import csiloop.link.Observation;
import csiloop.math.Kernels;
import csiloop.report.CqiFormat;
import csiloop.report.Csi;
import csiloop.report.FieldKind;
import csiloop.report.Fields;
import csiloop.report.FixedReader;
import csiloop.report.Labelling;
import csiloop.report.Report;
import csiloop.report.ReportFormat;
import csiloop.report.ReportMode;
import csiloop.report.ReportingUe;
import csiloop.report.basic.PmiFormat.Pmi;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Reports of RI, then PMI, then CQI. A part that a report lacks is held from the last one that had it: by the UE as it
 * sent it, and by the BS as it decoded it.
 */
public record SubbandMode(List<Integer> ranks, Periods periods, PmiFormat pmi, CqiFormat cqi) implements ReportMode {
    private static final String RI = "ri";

    @Override
    public boolean due(ReportingUe ue, int subframe) {
        return periods.due(ue, subframe);
    }

    @Override
    public Set<FieldKind> fieldKinds() {
        Set<FieldKind> kinds = ranks.size() > 1 ? EnumSet.of(FieldKind.RI, FieldKind.CQI) : EnumSet.of(FieldKind.CQI);
        kinds.addAll(pmi.fieldKinds());
        return kinds;
    }

    @Override
    public boolean allowsPrecoder(int rank, int index) {
        return pmi.allows(rank, index);
    }

    @Override
    public Labelling pmiLabelling() {
        return pmi.labelling();
    }

    @Override
    public Optional<ReportMode> forMultiUser() {
        return pmi.suitsMultiUser() && ranks.contains(1) ? Optional.of(new MultiUserMode(this)) : Optional.empty();
    }

    @Override
    public Reporter reporter(ReportingUe ue, Kernels kernels) {
        return reporter(ue, pmi.selector(ue, kernels));
    }

    Reporter reporter(ReportingUe ue, PmiFormat.Selector selector) {
        return new Sender(ue, selector);
    }

    @Override
    public Reader reader(ReportingUe ue) {
        Receiver receiver = new Receiver(ue);
        return periods.allEqual() ? new FixedReader(receiver.format(ue.firstSubframe()), receiver::accept) : receiver;
    }

    /** What one end holds from earlier reports. Before any, it assumes the lowest rank and its first W1. */
    private class End {
        final ReportingUe ue;

        @Nullable
        Pmi held;

        End(ReportingUe ue) {
            this.ue = ue;
        }

        int heldRank() {
            return held == null ? ranks.get(0) : held.rank();
        }

        OptionalInt heldW1(Periods.Parts parts) {
            return parts.w1()
                    ? OptionalInt.empty()
                    : OptionalInt.of(held == null ? pmi.firstW1(ranks.get(0)) : held.w1());
        }

        ReportFormat format(Periods.Parts parts) {
            int heldRank = heldRank();
            OptionalInt heldW1 = heldW1(parts);
            return cursor -> {
                int rank = parts.ri() ? ranks.get(cursor.field(RI, FieldKind.RI, ranks.size())) : heldRank;
                if (parts.pmi()) {
                    pmi.describe(cursor, rank, heldW1);
                }
                if (parts.cqi()) {
                    cqi.describe(cursor);
                }
            };
        }
    }

    private final class Sender extends End implements Reporter {
        private record Candidate(Pmi pmi, int[] cqi, double promisedBits) {}

        private final PmiFormat.Selector selector;
        private final Lmmse receiver = new Lmmse();

        Sender(ReportingUe ue, PmiFormat.Selector selector) {
            super(ue);
            this.selector = selector;
        }

        @Override
        public Report report(Observation observation) {
            Periods.Parts parts = periods.parts(ue, observation.subframe());
            Candidate best = candidate(observation, parts, parts.ri() ? ranks.get(0) : heldRank());
            for (int i = 1; parts.ri() && i < ranks.size(); i++) {
                Candidate next = candidate(observation, parts, ranks.get(i));
                best = next.promisedBits > best.promisedBits ? next : best;
            }
            Fields fields = new Fields();
            if (parts.ri()) {
                fields.add(RI, ranks.indexOf(best.pmi.rank()));
            }
            if (parts.pmi()) {
                best.pmi.writer().accept(fields);
            }
            if (parts.cqi()) {
                cqi.write(best.cqi, fields);
            }
            Report report = new Report(format(parts), fields);
            held = best.pmi;
            return report;
        }

        private Candidate candidate(Observation observation, Periods.Parts parts, int rank) {
            Pmi choice = parts.pmi() || held == null ? selector.select(observation, rank, heldW1(parts)) : held;
            int[] levels = cqi.measure(observation, choice.precoders(), receiver);
            return new Candidate(choice, levels, cqi.promisedBits(rank, levels));
        }
    }

    private final class Receiver extends End implements Reader {
        private @Nullable Csi known;

        Receiver(ReportingUe ue) {
            super(ue);
        }

        @Override
        public ReportFormat format(int subframe) {
            return format(periods.parts(ue, subframe));
        }

        @Override
        public Optional<Csi> accept(int subframe, Fields fields) {
            Periods.Parts parts = periods.parts(ue, subframe);
            if (parts.pmi()) {
                held = pmi.read(fields, parts.ri() ? ranks.get(fields.get(RI)) : heldRank(), heldW1(parts));
            }
            // Nothing is known before the first report with an RI, which is also the first with every other part.
            if (held != null && parts.cqi() && (parts.ri() || known != null)) {
                known = new Csi(held.rank(), held.precoders(), cqi.read(fields), subframe);
            } else if (held != null && known != null) {
                known = new Csi(held.rank(), held.precoders(), known.cqi(), known.cqiSubframe());
            }
            return Optional.ofNullable(known);
        }
    }
}
