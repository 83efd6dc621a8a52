package csiloop.lab.payload;

import com.fasterxml.jackson.databind.node.ObjectNode;
import csiloop.report.Fields;
import csiloop.report.ReportFormat;
import csiloop.report.UnpackedReport;
import java.util.List;
import java.util.Optional;
import org.ejml.data.ZMatrixRMaj;

/** A layout, and what its fields mean. Where a layout builds on earlier reports, each guess about those has its own decoder. */
public interface Decoder {
    /** How a payload holds the parts of a report. */
    enum Parts {
        /** There is one. */
        ONE,
        /** Each is given by itself. It is not tried on a payload without a second. */
        BOTH,
        /** Each is given by itself, and the second may be missing. */
        APART,
        /** Likewise, or they follow one another as in csiloop's own messages. */
        APART_OR_JOINED
    }

    ReportFormat format(int slot);

    default Parts parts() {
        return Parts.ONE;
    }

    /**
     * The values by the names of the vector files.
     *
     * @param layout the fields that were read
     * @param whole whether the report is valid and has all its parts
     */
    ObjectNode values(int slot, UnpackedReport report, List<UnpackedReport.Field> layout, boolean whole);

    /** Those of a whole report: one for each band that has its own, and none if it names no precoder. */
    List<ZMatrixRMaj> precoders(Fields fields, ObjectNode values);

    /** What a reading takes for granted, or nothing. */
    default String premise(int slot) {
        return "";
    }

    /** One slot for each layout that the reports have in turn. */
    default List<Integer> slots() {
        return List.of(0);
    }

    /** Whether it has a layout for this slot. */
    default boolean reads(int slot) {
        return true;
    }

    /** The decoder for the next report, if that builds on this one. */
    default Optional<Decoder> after(int slot, Fields fields) {
        return Optional.empty();
    }

    /** The same for a UE that had only so much room for part 2, if it may then omit some. */
    default Optional<Decoder> withRoom(int part2Bits) {
        return Optional.empty();
    }
}
