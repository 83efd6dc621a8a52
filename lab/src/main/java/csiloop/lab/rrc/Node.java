package csiloop.lab.rrc;

import csiloop.settings.InputException;
import java.math.BigInteger;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/** One line of tshark's tree, {@code name: value}, with the lines that are indented below it. */
final class Node {
    private static final int MAX_DEPTH = 200;
    private static final int TAB = 4;
    private static final Pattern COLOUR = Pattern.compile("\\e\\[[0-9;]*m");

    /** A short field begins with its bits, as in {@code .0.. .... name: False}. */
    private static final Pattern LINE =
            Pattern.compile("(?:\\[truncated] *)?(?:[01.]{4} ){0,16}(?:= )?([^:]*)(?::(.*))?", Pattern.DOTALL);

    private static final Pattern BIT_STRING = Pattern.compile("([0-9a-fA-F:]+) +\\[bit length (\\d{1,4})\\b.*");

    final String name;
    final int line;
    final List<Node> children = new ArrayList<>();
    private final String value;
    private final int indent;
    private final @Nullable Node parent;

    private Node(String name, String value, int line, int indent, @Nullable Node parent) {
        this.name = name;
        this.value = value;
        this.line = line;
        this.indent = indent;
        this.parent = parent;
    }

    /** One for each frame. Text that was cut from a frame counts as one. */
    static List<Node> parse(String text) {
        List<Node> frames = new ArrayList<>();
        Deque<Node> open = new ArrayDeque<>();
        int number = 0;
        for (String raw : COLOUR.matcher(text).replaceAll("").split("\n", -1)) {
            number++;
            String line =
                    raw.replace("\t", " ".repeat(TAB)).replace('\u00a0', ' ').stripTrailing();
            String words = line.strip();
            Matcher parts = LINE.matcher(words);
            if (words.isEmpty() || !parts.matches()) {
                continue;
            }
            if (open.isEmpty() || words.matches("Frame \\d+: .*")) {
                open.clear();
                open.push(new Node("the message", "", number, -1, null));
                frames.add(open.element());
            }
            int indent = line.length() - words.length();
            while (open.element().indent >= indent) {
                open.pop();
            }
            if (open.size() > MAX_DEPTH) {
                throw new InputException("line " + number + " is nested more than " + MAX_DEPTH + " deep");
            }
            String name = StringUtils.substringBefore(parts.group(1), " [").strip();
            Node node = new Node(name, Objects.toString(parts.group(2), "").strip(), number, indent, open.element());
            open.element().children.add(node);
            open.push(node);
        }
        return frames;
    }

    /** Every line below this one, in order. */
    List<Node> below() {
        List<Node> all = new ArrayList<>();
        collect(all);
        return all;
    }

    private void collect(List<Node> all) {
        for (Node child : children) {
            all.add(child);
            child.collect(all);
        }
    }

    /** Those below this one that have one of these names. */
    List<Node> all(String... names) {
        List<String> wanted = List.of(names);
        return below().stream().filter(node -> wanted.contains(node.name)).toList();
    }

    Optional<Node> find(String... names) {
        return all(names).stream().findFirst();
    }

    Node get(String... names) {
        return find(names)
                .orElseThrow(() ->
                        refuse("lacks " + names[0] + "; the text may be cut short, or have lost its indentation"));
    }

    /** Nearest first. */
    Stream<Node> ancestors() {
        return parent == null ? Stream.empty() : Stream.concat(Stream.of(parent), parent.ancestors());
    }

    /** The name of an enumerated value or a choice, without its index. */
    String word() {
        return StringUtils.substringBefore(value, " ");
    }

    /** The position of {@link #word} among those that csiloop knows. */
    int oneOf(String... words) {
        int position = List.of(words).indexOf(word());
        if (position < 0) {
            throw refuse("is " + StringUtils.abbreviate(word(), 60) + ", and csiloop reads only "
                    + String.join(", ", words));
        }
        return position;
    }

    int integer(int min, int max) {
        return number("", min, max);
    }

    /** The number in a word such as {@code slots40}. */
    int number(String prefix, int min, int max) {
        String digits = word().startsWith(prefix) ? word().substring(prefix.length()) : "";
        if (!digits.matches("\\d{1,9}") || Integer.parseInt(digits) < min || Integer.parseInt(digits) > max) {
            throw refuse("must be " + prefix + min + " to " + prefix + max + ", not '"
                    + StringUtils.abbreviate(value, 60) + "'");
        }
        return Integer.parseInt(digits);
    }

    /** The lines of this name in a list, which must have as many as it says. */
    List<Node> items(String item) {
        List<Node> items = all(item);
        if (items.size() != integer(1, 1024)) {
            throw refuse("has " + word() + " items, but the text shows " + items.size() + "; it may be cut short");
        }
        return items;
    }

    /** A bit string, whose last bit is number 0. */
    record BitString(BigInteger bits, int length) {
        boolean get(int bit) {
            return bits.testBit(bit);
        }
    }

    /** Empty if tshark has shortened it, as it does with long ones. */
    Optional<BitString> longBits() {
        return value.matches("[0-9a-fA-F:]{32,}(\u2026|\\.\\.\\.).*") ? Optional.empty() : Optional.of(bits());
    }

    BitString bits() {
        Matcher parts = BIT_STRING.matcher(value);
        String hex = parts.matches() ? parts.group(1).replace(":", "") : "";
        int length = hex.isEmpty() ? 0 : Integer.parseInt(parts.group(2));
        if (length == 0 || hex.length() != (length + 7) / 8 * 2) {
            throw refuse("is not a whole bit string, such as 0f [bit length 8]");
        }
        return new BitString(new BigInteger(hex, 16).shiftRight(4 * hex.length() - length), length);
    }

    /** Equal for equal trees, wherever they stand. */
    String content() {
        return below().stream().map(node -> node.name + ":" + node.value).collect(Collectors.joining("\n"));
    }

    InputException refuse(String why) {
        return new InputException(StringUtils.abbreviate(name, 80) + " in line " + line + " " + why);
    }
}
