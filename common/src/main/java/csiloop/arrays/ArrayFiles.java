package csiloop.arrays;

import csiloop.settings.InputException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;

/** Opens users' files of arrays. The content tells the format, and the name does not matter. */
public final class ArrayFiles {
    private ArrayFiles() {}

    public static ArrayFile open(Path file) {
        try {
            if (Files.exists(file) && !Files.isRegularFile(file)) {
                throw new InputException(file + " is a folder, pipe or device; name an ordinary file");
            }
            String start;
            try (InputStream in = Files.newInputStream(file)) {
                start = new String(in.readNBytes(128), StandardCharsets.ISO_8859_1);
            }
            return start.startsWith("\u0093NUMPY") ? NpyReader.read(file) : TextArrays.read(file);
        } catch (IOException e) {
            throw InputException.cannot("read", file, e);
        }
    }
}
