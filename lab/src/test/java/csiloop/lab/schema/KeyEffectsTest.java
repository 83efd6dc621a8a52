package csiloop.lab.schema;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import csiloop.lab.testing.Execution;
import csiloop.lab.testing.Results;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** No key is read and then ignored: {@code key-effects.txt} has a change of each, after which the result must differ. */
@Tag("slow")
class KeyEffectsTest {
    private static final String SMALL = "ue.per_cell=2 carrier.subbands=4 warmup=0ms duration=40ms ";

    /** Keys that no lockstep run of ours shows, each under the test that does. */
    private static final Map<String, String> ELSEWHERE = Map.of(
            "ScenarioTest",
            "version",
            "RealTimeTest",
            "clock|transport|time_scale|max_missed|rehearsal",
            "TrafficTest",
            "traffic\\.utilisation",
            "CellLayoutTest",
            "layout\\.sectors",
            "RunCommandTest",
            "record\\.tables",
            "AwkwardFilesTest",
            "channel\\.values",
            "those of csiloop.arrays",
            "(channel\\.|\\w+\\.codebook_)(file|variable|imaginary|axes|shape|complex|order|delimiter)",
            "test_models.py",
            "feedback\\.(layer_bits|cqi_precoder)",
            "those of csiloop.external",
            "feedback\\.(ri|pmi|cqi)_bits");

    private static final Map<String, String> UNCHANGED = new HashMap<>();

    @TempDir
    static Path temp;

    private record Change(String start, String assignment) {}

    static List<Change> changes() throws IOException {
        List<Change> changes = new ArrayList<>();
        String start = "";
        for (String line : Files.readAllLines(Path.of("src/test/resources/csiloop/lab/schema/key-effects.txt"))) {
            if (line.startsWith(" ")) {
                for (String assignment : line.strip().split(" ", -1)) {
                    changes.add(new Change(start, assignment));
                }
            } else {
                start = line;
            }
        }
        return changes;
    }

    @BeforeAll
    static void exportATrace() {
        Execution.of(
                        "channel",
                        "export",
                        "quickstart",
                        "--set=ue.per_cell=2",
                        "--set=duration=5ms",
                        "--set=ue.speed=90km/h",
                        "--set=carrier.subbands=4",
                        "--out",
                        temp.resolve("h.npy"))
                .succeeded();
    }

    private static String result(String words) {
        String[] parts =
                (words + " ").replace("TRACE", temp.resolve("h.npy").toString()).split(" ", 2);
        // A YAML mapping needs a blank after its colons, and a tab is one that does not part words.
        JsonNode summary = Results.run(temp, parts[0], SMALL + parts[1].replace(":", ":\t"))
                .summary();
        return Stream.of("downlink", "feedback", "uplink")
                .map(part -> summary.path(part).toString())
                .collect(Collectors.joining());
    }

    @ParameterizedTest
    @MethodSource("changes")
    void theKeyChangesTheResult(Change change) {
        assertThat(result(change.start + " " + change.assignment))
                .isNotEqualTo(UNCHANGED.computeIfAbsent(change.start, KeyEffectsTest::result));
    }

    @Test
    void aKeyAtItsDefaultChangesNothing() {
        assertThat(result("quickstart feedback.max_rank=2")).isEqualTo(result("quickstart"));
    }

    @Test
    void everyKeyHasAChange() throws IOException {
        FoundKeys found = KeySearch.run();
        List<String> changed = changes().stream()
                .map(change -> change.assignment.replaceFirst("=.*", ""))
                .toList();
        // A key within a list or a borrowed section is covered by the change of that.
        assertThat(found.keys().stream()
                        .filter(key -> found.keysOf(key).isEmpty())
                        .filter(key -> ELSEWHERE.values().stream().noneMatch(key::matches)))
                .hasSizeGreaterThan(100)
                .filteredOn(key -> changed.stream().noneMatch(some -> (key + ".").startsWith(some + ".")))
                .isEmpty();
    }
}
