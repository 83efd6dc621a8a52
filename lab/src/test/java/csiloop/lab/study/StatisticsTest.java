package csiloop.lab.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StatisticsTest {
    @Test
    void aMeanHasStudentsInterval() {
        // The variance is 5/3, and tables give t = 3.1824 for three degrees of freedom.
        Estimate mean = Estimate.mean(1, 2, 3, 4);
        assertThat(mean.value()).isEqualTo(2.5);
        assertThat(mean.standardError()).isCloseTo(Math.sqrt(5.0 / 12), within(1e-12));
        assertThat(mean.halfWidth()).isCloseTo(3.1824 * Math.sqrt(5.0 / 12), within(1e-4));
        assertThat(ComparisonTable.rounded(mean.times(-0.1).plus(1))).isEqualTo("0.75 +/- 0.21");
    }

    @Test
    void pairingRemovesWhatTheSamplesShare() {
        double[] base = {1, 2, 3};
        assertThat(Estimate.ratio(new double[] {2, 4, 6}, base)).isEqualTo(Estimate.exact(2));
        assertThat(Estimate.difference(new double[] {6, 7, 8}, base)).isEqualTo(Estimate.exact(5));
        // The residuals 1, -1 and 0 have deviation 1, and the mean below is 2.
        assertThat(Estimate.ratio(new double[] {3, 3, 6}, base).standardError())
                .isCloseTo(0.5 / Math.sqrt(3), within(1e-12));
        assertThatThrownBy(() -> Estimate.ratio(new double[2], base)).hasMessageContaining("cannot pair");
    }

    @ParameterizedTest
    @CsvSource({"11.49,0.4,AGREES", "11.51,0.4,DIFFERS", "8.49,0.4,DIFFERS", "10,NaN,NO_INTERVAL"})
    void theVerdictTurnsAtThreeCombinedErrors(double value, double error, Comparison.Verdict verdict) {
        // Errors of 0.588 / 1.96 = 0.3 and of 0.4 combine to 0.5.
        Findings findings = new Findings(Published.parse(
                "# source\nquantity,case,paper,reference,half_width\nrate,a,,10.000,0.588\nrate,b,9,,"));
        findings.figure("rate", "a", new Estimate(value, error, 2 * error));
        assertThat(findings.comparisons().get(0).verdict()).isEqualTo(verdict);
        assertThat(new ComparisonTable(findings).markdown("t")).contains("Not measured: rate, b.");
    }

    @Test
    void aFigureWhoseIntervalHoldsTheReferenceDoesNotDiffer() {
        Findings findings =
                new Findings(Published.parse("# source\nquantity,case,paper,reference,half_width\nrate,a,,10.000,0.1"));
        // Two samples give 15 with an error of 1, and Student's t is 12.7.
        findings.figure("rate", "a", Estimate.mean(14, 16));
        assertThat(findings.comparisons().get(0).verdict()).isEqualTo(Comparison.Verdict.TOO_FEW_SAMPLES);
        assertThat(new ComparisonTable(findings).markdown("t")).contains("0 of 1 figures agree");
    }

    @Test
    void oneSampleGivesNoInterval() {
        assertThat(Estimate.mean(3).halfWidth()).isNaN();
    }
}
