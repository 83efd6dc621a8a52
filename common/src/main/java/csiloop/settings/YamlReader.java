package csiloop.settings;

import java.io.StringReader;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.Yaml;
import org.yaml.snakeyaml.error.Mark;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.NodeTuple;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.SequenceNode;
import org.yaml.snakeyaml.nodes.Tag;
import org.yaml.snakeyaml.reader.ReaderException;

/** Turns YAML into {@link Value}s that know their lines, following anchors and merge keys. */
final class YamlReader {
    /** Anchors can refer to themselves, or multiply a small file without bound. */
    private static final int MAX_DEPTH = 20;

    private static final int MAX_VALUES = 200_000;

    private final IntFunction<Origin> originOfLine;
    private int values;

    private YamlReader(IntFunction<Origin> originOfLine) {
        this.originOfLine = originOfLine;
    }

    /** An empty text gives an empty scalar. */
    static Value read(String text, IntFunction<Origin> originOfLine) {
        YamlReader reader = new YamlReader(originOfLine);
        try {
            LoaderOptions options = new LoaderOptions();
            options.setMaxAliasesForCollections(MAX_VALUES);
            Node root = new Yaml(options).compose(new StringReader(text));
            return root == null ? new Value.Scalar("", originOfLine.apply(1)) : reader.convert(root, 0);
        } catch (MarkedYAMLException e) {
            String context = e.getContext() == null ? "" : e.getContext() + ", ";
            throw new InputException(
                    reader.origin(e.getProblemMark()).label() + ": not valid YAML: " + context + e.getProblem(), e);
        } catch (ReaderException e) {
            String before = text.substring(0, Math.max(0, text.indexOf(e.getCodePoint())));
            Origin origin = originOfLine.apply(
                    1 + (int) before.chars().filter(c -> c == '\n').count());
            throw new InputException(
                    String.format(
                            "%s: not valid YAML: the character U+%04X is not allowed; remove it",
                            origin.label(), e.getCodePoint()),
                    e);
        } catch (YAMLException e) {
            throw new InputException(originOfLine.apply(1).label() + ": not valid YAML: " + e.getMessage(), e);
        }
    }

    private Value convert(Node node, int depth) {
        Origin origin = origin(node.getStartMark());
        if (depth > MAX_DEPTH || ++values > MAX_VALUES) {
            throw new InputException(origin.label() + ": more than " + MAX_DEPTH + " levels or " + MAX_VALUES
                    + " values; check the anchors");
        }
        if (node instanceof MappingNode mapping) {
            return new Value.Mapping(entries(mapping, depth), origin);
        } else if (node instanceof SequenceNode sequence) {
            return new Value.Items(
                    sequence.getValue().stream()
                            .map(item -> convert(item, depth + 1))
                            .toList(),
                    origin);
        }
        return new Value.Scalar(((ScalarNode) node).getValue().strip(), origin);
    }

    private Map<String, Value.Entry> entries(MappingNode mapping, int depth) {
        Map<String, Value.Entry> entries = new LinkedHashMap<>();
        List<Value> merged = new ArrayList<>();
        for (NodeTuple tuple : mapping.getValue()) {
            Origin origin = origin(tuple.getKeyNode().getStartMark());
            Value value = convert(tuple.getValueNode(), depth + 1);
            if (!(tuple.getKeyNode() instanceof ScalarNode key)) {
                throw new InputException(origin.label() + ": a key must be a plain name");
            }
            if (key.getTag().equals(Tag.MERGE)) {
                merged.addAll(value instanceof Value.Items list ? list.items() : List.of(value));
                continue;
            }
            Value.Entry earlier = entries.put(Names.key(key.getValue()), new Value.Entry(value, origin));
            if (earlier != null) {
                throw new InputException(origin.label() + ": '" + key.getValue() + "' is given twice, also at "
                        + earlier.origin().label() + "; keep one");
            }
        }
        for (Value source : merged) {
            if (!(source instanceof Value.Mapping defaults)) {
                throw new InputException(source.origin().label() + ": '<<' merges only sections of keys");
            }
            defaults.entries().forEach(entries::putIfAbsent);
        }
        return entries;
    }

    private Origin origin(Mark mark) {
        return originOfLine.apply(mark.getLine() + 1);
    }
}
