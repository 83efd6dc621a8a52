package csiloop.air;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import csiloop.link.Payloads;
import csiloop.math.Kernels;
import csiloop.math.Matrices;
import csiloop.prediction.Prediction;
import csiloop.radio.Band;
import csiloop.scenario.Deployment;
import csiloop.settings.Settings;
import csiloop.settings.Table;
import csiloop.v1.Allocation;
import csiloop.v1.MeasurementTruth;
import csiloop.v1.PrecodedSpan;
import csiloop.v1.Telemetry;
import csiloop.v1.TransportBlock;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.ZMatrixRMaj;
import org.ejml.dense.row.CommonOps_ZDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class UeAirTest {
    private static final Table.Row LEVEL_7 =
            Table.load("link-calibration").where("level", "7").get(0);

    private static UeAir air(int ue, String... keys) {
        return Deployment.read(Settings.empty().with(List.of(keys)).read()).air(ue, 0, Kernels.fastest());
    }

    /** One antenna at each end and h = 1, so that a block's SINR is the SNR. */
    private static UeAir awgn(double snrDb) {
        return air(0, "channel.model=static", "bs.antennas=1", "ue.antennas=1", "ue.snr=" + snrDb);
    }

    private static boolean decodes(UeAir air, int subframe, ZMatrixRMaj w, int retransmission) {
        Allocation allocation = Allocation.newBuilder()
                .setRank(1)
                .addSpans(Payloads.span(new Band(0, 3), w))
                .addBlocks(TransportBlock.newBuilder().setLayers(1).setMcs(7).setRetransmission(retransmission))
                .build();
        Beams beams = new Beams(1, 30);
        beams.add(allocation);
        return air.decode(subframe, allocation, beams).get(0).getDecoded();
    }

    private static boolean decodes(UeAir air, int subframe, int retransmission) {
        return decodes(air, subframe, CommonOps_ZDRM.identity(1), retransmission);
    }

    @ParameterizedTest
    @CsvSource({"1,0.1", "9,0.5"})
    void blocksFailAsTheCurveSays(double timesTheOdds, double rate) {
        UeAir air = awgn(LEVEL_7.number("threshold_db") - Math.log(timesTheOdds) / LEVEL_7.number("slope_per_db"));
        assertThat((double) IntStream.range(0, 10_000)
                                .filter(subframe -> !decodes(air, subframe, 0))
                                .count()
                        / 10_000)
                .isCloseTo(rate, within(0.015));
    }

    /** On 5 PRBs. All claim CQI 7, so that only the LTE MCS tells them apart. */
    private static Allocation lte(int mcs, int bits) {
        return Allocation.newBuilder()
                .setRank(1)
                .addSpans(Payloads.span(new Band(0, 3), CommonOps_ZDRM.identity(1)))
                .addBlocks(TransportBlock.newBuilder()
                        .setLayers(1)
                        .setMcs(7)
                        .setLteMcs(mcs)
                        .setBits(bits))
                .build();
    }

    /** In 575 resource elements, 872 bits and their CRC are 1.6 for each, and 1416 are 2.5. At 6 dB, no code has 2.4. */
    @ParameterizedTest
    @CsvSource({"6, 11, 872, true", "6, 15, 1416, false", "40, 26, 2984, true", "40, 28, 3752, false"})
    void anLteBlockDecodesByItsOwnCodeRate(double snrDb, int mcs, int bits, boolean decodes) {
        UeAir air = awgn(snrDb);
        Allocation allocation = lte(mcs, bits);
        Beams beams = new Beams(1, 30);
        beams.add(allocation);
        assertThat(air.fits(0, allocation)).isTrue();
        assertThat(air.decode(0, allocation, beams).get(0).getDecoded()).isEqualTo(decodes);
    }

    @ParameterizedTest
    @CsvSource({"10, 1, 0", "100, 0.1, 0.02"})
    void aLargeRunProbesAsManyReportsAsOneOfTenUes(int ues, double share, double tolerance) {
        UeAir air = air(0, "ue.per_cell=" + ues);
        Telemetry.Builder telemetry = Telemetry.newBuilder();
        IntStream.range(0, 2000)
                .forEach(subframe -> telemetry.addMeasurements(
                        air.probes().ofReport(subframe, Prediction.none(5, 1), Integer.MAX_VALUE)));
        assertThat(telemetry.getMeasurementsList()).allMatch(truth -> truth.getSnr() > 0);
        assertThat((double) telemetry.getMeasurementsList().stream()
                                .filter(truth -> truth.getProbesCount() > 0)
                                .count()
                        / 2000)
                .isCloseTo(share, within(tolerance));
    }

    @Test
    void anLteBlockMustBeInTheTables() {
        assertThat(List.of(lte(29, 872), lte(-1, 872), lte(11, 880))).noneMatch(bad -> awgn(6).fits(0, bad));
    }

    @Test
    void anAllocationOutOfRangeDoesNotFit() {
        UeAir air = air(0);
        PrecodedSpan span = Payloads.span(new Band(27, 30), new ZMatrixRMaj(8, 1));
        TransportBlock block =
                TransportBlock.newBuilder().setLayers(1).setMcs(15).build();
        Allocation good = Allocation.newBuilder()
                .setRank(1)
                .addSpans(span)
                .addBlocks(block)
                .build();
        Beams beams = new Beams(1, 30);
        assertThat(beams.fits(good, 8) && air.fits(0, good)).isTrue();
        assertThat(List.of(
                        good.toBuilder().setRank(2),
                        good.toBuilder().addSpans(span),
                        good.toBuilder().setSpans(0, span.toBuilder().setSamples(4)),
                        good.toBuilder().setBlocks(0, block.toBuilder().setMcs(0)),
                        good.toBuilder().setBlocks(0, block.toBuilder().setFirstLayer(1)),
                        good.toBuilder().setBlocks(0, block.toBuilder().setRetransmission(1))))
                .noneMatch(bad -> beams.fits(bad.build(), 8) && air.fits(0, bad.build()));
    }

    @Test
    void threeCopiesAtAThirdOfTheThresholdFailOneBlockInTen() {
        UeAir air = awgn(LEVEL_7.number("threshold_db") - 10 * StrictMath.log10(3));
        int[] failures = new int[3];
        for (int round = 0; round < 500; round++) {
            for (int copy = 0; copy < 3; copy++) {
                for (int process = 0; process < 8; process++) {
                    failures[copy] += decodes(air, 24 * round + 8 * copy + process, copy) ? 0 : 1;
                }
            }
        }
        assertThat(failures[0]).isEqualTo(4000);
        assertThat(failures[1]).isGreaterThan(3995);
        assertThat(failures[2]).isCloseTo(400, within(70));
    }

    @Test
    void decodingUsesTheTrueChannelAndThePrecoderSent() {
        // h = [1, j], which a huge estimation error hides from the UE.
        UeAir air =
                air(0, "channel.model=static", "bs.antennas=2", "ue.antennas=1", "ue.snr=4", "ue.estimation_error=30");
        for (int subframe = 0; subframe < 40; subframe++) {
            air.observe(subframe);
            boolean matched = subframe % 2 == 0;
            ZMatrixRMaj w = Matrices.normalised(new ZMatrixRMaj(2, 1, true, 1, 0, 0, matched ? -1 : 1));
            assertThat(decodes(air, subframe, w, 0)).isEqualTo(matched);
        }
    }

    @Test
    void theEstimationErrorIsRelativeToTheNoiseAndSparesTheTelemetry() {
        UeAir exact = air(0, "ue.snr=10");
        UeAir noisy = air(0, "ue.snr=10", "ue.estimation_error=-10");
        Band all = new Band(0, 30);
        double power = 0;
        for (int subframe = 0; subframe < 100; subframe++) {
            ZMatrixRMaj error = noisy.observe(subframe).h().stacked(all);
            CommonOps_ZDRM.subtract(error, exact.observe(subframe).h().stacked(all), error);
            power += Matrices.power(error);
            assertThat(noisy.probes().ofReport(subframe, Prediction.none(5, 1), Integer.MAX_VALUE))
                    .isEqualTo(exact.probes().ofReport(subframe, Prediction.none(5, 1), Integer.MAX_VALUE));
        }
        assertThat(power / (100 * 30 * 16)).isCloseTo(0.01, withinPercentage(2));
    }

    @ParameterizedTest
    @ValueSource(strings = {"rayleigh", "scm-uma"})
    void theMeanSnrIsTheOneAskedFor(String model) {
        Deployment deployment = Deployment.read(Settings.empty()
                .with(List.of("channel.model=" + model, "ue.snr=7", "ue.per_cell=200", "ue.speed=120"))
                .read());
        Telemetry.Builder telemetry = Telemetry.newBuilder();
        for (int ue = 0; ue < 200; ue++) {
            UeAir air = deployment.air(ue, 0, Kernels.fastest());
            for (int subframe = 0; subframe < 200; subframe += 20) {
                telemetry.addMeasurements(air.probes().ofReport(subframe, Prediction.none(5, 1), Integer.MAX_VALUE));
                assertThat(air.observe(subframe).noise()).isCloseTo(0.19953f, within(1e-5f));
            }
        }
        double mean = telemetry.getMeasurementsList().stream()
                .mapToDouble(MeasurementTruth::getSnr)
                .average()
                .orElseThrow();
        assertThat(10 * StrictMath.log10(mean)).isCloseTo(7, within(0.2));
    }

    /** Level 7 needs 4.3 dB, so a block at 2.8 dB decodes only when two transmissions are combined. */
    @Test
    void aRetransmissionJoinsTheProcessThatItsAllocationNames() {
        UeAir air = awgn(2.8);
        Allocation.Builder allocation = Allocation.newBuilder()
                .setRank(1)
                .setHarqProcess(15)
                .addSpans(Payloads.span(new Band(0, 3), new ZMatrixRMaj(1, 1, true, 1, 0)))
                .addBlocks(TransportBlock.newBuilder().setLayers(1).setMcs(7));
        Beams beams = new Beams(1, 30);
        beams.add(allocation.build());
        assertThat(air.decode(0, allocation.build(), beams).get(0).getDecoded()).isFalse();
        allocation.getBlocksBuilder(0).setRetransmission(1);
        assertThat(air.fits(8, allocation.clone().clearHarqProcess().build())).isFalse();
        assertThat(air.fits(5, allocation.build())).isTrue();
        assertThat(air.decode(5, allocation.build(), beams).get(0).getDecoded()).isTrue();
        allocation.getBlocksBuilder(0).setRetransmission(0);
        assertThat(air.fits(6, allocation.setHarqProcess(32).build())).isFalse();
    }
}
