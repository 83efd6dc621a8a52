package csiloop.arrays;

import csiloop.settings.InputException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Reads NumPy's .npy, in place. */
final class NpyReader {
    private NpyReader() {}

    static ArrayFile read(Path file) throws IOException {
        NpyHeader header;
        try (InputStream in = Files.newInputStream(file)) {
            header = NpyHeader.read(in, file);
        }
        EntryLayout layout =
                header.layout().orElseThrow(() -> new InputException(file + ": it holds " + header.unreadable()));
        long count = header.dataBytes(layout, Files.size(file), file, "the array") / layout.bytes();
        return new ArrayFile(
                file,
                "NumPy .npy",
                List.of(header.variable("", layout, () -> layout.map(file, header.bytes(), count))));
    }
}
