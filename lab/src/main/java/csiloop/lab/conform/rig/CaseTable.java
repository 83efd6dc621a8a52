package csiloop.lab.conform.rig;

import csiloop.settings.Table;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;

/** Reads cases that differ only in their scenario keys and in which of a few procedures they follow. */
public final class CaseTable {
    private CaseTable() {}

    /** The function finds a procedure by its name. A procedure takes the node and the row's scenario keys. */
    public static Stream<Case> load(String table, Function<String, BiConsumer<TestedNode, String>> procedures) {
        return Table.load(table).rows().stream().map(row -> {
            BiConsumer<TestedNode, String> procedure = procedures.apply(row.text("procedure"));
            String scheme = switch (row.text("mode")) {
                case "" -> "";
                case "nr-fdd" -> TestedScheme.nr(false, row.integer("ports"));
                case "nr-tdd" -> TestedScheme.nr(true, row.integer("ports"));
                case "nr-type2", "nr-etype2" -> TestedScheme.typeTwo(row.text("mode"), row.integer("ports"));
                default -> TestedScheme.lte(row.text("mode"), row.integer("ports"));
            };
            Consumer<TestedNode> body = node -> procedure.accept(node, scheme + row.text("keys"));
            return new Case(row.text("id"), row.text("clause"), row.text("title"), row.text("fault"), body);
        });
    }
}
