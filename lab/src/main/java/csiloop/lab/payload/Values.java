package csiloop.lab.payload;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import csiloop.codebook.Codebook;
import csiloop.codebook.IndexField;
import csiloop.coding.Bits;
import csiloop.link.CqiTable;
import csiloop.report.Fields;
import csiloop.report.UnpackedReport;
import csiloop.report.basic.OffsetCqi;
import csiloop.report.nr.NrLayout;
import csiloop.report.type2.EnhancedPmi;
import csiloop.report.type2.TypeTwoFormat;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.ejml.data.ZMatrixRMaj;

/** Gives a report's fields the names and shapes that they have in the vector files. */
final class Values {
    private Values() {}

    /** The CQIs, the LI and the indices of a listed codebook. A subband that was omitted has null. */
    static ObjectNode of(List<UnpackedReport.Field> layout, OptionalInt rank, int subbands) {
        ObjectNode values = JsonNodeFactory.instance.objectNode();
        rank.ifPresent(known -> values.put("rank", known));
        Map<String, Integer> seen = new HashMap<>();
        for (UnpackedReport.Field field : layout) {
            boolean plain = switch (field.kind()) {
                case CQI, W1, W2, PMI -> true;
                case OTHER -> !field.name().equals("padding");
                default -> false;
            };
            if (plain) {
                add(values, field, seen.merge(field.name(), 1, Integer::sum) - 1, subbands);
            }
        }
        if (values.has(NrLayout.CQI0)) {
            values.set("cqi", values.get(NrLayout.CQI0));
        }
        for (int codeword = 0; codeword < 2; codeword++) {
            JsonNode offsets = values.get("subband_diff_values" + codeword);
            if (offsets != null) {
                int wideband = values.path(OffsetCqi.WIDEBAND + codeword).asInt();
                ArrayNode cqis = values.putArray("subband_cqis" + codeword);
                offsets.forEach(offset -> cqis.add(
                        offset.isNull()
                                ? null
                                : Integer.valueOf(Math.max(
                                        0,
                                        Math.min(CqiTable.LEVELS, wideband + OffsetCqi.OFFSETS.get(offset.asInt()))))));
            }
        }
        return values;
    }

    private static void add(ObjectNode values, UnpackedReport.Field field, int occurrence, int subbands) {
        String name = field.name();
        int parity = NrLayout.PARITIES.indexOf(name.substring(Math.max(0, name.lastIndexOf('_'))));
        name = parity < 0 ? name : name.substring(0, name.lastIndexOf('_'));
        boolean offset = name.startsWith(OffsetCqi.DIFFERENTIAL);
        name = offset ? "subband_diff_values" + name.substring(OffsetCqi.DIFFERENTIAL.length()) : name;
        if (parity < 0 && !offset && occurrence == 0) {
            values.put(name, field.value());
            return;
        }
        JsonNode first = values.get(name);
        if (first == null || !first.isArray()) {
            ArrayNode list = values.putArray(name);
            IntStream.range(0, subbands).forEach(subband -> list.add(subband == 0 ? first : null));
        }
        ((ArrayNode) values.get(name)).set(parity < 0 ? occurrence : 2 * occurrence + parity, field.value());
    }

    /** An odd subband that was omitted takes the value of the even one below it. */
    static List<ZMatrixRMaj> precoders(Codebook codebook, ObjectNode values) {
        int rank = values.path("rank").asInt();
        List<IndexField> fields = codebook.fields(rank);
        int bands = fields.stream()
                .mapToInt(field -> values.path(field.name()).size())
                .max()
                .orElse(0);
        List<ZMatrixRMaj> precoders = new ArrayList<>();
        for (int band = 0; band < Math.max(1, bands); band++) {
            int index = 0;
            for (IndexField field : fields) {
                JsonNode value = values.path(field.name());
                index = index * field.values()
                        + (value.isArray() ? value.get(value.get(band).isNull() ? band - band % 2 : band) : value)
                                .asInt();
            }
            precoders.add(codebook.precoder(rank, index));
        }
        return precoders;
    }

    static void addTypeTwo(ObjectNode values, TypeTwoFormat.Pmi pmi, Fields fields) {
        List<TypeTwoFormat.Layer> layers = pmi.layers();
        values.set("i13", list(fields.all("i13")));
        ArrayNode amplitudes = values.putArray("i14");
        layers.forEach(layer -> amplitudes.add(list(layer.k1())));
        ArrayNode phases = values.putArray("i21");
        ArrayNode subbandAmplitudes = values.putArray("i22");
        for (int band = 0; band < layers.get(0).c().length; band++) {
            ArrayNode c = phases.addArray();
            ArrayNode k2 = subbandAmplitudes.addArray();
            for (TypeTwoFormat.Layer layer : layers) {
                c.add(list(layer.c()[band]));
                k2.add(list(layer.k2()[band]));
            }
        }
    }

    static void addEnhanced(ObjectNode values, EnhancedPmi pmi, Fields fields) {
        values.put("i15", pmi.i15());
        for (String name : List.of("i16", "i18", "i23", "i110")) {
            if (fields.all(name).length > 0) {
                values.set(name, list(fields.all(name)));
            }
        }
        ArrayNode bitmaps = values.putArray("i17");
        ArrayNode amplitudes = values.putArray("i24");
        ArrayNode phases = values.putArray("i25");
        for (EnhancedPmi.Layer layer : pmi.layers()) {
            IntPredicate present = position -> layer.k2()[position] != EnhancedPmi.ZERO;
            bitmaps.add(Bits.of(layer.k2().length, present).toString());
            int[] sent = IntStream.range(0, layer.k2().length)
                    .filter(present)
                    .filter(position -> position != layer.strongest())
                    .toArray();
            amplitudes.add(list(
                    Arrays.stream(sent).map(position -> layer.k2()[position]).toArray()));
            phases.add(list(
                    Arrays.stream(sent).map(position -> layer.c()[position]).toArray()));
        }
    }

    private static ArrayNode list(int[] numbers) {
        ArrayNode list = JsonNodeFactory.instance.arrayNode();
        Arrays.stream(numbers).forEach(list::add);
        return list;
    }
}
