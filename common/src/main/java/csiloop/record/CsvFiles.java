package csiloop.record;

import java.io.Closeable;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** The tables of one run. If they are switched off, none is made and rows go nowhere. */
final class CsvFiles implements Closeable {
    private final Path folder;
    private final boolean on;
    private final List<Writer> writers = new ArrayList<>();

    CsvFiles(Path folder, boolean on) {
        this.folder = folder;
        this.on = on;
    }

    boolean on() {
        return on;
    }

    CsvFile open(String name, String header) throws IOException {
        if (!on) {
            return cells -> {};
        }
        Writer writer = Files.newBufferedWriter(folder.resolve(name));
        writers.add(writer);
        writer.write(header + "\n");
        return cells -> {
            StringBuilder row = new StringBuilder();
            for (Object cell : cells) {
                row.append(cell).append(',');
            }
            row.setCharAt(row.length() - 1, '\n');
            writer.append(row);
        };
    }

    @Override
    public void close() throws IOException {
        for (Writer writer : writers) {
            writer.close();
        }
    }
}
