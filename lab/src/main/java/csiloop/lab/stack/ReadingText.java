package csiloop.lab.stack;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import csiloop.lab.output.Columns;
import csiloop.lab.payload.Reading;
import csiloop.lab.payload.Setups;
import csiloop.lab.payload.Unpacking;
import csiloop.report.FieldKind;
import csiloop.report.UnpackedReport;
import csiloop.report.basic.OffsetCqi;
import csiloop.report.lte.PucchFormats;
import csiloop.report.nr.NrLayout;
import csiloop.settings.Names;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.ejml.data.ZMatrixRMaj;

/** What {@code unpack} prints. */
record ReadingText(Setups setups, List<Reading> readings) {
    private List<String> choices() {
        List<String> lines = new ArrayList<>();
        if (setups.size() > 1) {
            lines.add("The configuration has " + setups.size()
                    + " reports, and the length decides among them unless --report does:");
            setups.describe().forEach(line -> lines.add("  " + line));
        }
        if (readings.size() > 1) {
            boolean byOrder = readings.stream().map(Reading::order).distinct().count() > 1;
            boolean byHistory = readings.stream()
                            .map(each -> each.decoder().premise(each.slot()))
                            .distinct()
                            .count()
                    > 1;
            lines.add("There are " + readings.size() + " readings."
                    + (byOrder ? " --order msb or lsb chooses the order of the bits." : "")
                    + (byHistory ? " --subframe and --rank tell what an LTE report builds on." : ""));
        }
        return lines;
    }

    private List<String> notes(Reading reading) {
        List<String> notes = new ArrayList<>(setups.of(reading).notes());
        if (reading.lacksPart2()) {
            notes.add("Part 2 is not given, so there is no precoder. It has "
                    + Unpacking.lengths(reading.report().part(1)) + "; add --part2.");
        }
        if (reading.report().omittedLevels() > 0) {
            notes.add("The UE omitted " + reading.report().omittedLevels()
                    + " of the 3 levels of part 2. A precoder makes up for them as csiloop's BS does.");
        }
        return notes;
    }

    String text() {
        List<String> lines = new ArrayList<>(choices());
        for (Reading reading : readings) {
            if (!lines.isEmpty()) {
                lines.add("");
            }
            lines.add("Report " + reading.id() + ": " + setups.of(reading).summary());
            lines.add(("Read from " + reading.order().words() + " "
                                    + reading.decoder().premise(reading.slot()))
                            .strip() + ": " + reading.bits() + " ("
                    + reading.bits().length() + (reading.bits().length() == 1 ? " bit)" : " bits)"));
            lines.add("");
            lines.addAll(Columns.lines(table(reading)));
            reading.rejection().ifPresent(why -> lines.addAll(List.of("", "This report is not valid: " + why + ".")));
            addPrecoder(reading.precoders(), lines);
            notes(reading).forEach(note -> lines.addAll(List.of("", note)));
        }
        return String.join("\n", lines) + "\n";
    }

    private List<List<String>> table(Reading reading) {
        List<List<String>> rows =
                new ArrayList<>(List.of(List.of("part", "position", "field", "bits", "value", "meaning")));
        Map<String, Integer> seen = new HashMap<>();
        for (UnpackedReport.Field field : reading.layout()) {
            int first = position(reading, field);
            rows.add(List.of(
                    Integer.toString(field.part() + 1),
                    first + (field.bits() > 1 ? "-" + (first + field.bits() - 1) : ""),
                    field.name(),
                    bitsOf(reading, field),
                    Integer.toString(field.value()),
                    meaning(reading, field, seen.merge(field.name(), 1, Integer::sum) - 1)));
        }
        return rows;
    }

    /** Within its part, from 0. */
    private static int position(Reading reading, UnpackedReport.Field field) {
        return field.firstBit() - (field.part() == 0 ? 0 : reading.report().partBits(0));
    }

    private static String bitsOf(Reading reading, UnpackedReport.Field field) {
        return reading.bits()
                .slice(field.firstBit(), field.firstBit() + field.bits())
                .toString();
    }

