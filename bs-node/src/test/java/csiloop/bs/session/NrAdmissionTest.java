package csiloop.bs.session;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import csiloop.bs.RunPlan;
import csiloop.settings.Settings;
import csiloop.v1.ChannelSource;
import csiloop.v1.Feature;
import csiloop.v1.Hello;
import csiloop.wire.SessionEnd;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A host gets NR's features only if it declares them, even if it makes no other claim. */
class NrAdmissionTest {
    private static final List<Feature> NR = List.of(
            Feature.FEATURE_NR_CARRIER,
            Feature.FEATURE_NR_TWO_PARTS,
            Feature.FEATURE_NR_CRI,
            Feature.FEATURE_NR_CODING);

    private static void admit(RunPlan plan, List<Feature> features) throws SessionEnd {
        Hello hello = Hello.newBuilder()
                .setProtocolVersion(1)
                .setChannelSource(ChannelSource.CHANNEL_SOURCE_STREAMED)
                .addAllFeatures(features)
                .build();
        Admission.requireCapabilities(hello, plan.configuration(List.of(0), true, hello), plan.scenario());
    }

    @ParameterizedTest
    @CsvSource({
        "feedback.layer_indicator=true, FEATURE_NR_CARRIER",
        "feedback.cqi_format=subband, FEATURE_NR_TWO_PARTS",
        "feedback.reporting=aperiodic, FEATURE_NR_TWO_PARTS",
        "feedback.csi_rs_resources=2, FEATURE_NR_CRI",
        "feedback.coding=nr, FEATURE_NR_CODING"
    })
    void aHostIsRefusedByTheNameOfWhatItLacks(String setting, Feature needed) throws SessionEnd {
        RunPlan plan = RunPlan.of(Settings.empty()
                .with(List.of(
                        "carrier.standard=nr",
                        "bs.antennas=8",
                        "ue.per_cell=1",
                        "feedback.mode=nr",
                        "feedback.pmi_format=wideband",
                        "feedback.cqi_format=wideband"))
                .with(setting));
        admit(plan, Stream.of(Feature.FEATURE_NR_CARRIER, needed).distinct().toList());
        for (List<Feature> declared : List.of(
                List.<Feature>of(), NR.stream().filter(each -> each != needed).toList())) {
            assertThatThrownBy(() -> admit(plan, declared))
                    .isInstanceOfSatisfying(
                            SessionEnd.class,
                            end -> assertThat(end.describe()).contains("unsupported-configuration", needed.name()));
        }
    }
}
