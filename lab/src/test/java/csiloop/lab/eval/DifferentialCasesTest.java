package csiloop.lab.eval;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import csiloop.lab.testing.Execution;
import csiloop.lab.testing.Vectors;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DifferentialCasesTest {
    @TempDir
    Path temp;

    @Test
    void answersTheVectors() throws IOException {
        Vectors vectors = Vectors.read("differential.json");
        assertThat(vectors.cases()).hasSize(4);
        vectors.assertAnswered(temp, "differential", "index", "state", "capacity");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            rho    | [0.9, 0.9]        | magnitude of 1 at most
            rho    | 0.9               | 'rho' must be a complex number
            second | "euclid-4x1-6bit" | must have rank 2
            rule   | "max-min"         | capacity
            h      | [[[[1, 0]]]]      | whole clusters of 8
            """)
    void refusesABadCaseByName(String field, String json, String message) throws IOException {
        ObjectNode changed =
                (ObjectNode) Vectors.read("differential.json").cases().get(0);
        changed.set(field, new ObjectMapper().readTree(json));
        Path file = Files.writeString(temp.resolve("cases.json"), "[" + changed + "]");
        Execution.of("eval", "differential", file).refused(message);
    }
}
