package csiloop.bs.session;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.protobuf.ByteString;
import csiloop.bs.RunPlan;
import csiloop.settings.Settings;
import csiloop.v1.Allocation;
import csiloop.v1.CsiReport;
import csiloop.v1.Downlink;
import csiloop.v1.Outcome;
import csiloop.v1.PrecoderTruth;
import csiloop.v1.TransportBlock;
import csiloop.v1.Uplink;
import csiloop.wire.SessionEnd;
import java.util.Collections;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A host has UEs 0 and 1. In subframe 6, UE 0 owes a report and UE 1 an outcome. */
class UplinkCheckTest {
    private final UplinkCheck check =
            new UplinkCheck(RunPlan.of(Settings.empty()).scenario(), Set.of(0, 1));
    private final Downlink downlink = Downlink.newBuilder()
            .setSubframe(6)
            .addAllocations(Allocation.newBuilder().setUe(1).addBlocks(TransportBlock.getDefaultInstance()))
            .build();

    private void assertRefused(String words, Consumer<Uplink.Builder> fault) throws SessionEnd {
        Uplink.Builder uplink = Uplink.newBuilder()
                .setSubframe(6)
                .addOutcomes(Outcome.newBuilder().setUe(1))
                .addReports(CsiReport.newBuilder()
                        .setMeasuredSubframe(6)
                        .setBitCount(9)
                        .setBits(ByteString.copyFrom(new byte[2])));
        uplink.getTelemetryBuilder()
                .addPrecoders(PrecoderTruth.newBuilder().setUe(1).setSgcs(1))
                .addMeasurementsBuilder()
                .setSnr(10)
                .addProbesBuilder()
                .setNoise(1)
                .setFirstSample(29)
                .addAllH(Collections.nCopies(32, 1f));
        check.check(uplink.build(), downlink, new Step.Due(Map.of(0, 6), Map.of(), Map.of()));
        fault.accept(uplink);
        assertThatThrownBy(() -> check.check(uplink.build(), downlink, new Step.Due(Map.of(0, 6), Map.of(), Map.of())))
                .isInstanceOf(SessionEnd.class)
                .hasMessageContaining(words);
    }

    @Test
    void anUplinkAnswersItsDownlinkExactly() throws SessionEnd {
        assertRefused("expected the Uplink", up -> up.setSubframe(7));
        assertRefused("expected the Uplink", up -> up.setDrop(1));
        assertRefused("no outcome", Uplink.Builder::clearOutcomes);
        assertRefused("too many", up -> up.addOutcomes(up.getOutcomes(0)));
        assertRefused("too many", up -> up.getOutcomesBuilder(0).setUe(0).setBlock(2));
        assertRefused("too many", up -> up.getOutcomesBuilder(0).setUe(-1));
        assertRefused("too many", up -> up.getOutcomesBuilder(0).setBlock(-3));
    }

    @Test
    void reportsAreDueAndWhole() throws SessionEnd {
        assertRefused("does not have", up -> up.getReportsBuilder(0).setUe(5));
        assertRefused("has no report", up -> up.getReportsBuilder(0).setUe(1));
        assertRefused("has no report", up -> up.getReportsBuilder(0).setMeasuredSubframe(1));
        assertRefused("has no report", up -> up.addReports(up.getReports(0)));
        assertRefused("2 bytes", up -> up.getReportsBuilder(0).setBitCount(17));
        assertRefused("2 bytes", up -> up.getReportsBuilder(0).setBitCount(-1));
    }

    @Test
    void telemetryFitsTheScenario() throws SessionEnd {
        assertRefused(
                "telemetry",
                up -> up.getTelemetryBuilder().getMeasurementsBuilder(0).setUe(99));
        assertRefused(
                "telemetry",
                up -> up.getTelemetryBuilder()
                        .getMeasurementsBuilder(0)
                        .getProbesBuilder(0)
                        .setFirstSample(30));
        assertRefused(
                "telemetry",
                up -> up.getTelemetryBuilder().getPrecodersBuilder(0).setUe(2));
    }

    @Test
    void telemetryCannotWeightOrOverflowTheMeans() throws SessionEnd {
        assertRefused(
                "telemetry",
                up -> up.getTelemetryBuilder().addPrecodersBuilder().setUe(1));
        assertRefused(
                "telemetry",
                up -> up.getTelemetryBuilder().addPrecodersBuilder().setUe(0));
        assertRefused(
                "telemetry",
                up -> up.getTelemetryBuilder()
                        .getMeasurementsBuilder(0)
                        .getProbesBuilder(0)
                        .setH(31, 1e8f));
        assertRefused(
                "telemetry",
                up -> up.getTelemetryBuilder()
                        .getMeasurementsBuilder(0)
                        .getProbesBuilder(0)
                        .setNoise(Float.MIN_VALUE));
    }

    @Test
    void aReportHasAGreatestLength() throws SessionEnd {
        assertRefused(
                "more than 4194304 bits",
                up -> up.getReportsBuilder(0)
                        .setBitCount((1 << 22) + 8)
                        .setBits(ByteString.copyFrom(new byte[(1 << 19) + 1])));
    }

    @ParameterizedTest
    @ValueSource(floats = {-1.1f, 2, Float.NaN, Float.POSITIVE_INFINITY})
    void eigenvectorsHoldOnlyEntriesOfUnitVectors(float value) throws SessionEnd {
        assertRefused(
                "eigenvectors of UE 0",
                up -> up.getReportsBuilder(0).addEigenvectors(1).addEigenvectors(value));
    }

    @ParameterizedTest
    @ValueSource(doubles = {-1, Double.MAX_VALUE, Double.NaN, Double.POSITIVE_INFINITY})
    void impossibleFiguresNeverReachTheMeans(double value) throws SessionEnd {
        assertRefused(
                "telemetry",
                up -> up.getTelemetryBuilder().getMeasurementsBuilder(0).setSnr(value));
        assertRefused(
                "telemetry",
                up -> up.getTelemetryBuilder().getPrecodersBuilder(0).setSgcs(value));
    }
}
