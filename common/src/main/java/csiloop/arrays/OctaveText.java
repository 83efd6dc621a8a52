package csiloop.arrays;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** What Octave's {@code save} writes by default: for each variable some lines of {@code # key: value}, then its numbers. */
final class OctaveText {
    private static final Pattern FIELD = Pattern.compile("[#%] (name|type|rows|columns|ndims): (.*)");
    static final Pattern NUMERIC = Pattern.compile("(?:global )?(?:float |u?int\\d+ )?(complex )?(matrix|scalar)");
    private static final Pattern CONTAINER = Pattern.compile(".*(?:cell|struct|class|object|handle).*");

    private OctaveText() {}

    static boolean matches(List<TextLine> lines) {
        List<TextLine> top = lines.stream().takeWhile(TextLine::isComment).toList();
        return field(top, "name").isPresent()
                && field(top, "type")
                        .filter(type -> field(top, "rows").isPresent()
                                || field(top, "ndims").isPresent()
                                || type.matches(".*(?:scalar|string|range|bool|struct)"))
                        .isPresent();
    }

    static ArrayFile read(Path file, List<TextLine> lines) {
        int[] starts = IntStream.rangeClosed(0, lines.size())
                .filter(i -> i == lines.size()
                        || field(lines.subList(i, i + 1), "name").isPresent())
                .toArray();
        Limits.requireFew(file, starts.length);
        List<Variable> variables = new ArrayList<>();
        Map<String, String> others = new LinkedHashMap<>();
        for (int i = 0; i + 1 < starts.length; i++) {
            List<TextLine> part = lines.subList(starts[i], starts[i + 1]);
            List<TextLine> top = part.stream().takeWhile(TextLine::isComment).toList();
            String name = field(top, "name").orElseThrow();
            String type = field(top, "type").orElse("no type");
            Matcher numeric = NUMERIC.matcher(type);
            if (CONTAINER.matcher(type).matches()) {
                // Its members follow, and look just like variables.
                throw part.get(0)
                        .refuse(TextLine.quoted(name) + " is of type " + TextLine.quoted(type)
                                + "; save only numeric arrays, or save with -v7");
            } else if (numeric.matches()) {
                variables.add(variable(name, top, part.subList(top.size(), part.size()), numeric.group(1) != null));
            } else {
                others.put(name, Limits.printable(type) + "; save full(x) or double(x) instead");
            }
        }
        return new ArrayFile(file, "Octave text", variables, others);
    }

    private static Variable variable(String name, List<TextLine> top, List<TextLine> body, boolean complex) {
        boolean flat = field(top, "ndims").isPresent() && !body.isEmpty();
        String sizes = flat
                ? body.get(0).plain()
                : field(top, "rows").orElse("1") + " " + field(top, "columns").orElse("1");
        if (!sizes.matches("\\d{1,10}(?: \\d{1,10}){1,31}")) {
            throw top.get(0).refuse("the sizes of " + TextLine.quoted(name) + " are damaged; save the file again");
        }
        long[] shape = Limits.sizes(sizes, " ");
        List<TextLine> rows = body.subList(flat ? 1 : 0, body.size()).stream()
                .filter(line -> !line.isComment())
                .toList();
        return new Variable(name, shape, complex, Variable.Order.MATLAB, () -> {
            long claimedRows = flat ? Limits.product(shape) : shape[0];
            TextTable table = rows.size() == claimedRows
                            && claimedRows > 0
                            && !rows.get(0).isHeading()
                    ? new TextTable(rows, TextLayout.SPACES)
                    : null;
            if (table == null || table.columns() != (flat ? 1 : shape[1])) {
                throw top.get(0)
                        .refuse("the header of " + TextLine.quoted(name) + " claims the shape " + Arrays.toString(shape)
                                + ", which its " + rows.size() + " rows do not fill exactly. Is the file cut short?");
            }
            int height = table.rows();
            int width = table.columns();
            return Entries.of(
                    at -> table.re((int) (at % height * width + at / height)),
                    at -> table.im((int) (at % height * width + at / height)));
        });
    }

    private static Optional<String> field(List<TextLine> lines, String key) {
        return lines.stream()
                .map(line -> FIELD.matcher(line.text().strip()))
                .filter(field -> field.matches() && field.group(1).equals(key))
                .map(field -> field.group(2))
                .findFirst();
    }
}
