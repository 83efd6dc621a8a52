package csiloop.report;

import csiloop.api.Internal;
import csiloop.link.BlockKind;
import csiloop.link.Observation;
import csiloop.math.Kernels;
import csiloop.v1.NrReport;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;

/** A report mode with all its settings: when a UE reports, and the two ends of each report. Immutable. */
public interface ReportMode {
    /** Whether the UE reports on this subframe. */
    boolean due(ReportingUe ue, int subframe);

    /** The first subframe, from this one on, at which a UE may start. Empty if the mode leaves that to the BS. */
    default OptionalInt firstSubframe(int ue, int from) {
        return OptionalInt.empty();
    }

    /** Whether the UE reports only when a Downlink asks it to. {@link #due} then says when our BS asks. */
    default boolean onRequest() {
        return false;
    }

    /** The kinds of field that its reports have, so that errors can be aimed at them. */
    Set<FieldKind> fieldKinds();

    /** The channel that carries its reports. It decides which code {@code feedback.coding} gives them. */
    default UplinkChannel uplinkChannel() {
        return UplinkChannel.LTE_PUSCH;
    }

    /** The transport blocks that the BS serves its UEs with. */
    default BlockKind blockKind() {
        return BlockKind.GENERIC;
    }

    Reporter reporter(ReportingUe ue, Kernels kernels);

    Reader reader(ReportingUe ue);

    /** For how many times, one after the other, each report has precoders. */
    @Internal
    default int intervals() {
        return 1;
    }

    /** The layout of a UE's first report. It starts no program. */
    @Internal
    default ReportFormat firstFormat(ReportingUe ue) {
        return reader(ue).format(ue.firstSubframe());
    }

    /** Whether a report may name this precoder of the codebook. UEs are told the forbidden ones. */
    @Internal
    default boolean allowsPrecoder(int rank, int index) {
        return true;
    }

    /** The labelling of the codebook's PMI fields, which UEs are told. */
    @Internal
    default Labelling pmiLabelling() {
        return Labelling.NATURAL;
    }

    /** The mode parameters that UEs are told, given the keys that the mode read from the scenario. */
    @Internal
    default Map<String, String> wireParameters(Map<String, String> keys) {
        return keys;
    }

    /** What it asks of {@code feedback.delay}, if that depends on its settings, and so not only on its kind. */
    @Internal
    default Optional<ModeKind.Delay> ownDelay() {
        return Optional.empty();
    }

    /** What UEs are told of mode {@code nr}. */
    @Internal
    default Optional<NrReport> nrReport() {
        return Optional.empty();
    }

    /** This mode with the part for MU-MIMO appended to each report, if it can have one. */
    @Internal
    default Optional<ReportMode> forMultiUser() {
        return Optional.empty();
    }

    /** The standards' channels for reports. A coding refuses a mode whose channel it has no code for. */
    enum UplinkChannel {
        LTE_PUSCH,
        LTE_PUCCH,
        NR_PUCCH,
        NR_PUSCH;

        @Internal
        public boolean isNr() {
            return this == NR_PUCCH || this == NR_PUSCH;
        }
    }

    /** The UE's end. It may remember what it has reported, but never learns what arrived. */
    interface Reporter {
        /** Called for each due subframe, in order. */
        Report report(Observation observation);

        /** Says what it is about to report on, so that the work of several UEs can be done together. */
        @Internal
        default void prepare(List<Observation> intervals) {}

        /** As {@link #report(Observation)}, with the channel of each of the mode's intervals. */
        @Internal
        default Report report(List<Observation> intervals) {
            return report(intervals.get(0));
        }
    }

    /** The BS's end. It may remember what it has accepted, so that one bad report can spoil later ones. */
    interface Reader {
        /** The layout of a report on this subframe, given the reports accepted so far. It changes no state. */
        ReportFormat format(int subframe);

        /**
         * Takes in a report that passed its format, and is newer than all before it.
         *
         * @return what is now known, or nothing if the report gives the cell nothing to use yet
         */
        Optional<Csi> accept(int subframe, Fields fields);

        /** The rank that it reads reports by, if that can be newer than the rank of the last {@link Csi} that it gave. */
        default OptionalInt rankInForce() {
            return OptionalInt.empty();
        }
    }
}
