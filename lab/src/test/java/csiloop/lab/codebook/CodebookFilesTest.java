package csiloop.lab.codebook;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import csiloop.lab.testing.Execution;
import csiloop.lab.testing.Results;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CodebookFilesTest {
    @TempDir
    Path temp;

    private static Execution codebook(String words, Path out) {
        return Execution.of(
                Stream.concat(Arrays.stream(("codebook " + words).split(" ", -1)), Stream.of("--out=" + out))
                        .toArray());
    }

    @Test
    void anExportedCodebookRunsLiveAsItsOriginal() throws IOException {
        codebook("export chordal-4tx-4bit", temp.resolve("My_Book.csv")).succeeded();
        Path scenario = Files.writeString(
                temp.resolve("lab.yaml"), "version: 1\nbs: {antennas: 4}\nfeedback: {codebook: My_Book.csv}\n");
        String brief = "warmup=0ms duration=60ms ue.per_cell=3";
        Results file = Results.run(temp, scenario.toString(), brief);
        Results named = Results.run(temp, scenario.toString(), brief + " feedback.codebook=chordal-4tx-4bit");
        assertThat(file.throughputBps()).isPositive().isEqualTo(named.throughputBps());
        assertThat(file.number("/feedback/pmi_bits_per_report")).isEqualTo(40);
        Execution.of("check", scenario, "--set=bs.antennas=8").refused("feedback.codebook", "for 4 ports, not 8");
    }

    @ParameterizedTest
    @ValueSource(strings = {"householder", "quantised-svd"})
    void theBundledScenariosRun(String name) {
        assertThat(Results.run(temp, name, "warmup=0ms duration=40ms").throughputBps())
                .isPositive();
    }

    @Test
    void anyScaleWillDoAndAnArrayIsIndexPortLayer() throws IOException {
        Path csv = Files.writeString(
                temp.resolve("a.csv"), "# 2 2\r\n0,0, 0,1e200, 1e200,0, 0,0\r\n\r\n# 2 1\r\n3,0,0,4\r\n5,0,0,0\r\n");
        assertThat(Execution.of("codebook", "show", csv).succeeded()).containsPattern("(?m)^1 +2 +0\\.800000");
        Path npy = temp.resolve("a.npy");
        Execution.of("codebook", "export", csv, "--rank=2", "--out", npy).succeeded();
        byte[] bytes = Files.readAllBytes(npy);
        assertThat(new String(bytes, StandardCharsets.ISO_8859_1)).contains("(1, 2, 2)");
        double[] values = new double[8];
        ByteBuffer.wrap(bytes, bytes.length - 64, 64)
                .order(ByteOrder.LITTLE_ENDIAN)
                .asDoubleBuffer()
                .get(values);
        double half = Math.sqrt(0.5);
        assertThat(values).containsExactly(new double[] {0, 0, 0, half, half, 0, 0, 0}, within(1e-12));
    }

    @ParameterizedTest
    @ValueSource(strings = {"npy", "mat", "csv"})
    void anExportIsReadBackByItsContentAlone(String format) throws IOException {
        Path out = temp.resolve("a." + format);
        codebook("export chordal-4tx-4bit --rank 2", out).succeeded();
        Path renamed = Files.move(out, temp.resolve("a.txt"));
        assertThat(Execution.of("codebook", "show", renamed).succeeded())
                .contains("16 matrices of 4 x 2")
                .containsPattern("(?m)^2 +16 +1\\.031");
    }

    @Test
    void optionsAndKeysDescribeATableAndCheckSaysWhatWasUnderstood() throws IOException {
        // The columns are (3, 4j), (5, 0) and (0, 5), of which the first and the last are the nearest.
        Path table = Files.writeString(temp.resolve("w.txt"), "3 5 0\n0 0 5\n0 0 0\n4 0 0\n");
        Execution.of("codebook", "show", table).refused("--complex");
        Execution.of("codebook", "show", table, "--complex=halves").refused("[tx, index] or [index, tx]", "--axes");
        assertThat(Execution.of("codebook", "show", table, "--complex=halves", "--axes=[tx, index]")
                        .succeeded())
                .containsPattern("(?m)^1 +3 +0\\.600000");
        Path scenario = Files.writeString(
                temp.resolve("lab.yaml"), "bs: {antennas: 2}\nfeedback: {codebook: w.txt, codebook_complex: halves}");
        assertThat(Execution.of("check", scenario).succeeded()).contains("as [tx, index]", "3 matrices of 2 x 1");
        Execution.of("check", scenario, "--set=feedback.codebook_axes=[index, tx]")
                .refused("for 3 ports, not 2");
        Execution.of("check", scenario, "--set=feedback.codebook=dft-2tx-3bit").refused("codebook_complex");
    }

    @Test
    void theSeedDecidesADesign() throws IOException {
        List<String> files = new ArrayList<>();
        Path out = temp.resolve("d.csv");
        for (int seed : new int[] {1, 1, 2}) {
            // Four lines in two dimensions form a tetrahedron, with distance sqrt(2 / 3).
            assertThat(codebook("design chordal --ports 2 --rank 1 --bits 2 --overwrite --seed " + seed, out)
                            .succeeded())
                    .contains("min chordal distance 0.816");
            files.add(Files.readString(out));
        }
        assertThat(files.get(0)).isEqualTo(files.get(1)).isNotEqualTo(files.get(2));
        codebook("export uca", out).refused("--overwrite");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "design loyd --ports 4 --rank 2 --bits 3|a.csv|Did you mean 'lloyd'",
                "design lloyd --ports 4 --rank 4 --bits 3|a.csv|rank must be from 1 to 3",
                "design lloyd --ports 16 --rank 4 --bits 7|a.csv|bits must be from 1 to 6",
                "export ideal|a.csv|unquantised",
                "export uca|a.npy|add --rank",
                "export uca|a.txt|.npy, .mat or .csv",
                "export svd-4x2-7bit --rank 1|a.csv|has ranks [2]"
            })
    void refusesABadRequest(String words, String out, String message) {
        codebook(words, temp.resolve(out)).refused(message);
        assertThat(temp).isEmptyDirectory();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "1,0,0,0;# 2 1;1,0,0,0|:1: expected '# PORTS RANK'",
                ";# 2 1|at least one precoder",
                ";# 2 1;1,0,0|:3: a 2 x 1 precoder takes 4 numbers",
                ";# 2 1;1,0,x,0|value 3, 'x', is not a number",
                ";# 2 1;1,0,NaN,0|must be finite",
                ";# 2 1;1,0,0,0;0,0,0,0|index 1: all entries are 0",
                ";# 2 2;1,0,0.01,0,0,0,1,0|must be orthogonal",
                ";# 2 2;1,0,0,0,0,0,2,0|of equal norm",
                ";# 1 2;1,0,0,0|more than the 1 ports",
                ";# 2 1;1,0,0,0;# 2 1;1,0,0,0|comes twice",
                ";# 2 1;1,0,0,0;# 1 1;1,0|the first block has 2"
            })
    void refusesABadFile(String lines, String message) throws IOException {
        Path file = Files.writeString(temp.resolve("bad.csv"), lines.replace(';', '\n'));
        Execution.of("codebook", "show", file).refused(file.toString(), message);
    }
}
