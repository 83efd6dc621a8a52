package csiloop.bs.host;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import csiloop.v1.Configuration;
import csiloop.v1.FeedbackScheme;
import csiloop.v1.FrequencyGrid;
import csiloop.v1.Hello;
import csiloop.v1.TestSetup;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TestSetupsTest {
    private static TestSetup.Builder setup() {
        return TestSetup.newBuilder()
                .setSubframes(50)
                .setPorts(4)
                .setUeAntennas(2)
                .setGrid(
                        FrequencyGrid.newBuilder().setOccupiedBandwidthHz(4.5e6).addAllSubbandSamples(List.of(3, 3)))
                .addSchemes(FeedbackScheme.newBuilder()
                        .setCodebook("lte-4tx")
                        .setMode("subband")
                        .addRanks(2)
                        .setPeriodSubframes(3));
    }

    @Test
    void theConfigurationFollowsTheSetUp() {
        Configuration told =
                TestSetups.plan(setup().build()).configuration(List.of(0), true, Hello.getDefaultInstance());
        assertThat(told.getGrid()).isEqualTo(setup().getGrid());
        assertThat(told.getSubframesPerDrop()).isEqualTo(50);
        assertThat(told.getSchemes(0).getRanksList()).containsExactly(2);
    }

    @Test
    void followsAnNrCarrierThatTheStandardHas() {
        TestSetup.Builder setup = setup().setDelaySubframes(32).setNrReportCodeRate(0.25);
        setup.getNrCarrierBuilder()
                .setSubcarrierSpacingKhz(60)
                .setMcsTable(2)
                .getTddBuilder()
                .addAllSlotsValue(List.of(1, 1, 2, 3))
                .setSpecialDownlinkSymbols(11);
        setup.getGridBuilder()
                .setOccupiedBandwidthHz(66 * 12 * 60e3)
                .clearSubbandSamples()
                .addAllSubbandSamples(List.of(8, 8, 8, 8, 8, 8, 8, 8, 2));
        setup.getSchemesBuilder(0)
                .setCodebook("nr-type1")
                .setMode("nr")
                .setPeriodSubframes(8)
                .getNrReportBuilder()
                .setSubbandCqi(true)
                .setLayerIndicator(true);
        Configuration told = TestSetups.plan(setup.build()).configuration(List.of(0), true, Hello.getDefaultInstance());
        assertThat(told.getNrCarrier()).isEqualTo(setup.getNrCarrier());
        assertThat(told.getGrid()).isEqualTo(setup.getGrid());
        assertThat(told.getSubframesPerDrop()).isEqualTo(50);
        assertThat(told.getSchemes(0).getNrReport())
                .isEqualTo(setup.getSchemes(0).getNrReport());
        assertThat(told.getUes(0).getNrReportCodeRate()).isEqualTo(0.25);

        assertThatThrownBy(() ->
                        TestSetups.plan(setup.clone().setReportCodeRate(0.5).build()))
                .hasMessageContaining("both LTE and NR");
        setup.getGridBuilder().addSubbandSamples(1);
        assertThatThrownBy(() -> TestSetups.plan(setup.build())).hasMessageContaining("67 PRBs");
    }

    @ParameterizedTest
    @CsvSource({"step_codebook, mine.csv", "step_codebook, folder/mine", "a.b, 1"})
    void aSetUpCannotNameAFile(String key, String value) {
        TestSetup.Builder setup = setup();
        setup.getSchemesBuilder(0).putModeParameters(key, value);
        assertThatThrownBy(() -> TestSetups.plan(setup.build())).hasMessageContaining("unusable parameter " + key);
    }

    @Test
    void refusesWhatItDoesNotDeclareOrCannotBuild() {
        TestSetup.Builder external = setup();
        external.getSchemesBuilder(0).setMode("external");
        assertThatThrownBy(() -> TestSetups.plan(external.build())).hasMessageContaining("report mode external");
        TestSetup.Builder uneven = setup();
        uneven.getGridBuilder().addSubbandSamples(1);
        assertThatThrownBy(() -> TestSetups.plan(uneven.build())).hasMessageContaining("grid");
    }
}
