package csiloop.lab.sweep;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assumptions.assumeThat;

import csiloop.lab.Csiloop;
import csiloop.lab.plot.Digits;
import csiloop.lab.run.Jvm;
import csiloop.lab.testing.Execution;
import csiloop.lab.testing.Launched;
import csiloop.lab.testing.Results;
import csiloop.lab.testing.Row;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.TimeUnit;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SweepTest {
    @TempDir
    Path temp;

    private static List<String> words(Path out, String more) {
        List<String> line = new ArrayList<>(Results.options(
                "ue.per_cell=2 ue.speed=30km/h duration=100ms warmup=20ms --vary=feedback.delay=1,8 --vary=feedback.codebook=uca,lte-8tx --seeds=3 "
                        + more));
        line.add("--out=" + out);
        return line;
    }

    private static Execution sweep(Path out, String more) {
        return Execution.of(Stream.concat(Stream.of("sweep", "quickstart"), words(out, more).stream())
                .toArray());
    }

    private static List<String> digests(Path out) {
        return Row.readAll(out.resolve("sweep.csv")).stream()
                .map(row -> row.text("digest"))
                .toList();
    }

    private static long complete(Path out) throws IOException {
        if (!Files.isDirectory(out.resolve("runs"))) {
            return 0;
        }
        try (Stream<Path> runs = Files.list(out.resolve("runs"))) {
            return runs.filter(run -> !run.getFileName().toString().contains("."))
                    .count();
        }
    }

    @Test
    void eachRowIsItsSingleRunAndTheMeansArePaired() {
        Path out = temp.resolve("a folder");
        String printed = sweep(out, "").succeeded();
        assertThat(printed)
                .contains("against the first", out.resolve("report.html").toString());
        List<Row> rows = Row.readAll(out.resolve("sweep.csv"));
        assertThat(rows).hasSize(12);
        for (Row row : List.of(rows.get(0), rows.get(5), rows.get(10))) {
            String single = "ue.per_cell=2 ue.speed=30km/h duration=100ms warmup=20ms feedback.delay="
                    + row.text("feedback.delay") + " feedback.codebook=" + row.text("feedback.codebook") + " --seed="
                    + row.text("seed");
            assertThat(row.text("digest"))
                    .isEqualTo(Results.run(temp, "quickstart", single).digest());
        }
        String figure = "downlink.throughput_bps";
        double[] gains = IntStream.range(0, 3)
                .mapToDouble(i -> rows.get(9 + i).number(figure) - rows.get(i).number(figure))
                .toArray();
        double mean = Arrays.stream(gains).average().orElseThrow();
        double error = Math.sqrt(
                Arrays.stream(gains).map(gain -> (gain - mean) * (gain - mean)).sum() / 2 / 3);
        Row last = Row.readAll(out.resolve("means.csv")).stream()
                .filter(row -> row.text("figure").equals(figure))
                .toList()
                .get(3);
        assertThat(last.number("difference")).isCloseTo(mean, within(1e-3));
        // Student's t at 97.5%, with 2 degrees of freedom.
        assertThat(last.number("difference_high")).isCloseTo(mean + 4.302653 * error, within(1e-5 * error));
        // The last point is lte-8tx at 8 ms, whose own curve starts with lte-8tx at 1 ms.
        ToDoubleFunction<Integer> sumFrom = first -> rows.subList(first, first + 3).stream()
                .mapToDouble(row -> row.number(figure))
                .sum();
        double own = 100 * (sumFrom.applyAsDouble(9) / sumFrom.applyAsDouble(3) - 1);
        assertThat(last.number("own_percent")).isCloseTo(own, within(1e-9));
        assertThat(last.number("curve_percent"))
                .isCloseTo(100 * (sumFrom.applyAsDouble(9) / sumFrom.applyAsDouble(6) - 1), within(1e-9));
        assertThat(out.resolve("report.html"))
                .content(StandardCharsets.UTF_8)
                .containsPattern("<h2>Sweep of quickstart[^<]* with [^<]*ue.speed=30km/h")
                .contains(
                        "Change from delay 1ms",
                        "Change from codebook uca",
                        "Size of a report",
                        "(" + Digits.of(own, last.number("own_percent_high") - own) + "%)");
        assertThat(out.resolve("throughput.svg")).content().contains("(ms)");
        // lte-8tx at 8 ms, against uca at 1 ms and against uca at 8 ms.
        assertThat(printed.lines().toList().get(4).replaceAll(" +", " "))
                .endsWith(percent(rows.subList(9, 12), rows.subList(0, 3)) + " "
                        + percent(rows.subList(9, 12), rows.subList(6, 9)));
    }

    /** The ratio r of the means, less 1. Its standard error is that of the mean of (a - r b) / mean of b. */
    private static String percent(List<Row> these, List<Row> those) {
        double[] a = these.stream()
                .mapToDouble(row -> row.number("downlink.throughput_bps"))
                .toArray();
        double[] b = those.stream()
                .mapToDouble(row -> row.number("downlink.throughput_bps"))
                .toArray();
        double ratio = Arrays.stream(a).sum() / Arrays.stream(b).sum();
        double squares = IntStream.range(0, 3)
                .mapToDouble(i -> Math.pow(a[i] - ratio * b[i], 2))
                .sum();
        double error = Math.sqrt(squares / 2 / 3) / (Arrays.stream(b).sum() / 3);
        return String.format(Locale.ROOT, "%+.1f +- %.1f", 100 * (ratio - 1), 100 * 4.302653 * error);
    }

    @Test
    @Tag("slow")
    void killedOrShardedItGivesTheSameDigests() throws IOException {
        Path whole = temp.resolve("whole");
        sweep(whole, "").succeeded();
        Path killed = temp.resolve("killed");
        try (Launched first = Launched.start(
                temp,
                "sweep",
                "",
                Stream.concat(Stream.of("quickstart"), words(killed, "--jobs=1").stream())
                        .toArray(String[]::new))) {
            Launched.awaitThat("two runs", () -> complete(killed) >= 2);
            first.signal("KILL");
            first.awaitStatus();
        }
        sweep(killed, "").succeeded();
        assertThat(digests(killed)).isEqualTo(digests(whole));

        Path shards = temp.resolve("shards");
        sweep(shards, "--shard=2/3").succeeded();
        assertThat(complete(shards)).isEqualTo(4);
        assertThat(shards.resolve("sweep.csv")).doesNotExist();
        sweep(shards, "").succeeded();
        assertThat(digests(shards)).isEqualTo(digests(whole));

        String rows = Files.readString(whole.resolve("sweep.csv"));
        sweep(whole, "").succeeded();
        assertThat(whole.resolve("sweep.csv"))
                .as("nothing ran again, so the wall times are the same")
                .hasContent(rows);
        sweep(whole, "ue.snr=3dB").refused("holds other results");
        sweep(whole, "ue.snr=3dB --overwrite").succeeded();
        assertThat(complete(whole)).isEqualTo(12);
    }

    @Test
    void oneFailedRunLosesNoOtherAndNamesStayText() throws IOException {
        String small = "duration: 20ms\nwarmup: 10ms\nue: {per_cell: 1}\n";
        Path good = Files.writeString(temp.resolve("=1+1.yaml"), small);
        Path bad =
                Files.writeString(temp.resolve("<script>.yaml"), small + "feedback: {mode: external, pmi_bits: 8}\n");
        Path out = temp.resolve("out");
        Execution run = Execution.of("sweep", good, bad, "--seeds=2", "--external-command=false", "--out=" + out);
        assertThat(run.err()).contains("failed: <script>, seed 2", "2 runs are not complete");
        assertThat(run.status()).isOne();
        assertThat(Row.readAll(out.resolve("sweep.csv")).stream()
                        .map(row -> row.text("scenario") + " " + row.text("status")))
                .containsExactly("'=1+1 complete", "'=1+1 complete", "<script> failed", "<script> failed");
        assertThat(out.resolve("report.html")).content().contains("&lt;script&gt;");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            --vary=ue.snr=0dB,999dB | nothing was run
            --vary=ue.snr=0dB,999dB | --vary ue.snr=999dB
            --shard=3/3             | I from 0
            --shard=0/2 --overwrite | neither --overwrite
            --jobs=0                | --jobs
            --tasks=2               | --on slurm
            --external-command=true | mode: external
            feedback.delay=3        | varied too
            record.tables=true      | --tables
            --vary=ue.snr=0..0.2    | give a step
            --sbatch=--time=1       | --on slurm
            --vary=feedback.delay=2 | twice
            """)
    void refusesBeforeAnythingIsWritten(String more, String message) {
        sweep(temp.resolve("out"), more).refused(message);
        assertThat(temp.resolve("out")).doesNotExist();
    }

    @Test
    void aJobScriptKeepsEveryWordAsItIs() throws Exception {
        List<String> words = List.of("a b", "it's", "$(touch x)", "`touch x`", "\n#SBATCH --x", "\\");
        Path folder = Files.createDirectory(temp.resolve("$HOME 'x'"));
        String script = SlurmRunner.script(
                folder,
                Stream.concat(Stream.of("printf", "[%s]"), words.stream()).toList(),
                4);
        ProcessBuilder shell = new ProcessBuilder(
                "sh", Files.writeString(temp.resolve("job.sh"), script).toString());
        shell.environment().put("SLURM_ARRAY_TASK_ID", "2");
        assertThat(shell.start().getInputStream())
                .asString(StandardCharsets.UTF_8)
                .isEqualTo("[" + String.join("][", words) + "][--shard][2/4]");
        assertThat(folder).isEmptyDirectory();
    }

    /** A real one-node Slurm, in a network namespace of its own. The first job's first task is killed. */
    @Test
    @Tag("interop")
    void onSlurmItRerunsWhatFailedAndGivesTheSameDigests() throws Exception {
        assumeThat(System.getProperty("user.name"))
                .as("Slurm's daemons need root")
                .isEqualTo("root");
        Path out = temp.resolve("on slurm");
        List<String> command =
                new ArrayList<>(List.of("unshare", "--net", "--pid", "--fork", "--kill-child", "--mount-proc", "sh"));
        command.addAll(List.of(
                Path.of("src/test/resources/csiloop/lab/with-slurm.sh").toString(),
                Files.createDirectory(temp.resolve("slurm")).toString()));
        command.addAll(Jvm.BRIEF.command(Csiloop.class.getName()));
        command.addAll(List.of("sweep", "quickstart"));
        command.addAll(words(out, "--on=slurm --tasks=2"));
        Path log = temp.resolve("log");
        Process slurm = new ProcessBuilder(command)
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        try {
            assertThat(slurm.waitFor(180, TimeUnit.SECONDS) && slurm.exitValue() == 0)
                    .as(Files.readString(log))
                    .isTrue();
        } finally {
            slurm.destroyForcibly();
        }
        assertThat(log).content().contains("runs 2 of 2 shards", "runs 1 of 2 shards");
        sweep(temp.resolve("local"), "").succeeded();
        assertThat(digests(out)).isEqualTo(digests(temp.resolve("local")));
    }
}
