package csiloop.lab.payload;

import com.fasterxml.jackson.databind.node.ObjectNode;
import csiloop.coding.Bits;
import csiloop.report.UnpackedReport;
import csiloop.report.nr.NrLayout;
import java.util.List;
import java.util.Optional;
import org.ejml.data.ZMatrixRMaj;

/**
 * What a payload says under one layout and in one order.
 *
 * @param id that of its {@link Setup}
 * @param bits both parts, in sending order
 * @param layout the fields that were read and have bits
 * @param lacksPart2 whether the report has a part 2 that was not given
 */
public record Reading(
        String id,
        Decoder decoder,
        int slot,
        Spelling.Order order,
        Bits bits,
        UnpackedReport report,
        List<UnpackedReport.Field> layout,
        ObjectNode values,
        boolean lacksPart2) {

    /** Which value is forbidden, if any is. */
    public Optional<String> rejection() {
        return report.rejection();
    }

    public List<ZMatrixRMaj> precoders() {
        return lacksPart2 || rejection().isPresent() || report.omittedLevels() == NrLayout.LEVELS
                ? List.of()
                : decoder.precoders(report.fields(), values);
    }
}
