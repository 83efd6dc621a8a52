package csiloop.lab.plot;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.StringReader;
import java.util.List;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.xml.sax.InputSource;

class ChartTest {
    private static final Chart CHART = new Chart(
            "<b> & co",
            Axis.linear("SNR (dB)"),
            Axis.log("BER"),
            List.of(Curve.marked(
                    "a, \"b\"",
                    List.of(
                            new Curve.Point(0, 1, 0),
                            new Curve.Point(2, 0.1, 0.5),
                            new Curve.Point(3, 0, 0),
                            new Curve.Point(4, 0.01, Double.NaN)))));

    @Test
    void namesStayText() throws Exception {
        assertThat(DocumentBuilderFactory.newInstance()
                        .newDocumentBuilder()
                        .parse(new InputSource(new StringReader(CHART.svg())))
                        .getDocumentElement()
                        .getTextContent())
                .contains("<b> & co", "a, \"b\"", "SNR (dB)");
        assertThat(CHART.csv()).startsWith("curve,SNR (dB),BER,half_width\n").contains("\"a, \"\"b\"\"\",3,0,0\n");
    }

    @Test
    void aDecadeIsAnEqualStepAndZeroLeavesAGap() {
        // The frame runs from (72, 40) to (532, 370).
        assertThat(CHART.svg()).contains("M72.0 40.0L302.0 205.0M532.0 370.0").doesNotContain("NaN");
    }

    @Test
    void ticksAreRoundAndCoverTheData() {
        assertThat(Scale.covering(Axis.linear(""), new double[] {-3, 22}).ticks())
                .containsExactly(-5.0, 0.0, 5.0, 10.0, 15.0, 20.0, 25.0);
        assertThat(Scale.covering(Axis.linear(""), new double[] {0}).share(0)).isEqualTo(0.5);
    }

    @Test
    void theIntervalOfAShareEndsAtZeroAndAtAll() {
        assertThat(Digits.upTo(49, 136, 100)).isEqualTo("49 (0 to 100)");
        assertThat(Digits.upTo(2, 3, 100)).isEqualTo("2.0 (0.0 to 5.0)");
        assertThat(Digits.upTo(49, 12, 100)).isEqualTo("49 ± 12");
        assertThat(Digits.upTo(49, Double.NaN, 100)).isEqualTo("49");
    }

    @Test
    void aCdfStepsAtEachSample() {
        assertThat(Curve.cdf("", new double[] {5, 1}).points())
                .containsExactly(
                        new Curve.Point(1, 0, 0),
                        new Curve.Point(1, 0.5, 0),
                        new Curve.Point(5, 0.5, 0),
                        new Curve.Point(5, 1, 0));
    }
}
