package csiloop.lab.run;

import static org.assertj.core.api.Assertions.assertThat;

import csiloop.lab.testing.Execution;
import csiloop.lab.testing.Results;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ThreadsTest {
    @TempDir
    Path temp;

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            quickstart  | ue.per_cell=40 feedback.bit_error_rate=1% feedback.jitter=3ms
            uca-system  | layout.cells=7 layout.drops=2 ue.per_cell=3
            dense-urban | layout.cells=3 ue.per_cell=3 traffic.arrival_rate=40 traffic.file_size=50kB feedback.max_rank=2
            """)
    void noResultDependsOnTheirNumber(String scenario, String keys) {
        Results one = Results.run(temp, scenario, keys + " warmup=10ms duration=40ms --threads=1");
        Results many = Results.run(temp, scenario, keys + " warmup=10ms duration=40ms --threads=4");
        assertThat(one.throughputBps()).isPositive();
        for (String part : List.of("digest", "downlink", "feedback", "traffic", "ues")) {
            assertThat(many.summary().path(part))
                    .as(part)
                    .isEqualTo(one.summary().path(part));
        }
        for (String table : List.of("reports.csv", "subframes.csv")) {
            assertThat(many.folder().resolve(table))
                    .hasSameBinaryContentAs(one.folder().resolve(table));
        }
    }

    @Test
    void aNumberOutOfRangeIsRefused() {
        Execution.of("run", "--threads=0", "--out=" + temp.resolve("run")).refused("--threads must be from 1");
    }
}
