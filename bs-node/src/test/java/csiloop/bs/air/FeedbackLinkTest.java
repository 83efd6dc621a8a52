package csiloop.bs.air;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import csiloop.air.Impairments;
import csiloop.bs.LteReports;
import csiloop.report.FieldKind;
import csiloop.report.FieldLayout;
import csiloop.report.ModeKind;
import csiloop.report.PackedReport;
import csiloop.settings.InputException;
import csiloop.settings.Numerology;
import csiloop.settings.Section;
import csiloop.settings.Settings;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FeedbackLinkTest {
    /** RI in bit 0, W1 in 1 to 4, two W2 in 5 to 12, and two CQIs in 13 to 20. */
    private static final PackedReport REPORT = LteReports.bits("0 0101 0001 1110 1011 1000");

    private static Impairments read(String... keys) {
        Section section = Settings.empty().with(List.of(keys)).read();
        Impairments impairments = Impairments.read(
                section, EnumSet.of(FieldKind.RI, FieldKind.W1, FieldKind.W2, FieldKind.CQI), ModeKind.Delay.USUAL);
        section.finish();
        return impairments;
    }

    private static List<Optional<FeedbackLink.Arrival>> carry(int reports, int period, String... keys) {
        FieldLayout layout = LteReports.receiver(2).receive(0, REPORT).report().runs();
        Impairments impairments = read(keys);
        FeedbackLink link = new FeedbackLink(0, LteReports.KEY, Numerology.LTE);
        return IntStream.range(0, reports)
                .mapToObj(i -> link.carry(i * period, REPORT, layout, impairments))
                .toList();
    }

    @Test
    void delayIsExactAndJitterUniform() {
        List<Optional<FeedbackLink.Arrival>> arrivals = carry(20_000, 1, "delay=6", "jitter=3");
        Map<Integer, Integer> counts = new TreeMap<>();
        for (int i = 0; i < arrivals.size(); i++) {
            counts.merge(arrivals.get(i).orElseThrow().subframe() - i, 1, Integer::sum);
        }
        assertThat(counts).containsOnlyKeys(6, 7, 8, 9);
        assertThat(counts.values()).allSatisfy(count -> assertThat(count).isCloseTo(5000, within(250)));
    }

    /** With total loss in bursts, a run of losses goes on with the chain's k-step chance of staying bad. */
    @ParameterizedTest
    @CsvSource({"independent,5", "gilbert-elliott,1", "gilbert-elliott,5"})
    void lossHasItsMeanAndItsRunLength(String model, int period) {
        boolean bursts = !model.equals("independent");
        double enter = 0.1 * 0.2 / 0.8;
        double stay = 1;
        for (int step = 0; step < period; step++) {
            stay = bursts ? stay * 0.9 + (1 - stay) * enter : 0.2;
        }
        List<Optional<FeedbackLink.Arrival>> arrivals = bursts
                ? carry(200_000, period, "loss=0.2", "loss_model=" + model, "burst_duration=10ms")
                : carry(200_000, period, "loss=0.2");
        double lost = (double) arrivals.stream().filter(Optional::isEmpty).count();
        double runs = (double) IntStream.range(1, arrivals.size())
                .filter(i -> arrivals.get(i).isEmpty() && arrivals.get(i - 1).isPresent())
                .count();
        assertThat(lost / arrivals.size()).isCloseTo(0.2, within(0.012));
        assertThat(lost / runs).isCloseTo(1 / (1 - stay), withinPercentage(5));
    }

    @Test
    void partialBurstsKeepTheMeanLoss() {
        assertThat(
                        carry(
                                        100_000,
                                        5,
                                        "loss=0.2",
                                        "loss_model=gilbert-elliott",
                                        "burst_loss=0.6",
                                        "background_loss=0.05")
                                .stream()
                                .filter(Optional::isEmpty)
                                .count())
                .isCloseTo(20_000, within(1000L));
    }

    @ParameterizedTest
    @CsvSource({"all,0,21", "[ri],0,1", "[w1],1,5", "[w2],5,13", "[pmi],1,13", "[cqi],13,21", "'[ri, w1]',0,5"})
    void errorsHitTheChosenFieldsAtTheirRate(String fields, int first, int end) {
        List<Optional<FeedbackLink.Arrival>> arrivals =
                carry(10_000, 5, "bit_error_rate=0.1", "error_fields=" + fields);
        for (int bit : IntStream.range(0, 21).toArray()) {
            long flips = arrivals.stream()
                    .filter(arrival -> arrival.orElseThrow().report().bits().get(bit)
                            != REPORT.bits().get(bit))
                    .count();
            boolean aimed = bit >= first && bit < end;
            assertThat(flips).as("bit %d", bit).isBetween(aimed ? 880L : 0L, aimed ? 1120L : 0L);
        }
    }

    @Test
    void impossibleLinksAreRefused() {
        assertThatThrownBy(() -> read("error_fields=[]")).isInstanceOf(InputException.class);
        assertThatThrownBy(() -> read("loss_model=gilbert-elliott", "loss=0.5", "burst_loss=0.4"))
                .hasMessageContaining("long-run mean");
        assertThatThrownBy(() -> read("loss_model=gilbert-elliott", "loss=0.9", "burst_duration=2ms"))
                .hasMessageContaining("too short");
    }
}
