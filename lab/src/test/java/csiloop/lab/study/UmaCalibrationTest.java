package csiloop.lab.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import csiloop.math.Kernels;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** With 2,280 users, which scatter half as much again as the 5,000 that the tolerances are for. */
@Tag("slow")
class UmaCalibrationTest {
    @Test
    void theFullCalibrationMeetsTheIndependentModel() {
        Findings findings = new Findings(Published.bundled("uma-calibration"));
        UmaCalibration study =
                new UmaCalibration(new Study.Conditions(1, true, Kernels.fastest(), share -> {}), findings, 4, 10);
        study.firstAntenna();
        study.secondAntenna();
        assertThat(findings.comparisons()).hasSize(36).allSatisfy(row -> {
            Published.Reference reference = row.published().reference().orElseThrow();
            assertThat(row.measured().value())
                    .as("%s at %s", row.quantity(), row.setting())
                    .isCloseTo(
                            reference.value().doubleValue(),
                            within(1.5 * 3 * reference.halfWidth().doubleValue()));
        });
    }
}