    private String meaning(Reading reading, UnpackedReport.Field field, int occurrence) {
        ObjectNode values = reading.values();
        String name = field.name();
        int parity = name.endsWith("_even") ? 0 : name.endsWith("_odd") ? 1 : -1;
        String subband = "subband " + (parity < 0 ? occurrence : 2 * occurrence + parity);
        if (field.kind() == FieldKind.RI) {
            return values.has("rank")
                    ? "rank " + values.get("rank") + (name.equals("ri_i1") ? ", i1 " + values.get("i1") : "")
                    : "no allowed rank";
        } else if (name.startsWith(OffsetCqi.DIFFERENTIAL)) {
            return subband + ": wideband CQI"
                    + List.of("", " + 1", " + 2 or more", " - 1 or less").get(field.value());
        } else if (name.equals(PucchFormats.SPATIAL)) {
            return "second codeword: CQI " + values.get(NrLayout.CQI1);
        } else if (field.kind() == FieldKind.CQI) {
            return setups.of(reading).cqiMeaning(field.value());
        } else if (values.has("type") && (field.kind() == FieldKind.W1 || field.kind() == FieldKind.W2)) {
            String index = field.kind() == FieldKind.W1 ? "i1" : "i2";
            return index + " " + values.get(index);
        }
        return switch (field.kind()) {
            case W2, PMI -> parity >= 0 || values.path(name).isArray() ? subband : "";
            case COUNT -> field.value() + 1 + " coefficients";
            case BEAMS, TAPS, BITMAP, STRONGEST, AMPLITUDES, PHASES -> Names.of(field.kind());
            default -> "";
        };
    }

    private static void addPrecoder(List<ZMatrixRMaj> precoders, List<String> lines) {
        if (precoders.isEmpty()) {
            return;
        }
        ZMatrixRMaj w = precoders.get(0);
        lines.add("");
        lines.add("Precoder, ports x layers"
                + (precoders.size() > 1 ? ", of the first of " + precoders.size() + " bands; --json has all:" : ":"));
        for (int port = 0; port < w.numRows; port++) {
            StringBuilder row = new StringBuilder();
            for (int layer = 0; layer < w.numCols; layer++) {
                row.append(String.format(
                        Locale.ROOT,
                        "  %+.4f%+.4fj",
                        Math.round(1e4 * w.getReal(port, layer)) / 1e4,
                        Math.round(1e4 * w.getImag(port, layer)) / 1e4));
            }
            lines.add(row.toString());
        }
    }

    /** {@code fields} stands at the top only if there is no doubt about it. */
    ObjectNode json() {
        ObjectNode json = readings.size() == 1 ? json(readings.get(0)) : JsonNodeFactory.instance.objectNode();
        if (readings.size() > 1) {
            ArrayNode all = json.putArray("readings");
            readings.forEach(reading -> all.add(json(reading)));
        }
        ArrayNode notes = json.withArrayProperty("notes");
        choices().forEach(line -> notes.add(line.strip()));
        return json;
    }

    private ObjectNode json(Reading reading) {
        ObjectNode json = JsonNodeFactory.instance
                .objectNode()
                .put("report", reading.id())
                .put("order", Names.of(reading.order()))
                .put("bits", reading.bits().toString())
                .put("valid", reading.rejection().isEmpty());
        reading.rejection().ifPresent(why -> json.put("rejection", why));
        json.set("fields", reading.values());
        ArrayNode layout = json.putArray("layout");
        Map<String, Integer> seen = new HashMap<>();
        for (UnpackedReport.Field field : reading.layout()) {
            layout.addObject()
                    .put("name", field.name())
                    .put("part", field.part() + 1)
                    .put("position", position(reading, field))
                    .put("bits", bitsOf(reading, field))
                    .put("value", field.value())
                    .put("meaning", meaning(reading, field, seen.merge(field.name(), 1, Integer::sum) - 1));
        }
        List<ZMatrixRMaj> precoders = reading.precoders();
        for (ZMatrixRMaj w : precoders) {
            ArrayNode rows = precoders.size() == 1
                    ? json.putArray("w")
                    : json.withArrayProperty("w_by_band").addArray();
            for (int port = 0; port < w.numRows; port++) {
                ArrayNode row = rows.addArray();
                for (int layer = 0; layer < w.numCols; layer++) {
                    row.addArray().add(w.getReal(port, layer)).add(w.getImag(port, layer));
                }
            }
        }
        ArrayNode notes = json.putArray("notes");
        notes(reading).forEach(notes::add);
        return json;
    }
}
