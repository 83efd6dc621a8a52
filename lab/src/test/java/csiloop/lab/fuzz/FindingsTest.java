package csiloop.lab.fuzz;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Runs the fuzzer's seeds, and each input that ever broke a parser, without the fuzzer. */
class FindingsTest {
    private static final Path FINDINGS = Path.of("src/test/resources/csiloop/lab/fuzz");

    @TempDir
    Path scratch;

    static List<String> targets() {
        return Target.NAMES;
    }

    /** Each is in a folder with its target's name. */
    static List<Path> findings() throws IOException {
        try (Stream<Path> files = Files.walk(FINDINGS)) {
            return files.filter(Files::isRegularFile).sorted().toList();
        }
    }

    @ParameterizedTest
    @MethodSource("targets")
    @Tag("slow")
    void theSeedsReachPastTheFirstChecks(String name) throws IOException {
        Target target = Target.named(name, scratch);
        List<byte[]> seeds = target.seeds();
        int accepted = 0;
        for (byte[] seed : seeds) {
            accepted += target.accepts(seed) ? 1 : 0;
        }
        // Some of the array files are damaged on purpose.
        assertThat(accepted)
                .isPositive()
                .isGreaterThanOrEqualTo(name.equals("arrays") ? seeds.size() / 2 : seeds.size());
    }

    @ParameterizedTest
    @MethodSource("findings")
    void aFindingGivesAResultOrARefusal(Path finding) {
        Target target = Target.named(finding.getParent().getFileName().toString(), scratch);
        assertThatCode(() -> target.accepts(Files.readAllBytes(finding))).doesNotThrowAnyException();
    }
}
