package csiloop.lab.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** The folders below {@code releases}. */
public final class Releases {
    private Releases() {}

    public static List<Path> all() throws IOException {
        return within(Path.of("../releases").toAbsolutePath()).stream()
                .filter(Files::isDirectory)
                .toList();
    }

    /** What a folder holds, which must be something. */
    public static List<Path> within(Path folder) throws IOException {
        try (Stream<Path> entries = Files.list(folder)) {
            List<Path> sorted = entries.sorted().toList();
            assertThat(sorted).as("%s", folder).isNotEmpty();
            return sorted;
        }
    }
}
