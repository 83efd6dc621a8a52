package csiloop.lab.codebook;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import csiloop.codebook.Codebook;
import csiloop.codebook.IndexField;
import csiloop.codebook.PrecoderSet;
import csiloop.lab.output.Columns;
import csiloop.math.Logs;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.stream.Collectors;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code codebook show}. */
@Command(name = "show", description = "Show a codebook's size, PMI fields and minimum chordal distance at each rank.")
final class ShowCommand implements Runnable {
    @Spec
    private CommandSpec spec;

    @Mixin
    private CodebookArguments arguments;

    @Option(names = "--json", description = "Print JSON.")
    private boolean json;

    @Override
    public void run() {
        PrecoderSet precoders = arguments.load();
        PrintWriter out = spec.commandLine().getOut();
        if (json) {
            out.println(toJson(precoders).toPrettyString());
        } else {
            out.println(arguments.label() + ", " + precoders.ports() + (precoders.ports() == 1 ? " port" : " ports"));
            arguments.understood().forEach(out::println);
            Columns.print(toRows(precoders), out);
        }
        out.flush();
    }

    /** What an unquantised set or a single precoder lacks is null. */
    private ObjectNode toJson(PrecoderSet precoders) {
        ObjectNode root = JsonNodeFactory.instance.objectNode();
        root.put("name", arguments.label()).put("ports", precoders.ports());
        ArrayNode ranks = root.putArray("ranks");
        for (int rank : precoders.ranks()) {
            ObjectNode entry =
                    ranks.addObject().put("rank", rank).putNull("size").putNull("min_chordal_distance");
            ArrayNode fields = entry.putArray("fields");
            if (precoders instanceof Codebook codebook) {
                entry.put("size", codebook.size(rank));
                MinimumDistance.chordal(codebook, rank).ifPresent(least -> entry.put("min_chordal_distance", least));
                for (IndexField field : codebook.fields(rank)) {
                    fields.addObject()
                            .put("name", field.name())
                            .put("values", field.values())
                            .put("bits", Logs.bitsFor(field.values()))
                            .put("wideband", field.wideband());
                }
            }
        }
        return root;
    }

    private static List<List<String>> toRows(PrecoderSet precoders) {
        List<List<String>> rows = new ArrayList<>();
        rows.add(List.of("rank", "size", "min chordal distance", "PMI bits"));
        for (int rank : precoders.ranks()) {
            rows.add(
                    precoders instanceof Codebook codebook
                            ? toRow(codebook, rank)
                            : List.of(
                                    String.valueOf(rank),
                                    precoders instanceof PrecoderSet.Combining ? "too many to list" : "unquantised",
                                    "-",
                                    "-"));
        }
        return rows;
    }

    private static List<String> toRow(Codebook codebook, int rank) {
        OptionalDouble least = MinimumDistance.chordal(codebook, rank);
        return List.of(
                String.valueOf(rank),
                String.valueOf(codebook.size(rank)),
                least.isPresent() ? String.format(Locale.ROOT, "%.6f", least.getAsDouble()) : "-",
                codebook.fields(rank).stream()
                        .map(field -> field.name() + ": " + Logs.bitsFor(field.values())
                                + (field.wideband() ? " (wideband)" : ""))
                        .collect(Collectors.joining(", ")));
    }
}
