package csiloop.report;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import csiloop.codebook.CodebookKind;
import csiloop.codebook.IndexField;
import csiloop.link.CqiTable;
import csiloop.link.EffectiveSinr;
import csiloop.link.Observation;
import csiloop.radio.Response;
import csiloop.settings.Kinds;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.ejml.data.ZMatrixRMaj;
import org.junit.jupiter.api.Test;

/** The reporter that runs in the loop, against the files in {@code vectors/}. */
class ReporterVectorsTest {
    @Test
    void selection() throws IOException {
        for (JsonNode c : cases("selection")) {
            assertThat(precoders(c, List.of(matrix(c.get("h"))), c.get("rule").asText()).indices)
                    .as("%s", c)
                    .containsExactly(c.get("index").asInt());
        }
    }

    @Test
    void twoStage() throws IOException {
        for (JsonNode c : cases("two-stage")) {
            List<ZMatrixRMaj> h = new ArrayList<>();
            c.get("h").forEach(rows -> h.add(matrix(rows)));
            Choice choice = precoders(c, h, "sum-rate");
            assertThat(choice.fields.get("i1")).isEqualTo(c.get("i1").asInt());
            for (int subband = 0; subband < h.size(); subband++) {
                assertThat(choice.fields.get("i2", subband))
                        .isEqualTo(c.get("i2").get(subband).asInt());
                EffectiveSinr sinrs = new EffectiveSinr();
                c.get("sinr").get(subband).forEach(sinr -> sinrs.add(sinr.asDouble()));
                assertThat(choice.fields.get("cqi", subband)).isEqualTo(CqiTable.STANDARD.levelFor(sinrs));
            }
        }
    }

    private record Choice(Fields fields, int[] indices) {}

    private static Choice precoders(JsonNode c, List<ZMatrixRMaj> h, String rule) {
        int rank = c.get("rank").asInt();
        TestScheme test = TestScheme.of(
                h.size(),
                h.get(0).numCols,
                h.get(0).numRows,
                "codebook=" + c.get("codebook").asText(),
                "ranks=[" + rank + "]",
                "selection=" + rule);
        Fields fields = test.reporter()
                .report(new Observation(0, Response.of(h), c.get("noise").floatValue()))
                .fields();
        int[] indices = new int[h.size()];
        for (IndexField field : test.codebook().fields(rank)) {
            Arrays.setAll(
                    indices,
                    band -> indices[band] * field.values() + fields.get(field.name(), field.wideband() ? 0 : band));
        }
        return new Choice(fields, indices);
    }

    private static List<JsonNode> cases(String file) throws IOException {
        List<JsonNode> cases = new ArrayList<>();
        new ObjectMapper()
                .readTree(Path.of("..", "vectors", file + ".json").toFile())
                .forEach(cases::add);
        Kinds<CodebookKind> kinds = Kinds.of(CodebookKind.class);
        cases.removeIf(c -> kinds.find(c.get("codebook").asText()).isEmpty());
        assertThat(cases).isNotEmpty();
        return cases;
    }

    private static ZMatrixRMaj matrix(JsonNode rows) {
        int columns = rows.get(0).size();
        ZMatrixRMaj matrix = new ZMatrixRMaj(rows.size(), columns);
        Arrays.setAll(
                matrix.data,
                i -> rows.get(i / 2 / columns).get(i / 2 % columns).get(i % 2).asDouble());
        return matrix;
    }
}
