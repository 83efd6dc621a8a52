package csiloop.arrays;

import csiloop.settings.InputException;
import csiloop.settings.TextFiles;
import de.siegmar.fastcsv.reader.CommentStrategy;
import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Streams a CSV file as csiloop exports it, for one that is too large to be read as general text. */
public final class ExportedCsv {
    public static final Pattern START = Pattern.compile("# shape ((?:[1-9]\\d{0,8} )*[1-9]\\d{0,8})\n");

    private ExportedCsv() {}

    /** The matcher has found {@link #START} at the beginning of the file. */
    public static ArrayFile read(Path file, Matcher start) throws IOException {
        long[] shape = Limits.sizes(start.group(1), " ");
        long numbers = Limits.product(Limits.product(shape), 2);
        // A number takes at least a digit and a separator.
        if (numbers > Files.size(file) / 2 || !TextFiles.endsWithLine(file)) {
            throw Limits.damaged(file, "the line '# shape' claims more numbers than follow");
        }
        Limits.requireLoadable(file, "the array", numbers * Double.BYTES);
        double[] pairs = new double[(int) numbers];
        int count = 0;
        long line = 2;
        try (CsvReader<CsvRecord> rows =
                CsvReader.builder().commentStrategy(CommentStrategy.SKIP).ofCsvRecord(file)) {
            for (CsvRecord row : rows) {
                line = row.getStartingLineNumber();
                if (row.getFieldCount() != 2 * shape[shape.length - 1] || count == pairs.length) {
                    throw notAsExported(file, line);
                }
                for (String cell : row.getFields()) {
                    pairs[count++] = Double.parseDouble(cell);
                }
            }
        } catch (NumberFormatException | CsvParseException e) {
            throw notAsExported(file, line);
        }
        if (count < pairs.length) {
            throw Limits.damaged(file, "the line '# shape' claims more numbers than follow");
        }
        return new ArrayFile(
                file,
                "exported CSV",
                List.of(new Variable("", shape, true, Variable.Order.C, () -> Entries.ofPairs(pairs))));
    }

    private static InputException notAsExported(Path file, long line) {
        return new InputException(file + ":" + line + ": text past the limit of " + (TextLine.MAX_FILE_BYTES >> 20)
                + " MiB must be exactly as csiloop exports it, and this line is not; save the array as .npy");
    }
}
