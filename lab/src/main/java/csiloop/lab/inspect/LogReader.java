package csiloop.lab.inspect;

import csiloop.lab.payload.Spelling;
import csiloop.settings.InputException;
import java.io.IOException;
import java.io.Reader;
import java.util.Optional;
import org.apache.commons.lang3.StringUtils;

/** Gives the reports of a log one by one, and tells the findings of each line that it does not understand. */
final class LogReader {
    /** Of a longer line, only the start is kept. */
    private static final int MAX_LINE = 20_000;

    private final Reader in;
    private final Optional<Spelling.Order> order;
    private final Findings findings;
    private final char[] buffer = new char[1 << 16];
    private final StringBuilder line = new StringBuilder();
    private final StackLines stack = new StackLines();
    private Optional<TableLines> table = Optional.empty();
    private int position;
    private int end;
    private boolean afterReturn;
    private long number;
    private boolean anyReport;

    LogReader(Reader in, Optional<Spelling.Order> order, Findings findings) {
        this.in = in;
        this.order = order;
        this.findings = findings;
    }

    Optional<Logged> next() throws IOException {
        while (readLine()) {
            String text = StringUtils.stripStart(line.toString(), "\uFEFF");
            number++;
            if (!anyReport && table.isEmpty()) {
                table = TableLines.ofHeader(text, order);
                if (table.isPresent()) {
                    table.get()
                            .unusedColumns()
                            .forEach(column -> findings.note("The column '" + column + "' is not used."));
                    continue;
                }
            }
            try {
                Optional<Logged> logged = table.isPresent() ? table.get().read(number, text) : stack.read(number, text);
                if (logged.isPresent()) {
                    check(logged.get());
                    anyReport = true;
                    return logged;
                }
            } catch (InputException e) {
                findings.notUnderstood(number, text, String.valueOf(e.getMessage()));
            }
        }
        return Optional.empty();
    }

    private void check(Logged logged) {
        if (line.length() == MAX_LINE) {
            throw new InputException("too long");
        } else if (logged.when().frame() >= Logged.When.FRAMES || logged.when().slot() >= 80) {
            throw new InputException("no such frame or slot");
        }
    }

    /** Unlike that of a BufferedReader, its memory is bounded in a file without line ends. */
    private boolean readLine() throws IOException {
        line.setLength(0);
        while (true) {
            if (position == end) {
                position = 0;
                end = Math.max(0, in.read(buffer));
                if (end == 0) {
                    return !line.isEmpty();
                }
            }
            position += afterReturn && buffer[position] == '\n' ? 1 : 0;
            afterReturn = false;
            int first = position;
            while (position < end && buffer[position] != '\n' && buffer[position] != '\r') {
                position++;
            }
            line.append(buffer, first, Math.min(position - first, MAX_LINE - line.length()));
            if (position < end) {
                afterReturn = buffer[position++] == '\r';
                return true;
            }
        }
    }
}
