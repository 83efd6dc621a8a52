package csiloop.lab.calibrate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import csiloop.lab.testing.Execution;
import csiloop.link.CqiTable;
import csiloop.link.ErrorCurve;
import csiloop.link.SinrMapping;
import csiloop.math.Draws;
import csiloop.math.RandomKey;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CalibrationTest {
    @TempDir
    Path temp;

    @Test
    void aStaircaseFindsAKnownCurve() {
        Draws draws = new RandomKey(1, 0).draws("test", 0);
        Staircase.Logistic found = Staircase.climb(
                        0, 10_000, (block, db) -> !draws.chance(1 / (1 + 9 * Math.exp(5 * (db - 3)))))
                .fit();
        assertThat(found.thresholdDb()).isCloseTo(3, within(0.03));
        assertThat(found.slopePerDb()).isCloseTo(5, within(0.4));
    }

    /** Fails if the link changes and the bundled table is not written anew. */
    @Test
    void theBundledTableIsWhatTheLinkGives() {
        Calibration calibration = new Calibration(240);
        for (int level : new int[] {5, 8}) {
            Calibration.Level fitted = calibration.fit(level);
            assertThat(fitted.thresholdDb()).isCloseTo(CqiTable.STANDARD.thresholdDb(level), within(0.15));
            assertThat(fitted.mapping().beta()).isBetween(0.8, 1.25);
        }
    }

    @Test
    @Tag("slow")
    void theBundledTablePredictsEvaAndEtuWithinHalfADecibel() throws IOException {
        assertThat(Execution.of("calibrate", "--verify", "--quick", "--out", temp)
                        .succeeded())
                .contains("worst error");
        assertThat(Files.readAllLines(temp.resolve("verification.csv")).stream().skip(1))
                .hasSize(12)
                .allSatisfy(line -> assertThat(List.of(line.split(",", -1)).subList(5, 7))
                        .allMatch(error -> Math.abs(Double.parseDouble(error)) < 0.5));
        Execution.of("calibrate", "--out", temp).refused("verification.csv", "--overwrite");
    }

    @Test
    void aCurveThatIgnoresTheModulationsCeilingIsFoundOut() {
        ErrorCurve fitted = CqiTable.STANDARD.curve(6);
        ErrorCurve unbounded = new ErrorCurve(fitted.thresholdDb(), fitted.slopePerDb(), new SinrMapping.Shannon());
        Verification.Result result = Verification.on("etu", 2, 150).check(6, unbounded);
        assertThat(result.errorDb()).isGreaterThan(0.5);
        assertThat(result.eachDrawErrorDb()).isGreaterThan(0.5);
    }
}
