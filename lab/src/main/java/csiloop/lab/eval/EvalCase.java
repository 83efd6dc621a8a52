package csiloop.lab.eval;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.DecimalNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import csiloop.codebook.Codebook;
import csiloop.codebook.Codebooks;
import csiloop.coding.Bits;
import csiloop.settings.InputException;
import csiloop.settings.Names;
import csiloop.settings.Settings;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.ejml.data.Complex_F64;
import org.ejml.data.ZMatrixRMaj;

/** One case of an {@code eval} file. Getters refuse a missing or misshapen field by name; setters add the answers. */
record EvalCase(ObjectNode json) {
    boolean has(String name) {
        return json.hasNonNull(name);
    }

    String name(String name) {
        return Names.value(field(name, JsonNode::isTextual, "a name").asText());
    }

    <E extends Enum<E>> E choice(String name, Class<E> type) {
        String given = name(name);
        List<E> all = List.of(type.getEnumConstants());
        return all.stream()
                .filter(constant -> Names.of(constant).equals(given))
                .findFirst()
                .orElseThrow(() -> new InputException("no " + name + " is called '" + given + "'. "
                        + Names.choices(given, all.stream().map(Names::of).toList())));
    }

    int integer(String name, int min, int max) {
        return field(name, node -> whole(node, min, max), "a whole number from " + min + " to " + max)
                .asInt();
    }

    int oneOf(String name, List<Integer> allowed) {
        return field(name, node -> allowed.stream().anyMatch(each -> whole(node, each, each)), "one of " + allowed)
                .asInt();
    }

    int[] integers(String name, int count, int min, int max) {
        JsonNode list = field(
                name,
                node -> node.isArray()
                        && node.size() == count
                        && IntStream.range(0, count).allMatch(i -> whole(node.get(i), min, max)),
                "a list of " + count + " whole numbers from " + min + " to " + max);
        return IntStream.range(0, count).map(i -> list.get(i).asInt()).toArray();
    }

    /** The case that has one element of each of these lists, under the list's name. */
    EvalCase element(int index, int count, String... names) {
        ObjectNode elements = json.objectNode();
        for (String name : names) {
            elements.set(
                    name,
                    field(name, node -> node.isArray() && node.size() == count, "a list of " + count)
                            .get(index));
        }
        return new EvalCase(elements);
    }

    /** An index below {@code values}. If it has only one value, it may be left out. */
    int index(String name, int values) {
        return values == 1 && !has(name) ? 0 : integer(name, 0, values - 1);
    }

    boolean flag(String name) {
        return field(name, JsonNode::isBoolean, "true or false").asBoolean();
    }

    /** A list of some of these numbers, in their order. */
    List<Integer> subset(String name, List<Integer> allowed) {
        List<Integer> given = new ArrayList<>();
        field(name, JsonNode::isArray, "a list").forEach(node -> given.add(node.isInt() ? node.asInt() : -1));
        if (!given.equals(allowed.stream().filter(given::contains).toList())) {
            throw new InputException("'" + name + "' must be some of " + allowed + ", in that order");
        }
        return given;
    }

    Bits bits(String name) {
        return Bits.parse(field(name, node -> node.isTextual() && node.asText().matches("[01]+"), "a string of 0 and 1")
                .asText());
    }

    double positive(String name) {
        return field(name, node -> finite(node) && node.asDouble() > 0, "a positive number")
                .asDouble();
    }

    double nonNegative(String name) {
        return field(name, node -> finite(node) && node.asDouble() >= 0, "a number, at least 0")
                .asDouble();
    }

    /** The field {@code rank}, which must be one of the codebook's. */
    int rank(Codebook codebook) {
        return oneOf("rank", codebook.ranks());
    }

    /** The finite codebook that the field names. */
    Codebook codebook(String name, OptionalInt ports) {
        return finite(name(name), ports, Settings.empty());
    }

    static Codebook finite(String name, OptionalInt ports, Settings keys) {
        if (Codebooks.named(name, ports, keys) instanceof Codebook codebook) {
            return codebook;
        }
        throw new InputException("codebook " + name + " has no indices");
    }

    Complex_F64 complex(String name) {
        JsonNode pair = field(name, EvalCase::isComplex, "a complex number [re, im]");
        return new Complex_F64(pair.get(0).asDouble(), pair.get(1).asDouble());
    }

    ZMatrixRMaj matrix(String name) {
        return matrix(name, field(name, JsonNode::isArray, "a matrix"));
    }

    /** A list of matrices of one shape. */
    List<ZMatrixRMaj> matrices(String name) {
        List<ZMatrixRMaj> all = new ArrayList<>();
        field(name, node -> node.isArray() && !node.isEmpty(), "a list of matrices")
                .forEach(node -> all.add(matrix(name, node)));
        if (all.stream().anyMatch(m -> m.numRows != all.get(0).numRows || m.numCols != all.get(0).numCols)) {
            throw new InputException("the matrices of '" + name + "' differ in shape");
        }
        return all;
    }

    /** Sets a number, a bit string, a matrix, or an array or list of these. */
    void put(String name, Object value) {
        json.set(name, toJson(value));
    }

    private static JsonNode toJson(Object value) {
        ArrayNode array = JsonNodeFactory.instance.arrayNode();
        if (value instanceof Bits bits) {
            return JsonNodeFactory.instance.textNode(bits.toString());
        } else if (value instanceof BigDecimal exact) {
            return new DecimalNode(exact);
        } else if (value instanceof ZMatrixRMaj matrix) {
            for (int row = 0; row < matrix.numRows; row++) {
                ArrayNode entries = array.addArray();
                for (int column = 0; column < matrix.numCols; column++) {
                    entries.addArray().add(matrix.getReal(row, column)).add(matrix.getImag(row, column));
                }
            }
        } else if (value instanceof List<?> list) {
            list.forEach(item -> array.add(toJson(item)));
        } else {
            return new ObjectMapper().valueToTree(value);
        }
        return array;
    }

    private static ZMatrixRMaj matrix(String name, JsonNode rows) {
        int columns = rows.path(0).size();
        ZMatrixRMaj matrix = new ZMatrixRMaj(rows.size(), columns);
        boolean fits = columns > 0;
        for (int row = 0; row < rows.size(); row++) {
            for (int column = 0; column < columns; column++) {
                JsonNode entry = rows.path(row).path(column);
                fits &= rows.path(row).size() == columns && isComplex(entry);
                matrix.set(row, column, entry.path(0).asDouble(), entry.path(1).asDouble());
            }
        }
        if (!fits) {
            throw new InputException("a matrix of '" + name + "' must be rows of equal length, with entries [re, im]");
        }
        return matrix;
    }

    private static boolean whole(JsonNode node, int min, int max) {
        return node.canConvertToExactIntegral() && node.asDouble() >= min && node.asDouble() <= max;
    }

    private static boolean isComplex(JsonNode node) {
        return node.size() == 2 && finite(node.path(0)) && finite(node.path(1));
    }

    private static boolean finite(JsonNode node) {
        return node.isNumber() && Double.isFinite(node.asDouble());
    }

    private JsonNode field(String name, Predicate<JsonNode> fits, String expected) {
        JsonNode node = json.path(name);
        if (!fits.test(node)) {
            throw new InputException(
                    "'" + name + "' " + (node.isMissingNode() ? "is missing; it " : "") + "must be " + expected);
        }
        return node;
    }
}
