package csiloop.lab.html;

import csiloop.lab.plot.Csv;
import csiloop.lab.plot.Digits;
import csiloop.settings.InputException;
import csiloop.settings.TextFiles;
import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.NamedCsvRecord;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A row of a CSV file with a header. */
record Row(Path file, NamedCsvRecord cells) {
    /** For a table that is written in one piece, and so is refused if it has fewer rows than it must, or half a row. */
    static List<Row> readAll(Path file, long leastRows) {
        List<Row> rows = new ArrayList<>();
        forEach(file, rows::add);
        try {
            if (rows.size() < leastRows || !TextFiles.endsWithLine(file)) {
                throw cutShort(file);
            }
        } catch (IOException e) {
            throw InputException.cannot("read", file, e);
        }
        return rows;
    }

    static InputException cutShort(Path file) {
        return new InputException(file + " is cut short; copy it anew, or run the command that wrote it again");
    }

    /** Holds one row at a time. A last line without its line end is left out, since a crash may have cut it. */
    static void forEach(Path file, Consumer<Row> action) {
        try (CsvReader<NamedCsvRecord> reader = CsvReader.builder().ofNamedCsvRecord(file)) {
            boolean whole = TextFiles.endsWithLine(file);
            for (Iterator<NamedCsvRecord> records = reader.iterator(); records.hasNext(); ) {
                NamedCsvRecord cells = records.next();
                if (whole || records.hasNext()) {
                    action.accept(new Row(file, cells));
                }
            }
        } catch (IOException e) {
            throw InputException.cannot("read", file, e);
        } catch (UncheckedIOException | CsvParseException e) {
            throw new InputException(file + " is no CSV table: " + e.getMessage(), e);
        }
    }

    boolean has(String column) {
        return cells.getHeader().contains(column);
    }

    String text(String column) {
        return Csv.words(cells.findField(column).orElseThrow(() -> problem("has no " + column, null)));
    }

    /** NaN if the cell is empty. */
    double number(String column) {
        String cell = text(column);
        try {
            return cell.isEmpty() ? Double.NaN : Double.parseDouble(cell);
        } catch (NumberFormatException e) {
            throw problem(column + " is no number: " + cell, e);
        }
    }

    int integer(String column) {
        try {
            return Integer.parseInt(text(column));
        } catch (NumberFormatException e) {
            throw problem(column + " is no whole number: " + text(column), e);
        }
    }

    /** How far an interval reaches from its figure, on the longer side; NaN if there is none. */
    double halfWidth(String figure, String low, String high) {
        return Math.max(number(high) - number(figure), number(figure) - number(low));
    }

    /** The figure in this column, with the interval that the columns NAME_low and NAME_high give. */
    String change(String name, double factor) {
        return Digits.of(factor * number(name), factor * halfWidth(name, name + "_low", name + "_high"));
    }

    InputException problem(String what, @Nullable Exception cause) {
        String message = file + ":" + cells.getStartingLineNumber() + ": " + what;
        return cause == null ? new InputException(message) : new InputException(message, cause);
    }
}
