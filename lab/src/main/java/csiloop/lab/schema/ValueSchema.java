package csiloop.lab.schema;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import csiloop.settings.Form;
import csiloop.settings.Unit;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The schema of one key's value, from all the forms that it was read in. */
final class ValueSchema {
    private static final JsonNodeFactory JSON = JsonNodeFactory.instance;
    private static final String NUMBER = "[-+\u2212]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?";

    /** An escape, a class of characters, or a letter. */
    private static final Pattern REGEX_PART = Pattern.compile("\\\\.|\\[[^]]*]|[a-zA-Z]");

    private ValueSchema() {}

    static ObjectNode of(Set<Form> forms) {
        List<ObjectNode> options = new ArrayList<>();
        addNames(options, forms);
        addNumbers(options, forms);
        boolean named = only(Form.Choice.class, forms).findAny().isPresent();
        if (forms.contains(Form.Plain.PATH) && named) {
            options.add(typed("string").put("pattern", "[/\\\\.]"));
        }
        // Beside a choice, text is only the reader's look at whether it is a name or a path.
        if (!named && (forms.contains(Form.Plain.TEXT) || forms.contains(Form.Plain.PATH))) {
            options.add(typed("string", "number"));
        }
        if (forms.contains(Form.Plain.FLAG)) {
            options.add(typed("boolean"));
            options.add(typed("string").put("pattern", "^(true|false|yes|no|on|off)$"));
        }
        if (forms.contains(Form.Plain.SLOTS)) {
            options.add(typed("string").put("pattern", "^" + NUMBER + " *" + inAnyCase("slots?") + "$"));
        }
        if (forms.contains(Form.Plain.IDS)) {
            addListOf(options, typed("integer", "string").put("minimum", 0).put("pattern", "^\\d[-\\d, ]*$"));
        }
        Set<Form> items = only(Form.ListOf.class, forms)
                .map(Form.ListOf::item)
                .collect(Collectors.toCollection(LinkedHashSet::new));
        if (!items.isEmpty()) {
            addListOf(options, of(items));
        }
        if (options.size() > 1) {
            return JSON.objectNode().set("anyOf", JSON.arrayNode().addAll(options));
        }
        return options.isEmpty() ? JSON.objectNode() : options.get(0);
    }

    /** What YAML makes of this text. */
    static JsonNode literal(String text) {
        if (text.equals("true") || text.equals("false")) {
            return JSON.booleanNode(Boolean.parseBoolean(text));
        }
        return text.matches("-?\\d+(\\.\\d+)?") ? JSON.numberNode(new BigDecimal(text)) : JSON.textNode(text);
    }

    private static void addNames(List<ObjectNode> options, Set<Form> forms) {
        Set<String> names = new LinkedHashSet<>();
        only(Form.Choice.class, forms).forEach(choice -> names.addAll(choice.names()));
        only(Form.Word.class, forms)
                .map(Form.Word::word)
                .filter(word -> !word.isEmpty())
                .forEach(names::add);
        if (names.isEmpty()) {
            return;
        }
        // Editors suggest from the list. The pattern adds other spellings, and names that carry a number.
        ObjectNode listed = JSON.objectNode();
        ArrayNode values = listed.putArray("enum");
        names.forEach(values::add);
        if (names.contains("off")) {
            // As YAML 1.1 reads it.
            values.add(false);
        }
        options.add(listed);
        String spellings = Stream.concat(
                        names.stream()
                                .map(name ->
                                        name.replaceAll("[^\\w -]", "\\\\$0").replace("-", "[-_]")),
                        only(Form.Choice.class, forms).flatMap(choice -> choice.patterns().stream()))
                .distinct()
                .collect(Collectors.joining("|"));
        options.add(typed("string").put("pattern", "^(" + inAnyCase(spellings) + ")$"));
    }

    /** A schema's patterns take no flags. */
    private static String inAnyCase(String regex) {
        return REGEX_PART.matcher(regex).replaceAll(match -> {
            String part = match.group();
            String lower = part.toLowerCase(Locale.ROOT);
            String upper = part.toUpperCase(Locale.ROOT);
            if (part.startsWith("\\") || lower.equals(upper)) {
                return Matcher.quoteReplacement(part);
            }
            return Matcher.quoteReplacement(
                    part.length() == 1 ? "[" + lower + upper + "]" : "(" + part + "|" + upper + ")");
        });
    }

    private static void addNumbers(List<ObjectNode> options, Set<Form> forms) {
        List<Form.Whole> wholes = only(Form.Whole.class, forms).toList();
        if (!wholes.isEmpty()) {
            ObjectNode schema = typed("integer", "string").put("pattern", "^" + NUMBER + "$");
            constant(wholes, Form.Whole::min).ifPresent(min -> schema.put("minimum", min));
            constant(wholes, Form.Whole::max).ifPresent(max -> schema.put("maximum", max));
            options.add(schema);
        }
        only(Form.Amount.class, forms)
                .collect(Collectors.groupingBy(Form.Amount::unit, TreeMap::new, Collectors.toList()))
                .forEach((unit, amounts) -> {
                    ObjectNode schema = typed("number", "string").put("pattern", amountPattern(unit));
                    constant(amounts, Form.Amount::min).ifPresent(min -> schema.put("minimum", min));
                    constant(amounts, Form.Amount::max).ifPresent(max -> schema.put("maximum", max));
                    if (!unit.symbols().isEmpty()) {
                        schema.put(
                                "description",
                                "A bare 1 means " + unit.format(1) + ". Units: " + String.join(", ", unit.symbols()));
                    }
                    options.add(schema);
                });
    }

    /** A bound that moves with other keys is left out, since the widest that was seen need not be the widest. */
    private static <F, T> Optional<T> constant(List<F> forms, Function<F, T> bound) {
        List<T> seen = forms.stream().map(bound).distinct().toList();
        return seen.size() == 1 ? Optional.of(seen.get(0)) : Optional.empty();
    }

    private static String amountPattern(Unit unit) {
        String units = inAnyCase(String.join("|", unit.symbols())
                .replace("us", "us|\u00B5s|\u03BCs")
                .replace("deg", "deg|\u00B0"));
        return "^" + NUMBER + (units.isEmpty() ? "" : " *(" + units + ")?") + "$";
    }

    private static void addListOf(List<ObjectNode> options, ObjectNode item) {
        options.add(item);
        options.add(typed("array").set("items", item));
    }

    private static ObjectNode typed(String... types) {
        ObjectNode schema = JSON.objectNode();
        if (types.length == 1) {
            return schema.put("type", types[0]);
        }
        Arrays.stream(types).forEach(schema.putArray("type")::add);
        return schema;
    }

    private static <F extends Form> Stream<F> only(Class<F> type, Set<Form> forms) {
        return forms.stream().filter(type::isInstance).map(type::cast);
    }
}
