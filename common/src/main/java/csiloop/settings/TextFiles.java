package csiloop.settings;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.RandomAccessFile;
import java.io.Reader;
import java.io.SequenceInputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.yaml.snakeyaml.reader.UnicodeReader;

/** Reads small text files. */
public final class TextFiles {
    public static final char UNREADABLE = '\uFFFD';

    private TextFiles() {}

    /** The file's text; see {@link #decode}. A file with none is refused, since a failed copy or a full disk leaves such. */
    public static String read(Path file, int maxBytes) {
        byte[] bytes = bytes(file, maxBytes + 1);
        if (bytes.length > maxBytes) {
            throw new InputException(file + " is larger than the limit of " + maxBytes + " bytes");
        }
        String text = decode(bytes);
        if (text.isBlank()) {
            throw new InputException(file + " is empty");
        }
        return text;
    }

    /** The file's first bytes, or all if it has fewer. */
    public static byte[] bytes(Path file, int most) {
        try (InputStream in = Files.newInputStream(file)) {
            return in.readNBytes(most);
        } catch (IOException e) {
            throw InputException.cannot("read", file, e);
        }
    }

    /**
     * UTF-8, or what a byte-order mark names. Every line end becomes a line feed. Bytes that are no character become
     * {@link #UNREADABLE}, which is harmless in a comment, and which a parser must refuse in a key or a value.
     */
    public static String decode(byte[] bytes) {
        try {
            return new String(bytes, encoding(bytes))
                    .replaceFirst("^\uFEFF", "")
                    .replace("\r\n", "\n")
                    .replace('\r', '\n');
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The same for a text of any length, whose line ends and byte-order mark are left as they are. */
    public static Reader reader(InputStream in) throws IOException {
        byte[] start = in.readNBytes(4);
        return new InputStreamReader(new SequenceInputStream(new ByteArrayInputStream(start), in), encoding(start));
    }

    private static String encoding(byte[] bytes) throws IOException {
        try (UnicodeReader marked = new UnicodeReader(new ByteArrayInputStream(bytes))) {
            // This reads only the mark. Asked for the text, the reader would stop at the first stray byte.
            int unused = marked.read(new char[0]);
            return marked.getEncoding();
        }
    }

    /** The text of a file inside the product's jar, such as {@code /csiloop/tables/x.csv}, if there is one. */
    public static Optional<String> resource(String name) {
        try (InputStream in = TextFiles.class.getResourceAsStream(name)) {
            return in == null ? Optional.empty() : Optional.of(decode(in.readAllBytes()));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Whether the last line has its line end. If a program wrote the file and it has none, the file was cut short. */
    public static boolean endsWithLine(Path file) throws IOException {
        try (RandomAccessFile bytes = new RandomAccessFile(file.toFile(), "r")) {
            bytes.seek(Math.max(0, bytes.length() - 1));
            return bytes.read() == '\n';
        }
    }
}
