package csiloop.lab.payload;

import com.fasterxml.jackson.databind.node.ObjectNode;
import csiloop.codebook.Codebook;
import csiloop.codebook.NrType1;
import csiloop.report.FieldKind;
import csiloop.report.Fields;
import csiloop.report.ReportFormat;
import csiloop.report.UnpackedReport;
import csiloop.report.nr.NrLayout;
import csiloop.report.search.Restriction;
import csiloop.report.type2.CombiningFormat;
import csiloop.report.type2.EnhancedFormat;
import csiloop.report.type2.TypeTwoFormat;
import csiloop.v1.NrReport;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Function;
import org.ejml.data.ZMatrixRMaj;

/**
 * Any of NR's reports.
 *
 * @param codebook that of Type I; none for one port and for Type II
 * @param formats the layout under other options, of which only the room for part 2 is ever changed
 */
public record NrDecoder(
        ReportFormat layout,
        NrReport options,
        Optional<Function<NrReport, ReportFormat>> formats,
        Optional<Codebook> codebook,
        List<Integer> ranks,
        int subbands)
        implements Decoder {

    /** A real cell's report. */
    public static NrDecoder of(
            Function<NrReport, ReportFormat> formats,
            NrReport options,
            Optional<Codebook> codebook,
            List<Integer> ranks,
            int subbands) {
        return new NrDecoder(formats.apply(options), options, Optional.of(formats), codebook, ranks, subbands);
    }

    public static NrDecoder typeOne(Mask mask, int resources, List<Integer> ranks, int subbands, NrReport options) {
        NrLayout.Precoders precoders =
                new NrLayout.Precoders(resources, mask.codebook()::fields, mask.restriction(ranks, resources));
        return of(
                each -> new NrLayout(precoders, ranks, subbands, each, NrLayout.CQI0),
                options,
                Optional.of(mask.codebook()),
                ranks,
                subbands);
    }

    /** One port has neither a rank nor a precoder to choose. */
    public static NrDecoder onePort(int resources, int subbands, NrReport options) {
        NrLayout.Precoders none = new NrLayout.Precoders(resources, rank -> List.of(), Restriction.NONE);
        return of(
                each -> new NrLayout(none, List.of(1), subbands, each, NrLayout.CQI0),
                options,
                Optional.empty(),
                List.of(1),
                subbands);
    }

    @Override
    public ReportFormat format(int slot) {
        return layout;
    }

    @Override
    public Parts parts() {
        return !NrLayout.hasTwoParts(options) ? Parts.ONE : formats.isPresent() ? Parts.APART : Parts.APART_OR_JOINED;
    }

    @Override
    public Optional<Decoder> withRoom(int part2Bits) {
        return formats.map(
                each -> of(each, options.toBuilder().setMaxPart2Bits(part2Bits).build(), codebook, ranks, subbands));
    }

    @Override
    public ObjectNode values(int slot, UnpackedReport report, List<UnpackedReport.Field> read, boolean whole) {
        boolean hasRank =
                read.stream().noneMatch(field -> field.kind() == FieldKind.RI && field.value() >= ranks.size());
        int rank = ranks.get(report.fields().get(NrLayout.RI));
        ObjectNode values = Values.of(read, hasRank ? OptionalInt.of(rank) : OptionalInt.empty(), subbands);
        if (!(layout instanceof CombiningFormat)) {
            values.put(NrType1.CRI, values.path(NrType1.CRI).asInt());
            return values;
        }
        read.stream()
                .filter(field -> field.kind() == FieldKind.BEAMS)
                .forEach(field -> values.put(field.name(), field.value()));
        if (whole && report.omittedLevels() == 0) {
            List.of("q2", "i12")
                    .forEach(name -> values.put(name, report.fields().get(name)));
            if (layout instanceof TypeTwoFormat plain) {
                Values.addTypeTwo(values, plain.read(report.fields(), rank), report.fields());
            } else if (layout instanceof EnhancedFormat enhanced) {
                Values.addEnhanced(values, enhanced.read(report.fields(), rank), report.fields());
            }
        }
        return values;
    }

    @Override
    public List<ZMatrixRMaj> precoders(Fields fields, ObjectNode values) {
        return layout instanceof CombiningFormat<?> combining
                ? combined(combining, fields, values.path("rank").asInt())
                : codebook.map(listed -> Values.precoders(listed, values)).orElse(List.of());
    }

    private static <P extends CombiningFormat.Indices> List<ZMatrixRMaj> combined(
            CombiningFormat<P> format, Fields fields, int rank) {
        return format.precoders(format.read(fields, rank));
    }
}
