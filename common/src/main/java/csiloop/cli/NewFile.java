package csiloop.cli;

import csiloop.settings.InputException;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;

/** Writes a file that a user named: whole or not at all, and never over another unasked. */
public final class NewFile {
    private NewFile() {}

    /** Produces the file's bytes. */
    @FunctionalInterface
    public interface Content {
        void writeTo(OutputStream out) throws IOException;
    }

    /** Whether something is there that a new file must never take the place of. */
    public static boolean isSpecial(Path file) {
        return Files.exists(file) && !Files.isRegularFile(file);
    }

    public static void write(Path file, boolean overwrite, Content content) {
        if (isSpecial(file)) {
            throw new InputException("cannot write " + file + ": it is a folder, a device or a pipe; name a file");
        }
        if (Files.exists(file) && !overwrite) {
            throw new InputException(file + " exists; choose another --out, or add --overwrite");
        }
        Path draft = file.resolveSibling(
                file.getFileName() + "." + ProcessHandle.current().pid() + ".part");
        draft.toFile().deleteOnExit();
        try {
            try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(draft))) {
                content.writeTo(out);
            }
            Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
        } catch (IOException e) {
            throw InputException.cannot("write", file, e);
        }
    }
}
