package csiloop.codebook;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import csiloop.math.Matrices;
import csiloop.settings.Kinds;
import csiloop.settings.Settings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.ejml.data.ZMatrixRMaj;
import org.ejml.dense.row.CommonOps_ZDRM;
import org.junit.jupiter.api.Test;

/** The codebooks against the files in {@code vectors/}, searched by brute force in double precision. */
class CodebookVectorsTest {
    private static final Path VECTORS = Path.of("..", "vectors");
    private static final double TIE = 1e-9;

    @Test
    void codewords() throws IOException {
        for (JsonNode c : registeredCases("codewords", "uca", "uca-two-stage", "lte-8tx")) {
            ZMatrixRMaj w = matrix(c.get("w"));
            assertThat(codebook(c, w.numRows)
                            .precoder(c.get("rank").asInt(), c.get("index").asInt())
                            .data)
                    .as("%s", c)
                    .containsExactly(w.data, within(1e-6));
        }
    }

    @Test
    void selection() throws IOException {
        for (JsonNode c : registeredCases("selection", "uca")) {
            ZMatrixRMaj h = matrix(c.get("h"));
            Codebook codebook = codebook(c, h.numCols);
            int rank = c.get("rank").asInt();
            IntFunction<double[]> sinr = index -> sinr(h, codebook.precoder(rank, index), c);
            boolean maxMin = c.get("rule").asText().equals("max-min");
            int best = best(
                    codebook.size(rank),
                    index -> maxMin ? Arrays.stream(sinr.apply(index)).min().orElseThrow() : rate(sinr.apply(index)));
            assertThat(best).as("%s", c).isEqualTo(c.get("index").asInt());
            assertThat(sinr.apply(best)).containsExactly(numbers(c.get("sinr")), within(1e-6));
        }
    }

    @Test
    void twoStageSelection() throws IOException {
        for (JsonNode c : registeredCases("two-stage", "uca-two-stage", "lte-8tx")) {
            Codebook codebook = codebook(c, 8);
            int rank = c.get("rank").asInt();
            int i2Values = codebook.fields(rank).get(1).values();
            double[][][] sinr = new double[c.get("h").size()][codebook.size(rank)][];
            for (int subband = 0; subband < sinr.length; subband++) {
                ZMatrixRMaj h = matrix(c.get("h").get(subband));
                Arrays.setAll(sinr[subband], index -> sinr(h, codebook.precoder(rank, index), c));
            }
            int i1 = best(
                    codebook.fields(rank).get(0).values(),
                    first -> Arrays.stream(sinr)
                            .mapToDouble(byIndex -> rate(byIndex[first * i2Values + bestI2(byIndex, first, i2Values)]))
                            .sum());
            assertThat(i1).as("%s", c).isEqualTo(c.get("i1").asInt());
            for (int subband = 0; subband < sinr.length; subband++) {
                int i2 = bestI2(sinr[subband], i1, i2Values);
                assertThat(i2).isEqualTo(c.get("i2").get(subband).asInt());
                assertThat(sinr[subband][i1 * i2Values + i2])
                        .containsExactly(numbers(c.get("sinr").get(subband)), within(1e-6));
            }
        }
    }

    @Test
    void ltePrecodersOfTheViennaSimulator() throws IOException {
        JsonNode cases = read("lte_precoders_8tx").get("cases");
        assertThat(cases).hasSize(99);
        Codebook lte = named("lte-8tx", 8);
        for (JsonNode c : cases) {
            assertThat(precoder(
                                    lte,
                                    c.get("rank").asInt(),
                                    c.get("i1").asInt(),
                                    c.get("i2").asInt())
                            .data)
                    .as("%s", c)
                    .containsExactly(matrix(c.get("w")).data, within(1e-6));
        }
    }

