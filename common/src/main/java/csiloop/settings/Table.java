package csiloop.settings;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** One of the product's own data tables: plain CSV with a header line, and {@code #} comments that name the source. */
public record Table(List<Row> rows) {
    /** One line, by column name. */
    public record Row(Map<String, String> cells) {
        public String text(String column) {
            return Objects.requireNonNull(cells.get(column), column);
        }

        public int integer(String column) {
            return Integer.parseInt(text(column));
        }

        public double number(String column) {
            return Double.parseDouble(text(column));
        }
    }

    /** The rows that hold this text in this column, in order. */
    public List<Row> where(String column, String text) {
        return rows.stream().filter(row -> row.text(column).equals(text)).toList();
    }

    /** Loads {@code csiloop/tables/NAME.csv} from the jar. */
    public static Table load(String name) {
        List<String[]> lines = TextFiles.resource("/csiloop/tables/" + name + ".csv")
                .orElseThrow()
                .lines()
                .filter(line -> !line.startsWith("#"))
                .map(line -> line.split(",", -1))
                .toList();
        String[] header = lines.get(0);
        List<Row> rows = new ArrayList<>();
        for (String[] line : lines.subList(1, lines.size())) {
            Map<String, String> cells = new HashMap<>();
            for (int i = 0; i < header.length; i++) {
                cells.put(header[i], line[i]);
            }
            rows.add(new Row(cells));
        }
        return new Table(List.copyOf(rows));
    }
}
