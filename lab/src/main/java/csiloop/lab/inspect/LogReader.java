package csiloop.lab.inspect;

import csiloop.lab.payload.Spelling;
import csiloop.settings.InputException;
import java.io.IOException;
import java.io.Reader;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import org.apache.commons.lang3.StringUtils;

/** Gives the reports of a log one by one, and tells the findings of each line that it does not understand. */
final class LogReader {
    /** Of a longer line, only the start is kept. */
    private static final int MAX_LINE = 20_000;

    /** So many rows of a CSV settle its spelling. */
    private static final int ROWS_AHEAD = 1000;

    private static final int MAX_OTHER_UES = 20;

    /** The first UEs that were passed over. */
    final Set<String> otherUes = new LinkedHashSet<>();

    private final Reader in;
    private final Optional<String> onlyUe;
    private final Deque<TableLines.Row> ahead = new ArrayDeque<>();
    private final Findings findings;
    private final char[] buffer = new char[1 << 16];
    private final StringBuilder line = new StringBuilder();
    private final StackLines stack = new StackLines();
    private Optional<TableLines> table = Optional.empty();
    private Optional<Spelling.Order> order;
    private int position;
    private int end;
    private boolean afterReturn;
    private long number;
    private boolean anyReport;

    LogReader(Reader in, Optional<Spelling.Order> order, Optional<String> onlyUe, Findings findings) {
        this.onlyUe = onlyUe;
        this.in = in;
        this.order = order;
        this.findings = findings;
    }

    Optional<Logged> next() throws IOException {
        while (table.isEmpty() && readLine()) {
            String text = text();
            table = anyReport ? Optional.empty() : TableLines.ofHeader(text);
            if (table.isPresent()) {
                table.get()
                        .unusedColumns()
                        .forEach(column -> findings.note("The column '" + column + "' is not used."));
                order.ifPresent(given -> findings.note("The column bits is read as " + given.words() + "."));
                break;
            }
            try {
                Optional<Logged> logged = stack.read(number, text);
                if (logged.isPresent()) {
                    check(logged.get());
                    anyReport = true;
                    if (isWanted(logged.get())) {
                        return logged;
                    }
                }
            } catch (InputException e) {
                findings.notUnderstood(number, text, String.valueOf(e.getMessage()));
            }
        }
        return table.isPresent() ? nextRow(table.get()) : Optional.empty();
    }

    private Optional<Logged> nextRow(TableLines lines) throws IOException {
        while (!ahead.isEmpty() || readAhead(lines)) {
            TableLines.Row row = ahead.remove();
            if (row.logged().failed()) {
                return Optional.of(row.logged());
            }
            try {
                return Optional.of(row.spelled(order.orElseThrow()));
            } catch (InputException e) {
                findings.notUnderstood(row.logged().line(), row.text(), String.valueOf(e.getMessage()));
            }
        }
        return Optional.empty();
    }

    /** Reads one row, or as many as settle the spelling. It returns whether there was any. */
    private boolean readAhead(TableLines lines) throws IOException {
        while (ahead.size() < (order.isPresent() ? 1 : ROWS_AHEAD) && readLine()) {
            String text = text();
            try {
                lines.read(number, text).ifPresent(row -> {
                    check(row.logged());
                    if (isWanted(row.logged())) {
                        ahead.add(row);
                    }
                });
            } catch (InputException e) {
                findings.notUnderstood(number, text, String.valueOf(e.getMessage()));
            }
        }
        List<TableLines.Row> withBits =
                ahead.stream().filter(row -> !row.logged().failed()).toList();
        if (order.isEmpty() && !withBits.isEmpty()) {
            Spelling.Order settled = new TableSpelling(findings.setups).settle(withBits);
            order = Optional.of(settled);
            findings.note(
                    "The column bits is read as " + settled.words() + ", as its first rows show; --order sets it.");
        }
        return !ahead.isEmpty();
    }

    /** Counts the line that was just read, and gives its text. */
    private String text() {
        number++;
        return StringUtils.stripStart(line.toString(), "\uFEFF");
    }

    /** A stack's RNTI may also be named without 0x, and in capitals. */
    private boolean isWanted(Logged logged) {
        String name = onlyUe.orElse(logged.ue());
        boolean wanted = logged.ue().equals(name)
                || (table.isEmpty()
                        && logged.ue()
                                .equals(StackLines.rnti(
                                        name.toLowerCase(Locale.ROOT).replaceFirst("^0x", ""))));
        if (!wanted && otherUes.size() < MAX_OTHER_UES) {
            otherUes.add(logged.ue());
        }
        return wanted;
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