    @Test
    void everyRowOfTheLteTables() throws IOException {
        List<String> lines = Files.readAllLines(VECTORS.resolve("lte_codebook_8tx.csv"));
        Codebook lte = named("lte-8tx", 8);
        assertThat(lte.ranks().stream().mapToInt(lte::size).sum())
                .isEqualTo(lines.size() - 1)
                .isEqualTo(621);
        for (String line : lines.subList(1, lines.size())) {
            // rank, i1, i2, each layer's m, each layer's n
            int[] row = Arrays.stream(line.split("[, ]", -1))
                    .mapToInt(Integer::parseInt)
                    .toArray();
            int rank = row[0];
            ZMatrixRMaj expected = Matrices.ofPhases(
                    8,
                    rank,
                    1 / Math.sqrt(8 * rank),
                    (port, layer) -> row[3 + layer] * (port % 4) / 32.0 + (port < 4 ? 0 : row[3 + rank + layer] / 4.0));
            assertThat(precoder(lte, rank, row[1], row[2]).data).as(line).containsExactly(expected.data, within(1e-12));
        }
    }

    private static ZMatrixRMaj precoder(Codebook codebook, int rank, int i1, int i2) {
        return codebook.precoder(rank, codebook.fields(rank).get(1).values() * i1 + i2);
    }

    /** The cases of every registered codebook, which must include these. */
    private static List<JsonNode> registeredCases(String file, String... required) throws IOException {
        Kinds<CodebookKind> kinds = Kinds.of(CodebookKind.class);
        List<JsonNode> cases = new ArrayList<>();
        read(file).forEach(cases::add);
        cases.removeIf(c -> kinds.find(c.get("codebook").asText()).isEmpty());
        assertThat(cases.stream().map(c -> c.get("codebook").asText())).contains(required);
        return cases;
    }

    private static JsonNode read(String file) throws IOException {
        return new ObjectMapper().readTree(VECTORS.resolve(file + ".json").toFile());
    }

    private static Codebook codebook(JsonNode c, int ports) {
        return named(c.get("codebook").asText(), ports);
    }

    private static Codebook named(String name, int ports) {
        return (Codebook) Codebooks.named(name, OptionalInt.of(ports), Settings.empty());
    }

    private static double[] numbers(JsonNode array) {
        return IntStream.range(0, array.size())
                .mapToDouble(i -> array.get(i).asDouble())
                .toArray();
    }

    private static ZMatrixRMaj matrix(JsonNode rows) {
        ZMatrixRMaj matrix = new ZMatrixRMaj(rows.size(), rows.get(0).size());
        for (int row = 0; row < matrix.numRows; row++) {
            for (int column = 0; column < matrix.numCols; column++) {
                double[] entry = numbers(rows.get(row).get(column));
                matrix.set(row, column, entry[0], entry[1]);
            }
        }
        return matrix;
    }

    /** LMMSE: 1 / [(I + W^H H^H H W / N0)^-1]_kk - 1. */
    private static double[] sinr(ZMatrixRMaj h, ZMatrixRMaj w, JsonNode c) {
        ZMatrixRMaj hw = Matrices.times(h, w);
        ZMatrixRMaj a = Matrices.scaled(
                Matrices.adjointTimes(hw, hw), 1 / c.get("noise").asDouble());
        CommonOps_ZDRM.add(a, CommonOps_ZDRM.identity(w.numCols), a);
        CommonOps_ZDRM.invert(a);
        return IntStream.range(0, w.numCols)
                .mapToDouble(k -> 1 / a.getReal(k, k) - 1)
                .toArray();
    }

    private static double rate(double[] sinr) {
        return Arrays.stream(sinr).map(StrictMath::log1p).sum();
    }

    private static int bestI2(double[][] sinrByIndex, int i1, int i2Values) {
        return best(i2Values, i2 -> rate(sinrByIndex[i1 * i2Values + i2]));
    }

    private static int best(int count, IntToDoubleFunction score) {
        double[] scores = IntStream.range(0, count).mapToDouble(score).toArray();
        double top = Arrays.stream(scores).max().orElseThrow();
        return IntStream.range(0, count)
                .filter(i -> scores[i] >= top - TIE)
                .findFirst()
                .orElseThrow();
    }
}
