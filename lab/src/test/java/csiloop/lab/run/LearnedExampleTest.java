package csiloop.lab.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import csiloop.lab.testing.Execution;
import csiloop.lab.testing.Results;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The steps of examples/learned/README.md. The variable PYTHON may name the interpreter. */
@Tag("interop")
class LearnedExampleTest {
    private static final String PYTHON = System.getenv().getOrDefault("PYTHON", "python3");
    private static final Path SCRIPT = Path.of("../examples/learned/compressor.py");

    @TempDir
    Path temp;

    @Test
    void trainedOnSomeSeedsItRivalsTheTwoStageCodebookOnAnother() throws Exception {
        Path channels = temp.resolve("train.npy");
        Path beams = temp.resolve("beams.npy");
        Execution.of(
                        "channel",
                        "export",
                        "quickstart",
                        "--seed=1001",
                        "--seeds=100",
                        "--set=duration=1ms",
                        "--out",
                        channels)
                .succeeded();
        Process training = new ProcessBuilder(PYTHON, SCRIPT.toString(), "train", channels.toString(), beams.toString())
                .redirectErrorStream(true)
                .start();
        String log = new String(training.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        assertThat(training.waitFor()).as(log).isZero();

        Path out = temp.resolve("learned");
        Execution.of(
                        "run",
                        SCRIPT.resolveSibling("scenario.yaml"),
                        "--in-process",
                        "--set=duration=200ms",
                        "--out",
                        out,
                        "--external-command='" + PYTHON + "' " + SCRIPT + " serve '" + beams + "'")
                .succeeded();
        Results learned = Results.read(out);
        Results rival = Results.run(temp, "quickstart", "duration=200ms ue.snr=0dB feedback.max_rank=1");
        assertThat(learned.number("/feedback/bits_per_report")).isEqualTo(4 + 10 * 3 + 10 * 4);
        assertThat(learned.number("/feedback/sgcs/decoded"))
                .isGreaterThan(0.9 * rival.number("/feedback/sgcs/decoded"));
        assertThat(learned.throughputBps()).isCloseTo(rival.throughputBps(), withinPercentage(10));
        // CQIs that promised too much, or too little, would show here.
        assertThat(learned.number("/downlink/first_tx_bler"))
                .isCloseTo(rival.number("/downlink/first_tx_bler"), within(0.06));
    }
}
