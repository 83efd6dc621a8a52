package csiloop.lab.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import csiloop.lab.testing.Results;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The expected capacities are those of an independent model, good to 0.06 bit, and their differences to 0.02. */
class DifferentialGainTest {
    private static final String SHORT = "layout.drops=6 warmup=10ms duration=10ms ";

    @TempDir
    Path temp;

    private double capacityBits(String scenario, String words, int pmiBits) {
        Results results = Results.run(temp, scenario, SHORT + words);
        assertThat(results.number("/feedback/pmi_bits_per_report")).isEqualTo(pmiBits);
        return results.number("/feedback/capacity_bits/decoded");
    }

    @Test
    @Tag("slow")
    void differentialBeatsClusteringWhichBeatsInterpolationAtSixBitsForEachCluster() {
        double differential = capacityBits("differential-reference", "", 256 * 6);
        double clustering = capacityBits("differential-reference", "feedback.mode=subband", 256 * 6);
        double interpolated = capacityBits("interpolated", "", 256 * 6 - 2);
        assertThat(differential - clustering).isBetween(0.08, 0.22);
        assertThat(clustering - interpolated).isBetween(0.1, 0.25);
        assertThat(differential).isCloseTo(6.48, within(0.15));
    }

    @Test
    void aSingleBeamAlsoBeatsClustering() {
        assertThat(capacityBits("differential-single-beam", "layout.drops=2", 256 * 6))
                .isGreaterThan(
                        capacityBits("differential-single-beam", "layout.drops=2 feedback.mode=subband", 256 * 6));
    }
}
