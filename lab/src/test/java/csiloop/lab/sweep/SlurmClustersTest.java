package csiloop.lab.sweep;

import static org.assertj.core.api.Assertions.assertThat;

import csiloop.lab.testing.Execution;
import csiloop.lab.testing.Folders;
import csiloop.lab.testing.Launched;
import csiloop.lab.testing.Row;
import csiloop.lab.testing.ShellCodec;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Scripts stand in for Slurm's commands, with a cluster called far. Its job runs when its queue is asked for the second time. */
@Tag("slow")
class SlurmClustersTest {
    private static final String SWEEP = "ue.per_cell=1 duration=10ms warmup=0ms --seeds=1 --on=slurm ";

    @TempDir
    Path temp;

    @BeforeEach
    void installSlurm() throws IOException {
        install("sbatch", """
                case "$*" in *--tiem*) echo "sbatch: unrecognized option"; exit 1 ;; *--test-only*) exit 0 ;; esac
                for script; do :; done
                echo "$script" >> submitted
                case "$* ${SBATCH_CLUSTERS:-}" in *far*) echo '42;far' ;; *) echo 42 ;; esac
                """);
        install("squeue", """
                case "$*" in *--clusters=far*) ;; *) echo 'slurm_load_jobs error: Invalid job id specified'; exit 1 ;; esac
                echo 'CLUSTER: far'
                if [ -e asked ] && [ ! -e held ]; then
                  SLURM_ARRAY_TASK_ID=0 sh "$(cat submitted)" > task.log 2>&1
                else
                  touch asked; echo '42_[0]'
                fi
                """);
        install("scancel", "echo \"$*\" >> cancelled\n");
    }

    private void install(String name, String body) throws IOException {
        Path script = Files.writeString(temp.resolve(name), "#!/bin/sh\ncd \"$(dirname \"$0\")\"\n" + body);
        assertThat(script.toFile().setExecutable(true)).isTrue();
    }

    private Path out() {
        return temp.resolve("out");
    }

    private Launched sweep(String variable, String words) {
        List<String> env = List.of("env", "PATH=" + temp + ":" + System.getenv("PATH"), variable);
        return Launched.startUnder(env, temp, "sweep", SWEEP + words, "quickstart", "--out=" + out());
    }

    @ParameterizedTest
    @CsvSource({"A=b, --sbatch=--clusters=far", "A=b, '--sbatch=-Mnear,far'", "SBATCH_CLUSTERS=far, ''"})
    void aJobIsFollowedOnItsOwnCluster(String variable, String words) {
        try (Launched sweep = sweep(variable, words)) {
            assertThat(sweep.awaitEnd().succeeded()).contains("Mbit/s");
        }
        assertThat(temp.resolve("submitted")).content().hasLineCount(1);
        assertThat(temp.resolve("task.log")).content().contains("Shard 0/1 has ended");
    }

    @Test
    void theTasksRunEachCurveWithItsOwnProgram() throws IOException {
        Files.writeString(temp.resolve("codec.sh"), ShellCodec.script("7"));
        List<String> line = new ArrayList<>(List.of("quickstart", "--out=" + out(), "--curve=built-in"));
        for (String setting : ShellCodec.SETTINGS.strip().split(" ", -1)) {
            line.add("--curve=mine:" + setting);
        }
        line.add("--curve=mine:command=sh '" + temp.resolve("codec.sh") + "'");
        List<String> env = List.of("env", "PATH=" + temp + ":" + System.getenv("PATH"));
        try (Launched sweep = Launched.startUnder(
                env,
                temp,
                "sweep",
                SWEEP + "--sbatch=--clusters=far --tasks=1 --external-timeout=60s",
                line.toArray(String[]::new))) {
            sweep.awaitEnd().succeeded();
        }
        assertThat(Row.readAll(out().resolve("sweep.csv")).get(1).number("feedback.median_cqi"))
                .isEqualTo(7);
    }

    @Test
    void ctrlCCancelsItThere() throws IOException {
        Files.createFile(temp.resolve("held"));
        try (Launched sweep = sweep("A=b", "--sbatch=--clusters=far")) {
            sweep.awaitLog("(Slurm job 42)");
            Execution.of("sweep", "quickstart", "--overwrite", "--out", out()).refused("in use");
            sweep.signal("INT");
            assertThat(sweep.awaitStatus()).isEqualTo(130);
        }
        assertThat(temp.resolve("cancelled")).hasContent("--clusters=far 42");
    }

    @Test
    void anOptionThatSbatchRefusesReplacesNothing() throws IOException {
        Execution.of("sweep", "quickstart", "--set=duration=5ms", "--seeds=1", "--out", out())
                .succeeded();
        Map<String, String> before = Folders.contents(out());
        try (Launched sweep = sweep("A=b", "--sbatch=--tiem=3 --overwrite")) {
            assertThat(sweep.awaitEnd().err()).contains("sbatch refused the job");
        }
        assertThat(Folders.contents(out())).isEqualTo(before);
    }
}
