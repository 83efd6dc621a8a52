package csiloop.ue.host;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import csiloop.clock.Workers;
import csiloop.link.CqiTable;
import csiloop.math.Kernels;
import csiloop.v1.Allocation;
import csiloop.v1.Configuration;
import csiloop.v1.CsiReport;
import csiloop.v1.Downlink;
import csiloop.v1.Outcome;
import csiloop.v1.Uplink;
import csiloop.wire.SessionEnd;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** UE 3 with one antenna, on one subband of one sample, in drops of 7 subframes. */
class HostedUesTest {
    private static final String SCENARIO = "{carrier: {subbands: 1, samples_per_subband: 1}, ue: {antennas: 1}}";

    private static HostedUes hosted(boolean ahead, String scenario) {
        return hosted(ahead, scenario, "subband");
    }

    private static HostedUes hosted(boolean ahead, String scenario, String mode) {
        Configuration.Builder configuration = Configuration.newBuilder()
                .setDrops(2)
                .setSubframesPerDrop(7)
                .setPorts(8)
                .addAllCqiThresholdsDb(CqiTable.STANDARD.thresholdsDb())
                .setScenario(scenario);
        configuration.getGridBuilder().setOccupiedBandwidthHz(9e6).addSubbandSamples(1);
        configuration
                .addSchemesBuilder()
                .setCodebook("lte-8tx")
                .setMode(mode)
                .addRanks(1)
                .setPeriodSubframes(5);
        configuration
                .addUesBuilder()
                .setUe(3)
                .setAntennas(1)
                .setFirstReportSubframe(2)
                .setMeasuresAhead(ahead);
        return new HostedUes(configuration.build(), Kernels.fastest(), new Workers(1), schemes -> {});
    }

    private static Downlink.Builder downlink(int step) {
        return Downlink.newBuilder().setDrop(step / 7).setSubframe(step % 7);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void reportsComeWhenDueAndEachDropStartsAfresh(boolean ahead) throws SessionEnd {
        HostedUes hosted = hosted(ahead, SCENARIO);
        Set<Double> snrs = new HashSet<>();
        for (int step = 0; step < 14; step++) {
            Uplink.Builder uplink = hosted.step(downlink(step).build());
            assertThat(uplink.getReportsList().stream()
                            .map(CsiReport::getMeasuredSubframe)
                            .toList())
                    .isEqualTo(step % 7 == (ahead ? 1 : 2) ? List.of(2) : List.of());
            uplink.getTelemetry().getMeasurementsList().forEach(truth -> snrs.add(truth.getSnr()));
        }
        assertThat(snrs).hasSize(2);
    }

    @Test
    void anAperiodicReportComesOnRequestAndAtNoOtherTime() throws SessionEnd {
        HostedUes hosted = hosted(false, SCENARIO, "pusch-3-1");
        List<Integer> measured = new ArrayList<>();
        for (int step = 0; step < 7; step++) {
            Downlink downlink = downlink(step)
                    .addAllCsiRequests(step == 4 ? List.of(3) : List.of())
                    .build();
            hosted.step(downlink).getReportsList().forEach(report -> measured.add(report.getMeasuredSubframe()));
        }
        assertThat(measured).containsExactly(4);
    }

    @Test
    void aStreamedUeReportsOnWhatItIsSentAndEchoesVerdicts() throws SessionEnd {
        HostedUes hosted = hosted(true, "");
        Outcome verdict = Outcome.newBuilder().setUe(3).setDecoded(true).build();
        assertThat(hosted.step(downlink(0).addVerdicts(verdict).build()).getOutcomesList())
                .containsExactly(verdict);
        Downlink.Builder downlink = downlink(1);
        downlink.addObservationsBuilder().setUe(3).setSubframe(2).setNoise(2).addAllH(Collections.nCopies(16, 1f));
        // Equal entries 1 + j suit precoder 0, at an SINR of 16 / 2, or 9 dB: CQI 9.
        assertThat(hosted.step(downlink.build()).getReports(0).getBits().toByteArray())
                .containsExactly(0x00, 0x90);
    }

    @Test
    void aWrongDownlinkEndsTheSessionWithItsReason() throws SessionEnd {
        assertThatThrownBy(() -> hosted(true, "").step(downlink(1).build()))
                .isInstanceOf(SessionEnd.class)
                .hasMessageContaining("expected the Downlink of subframe 0");
        assertThatThrownBy(() -> hosted(true, SCENARIO)
                        .step(downlink(0)
                                .addAllocations(Allocation.newBuilder().setUe(4))
                                .build()))
                .isInstanceOf(SessionEnd.class)
                .hasMessageContaining("UE 4");
        HostedUes streamed = hosted(true, "");
        streamed.step(downlink(0).build());
        assertThatThrownBy(() -> streamed.step(downlink(1).build()))
                .isInstanceOf(SessionEnd.class)
                .hasMessageContaining("no usable observation");
    }
}
