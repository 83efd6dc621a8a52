package csiloop.bs.cell;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import csiloop.coding.Bits;
import csiloop.link.Payloads;
import csiloop.math.Draws;
import csiloop.math.Matrices;
import csiloop.math.RandomKey;
import csiloop.report.PackedReport;
import csiloop.scenario.Scenario;
import csiloop.scenario.UeFeedback;
import csiloop.settings.Section;
import csiloop.settings.Settings;
import csiloop.v1.Allocation;
import csiloop.v1.Outcome;
import csiloop.v1.PrecodedSpan;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class PairingTest {
    /** Random bits for reports and random outcomes lead the cell through every mix of pairing, rank and retransmission. */
    @Test
    void whateverItIsToldASubbandCarriesAtMostFourUesAndTheWholePower() {
        Section root = Settings.empty()
                .with(List.of("scheduler.mode=mu", "feedback.codebook=uca", "feedback.beams=8"))
                .read();
        Scenario scenario = Scenario.read(root);
        RandomKey key = new RandomKey(1, 0);
        Cell cell = new Cell(
                0,
                scenario.deployment().carrier(),
                scenario.feedback().stream().map(UeFeedback::plan).toList(),
                new CellSettings(root, scenario.schemes()),
                key);
        Draws draws = key.draws("test", 0);
        List<List<Allocation>> sent = new ArrayList<>();
        Set<Integer> userCounts = new TreeSet<>();
        for (int subframe = 0; subframe < 600; subframe++) {
            for (int ue = 0; ue < 10; ue++) {
                if (cell.schemes(ue).due(subframe)) {
                    cell.receive(
                            ue,
                            subframe,
                            new PackedReport(Bits.of(141, bit -> draws.chance(0.5)), new float[0]),
                            Optional.empty());
                }
            }
            List<Allocation> earlier = subframe < 8 ? List.of() : sent.get(subframe - 8);
            sent.add(cell.step(
                    subframe,
                    Answers.dueIn(
                            subframe,
                            earlier.stream()
                                    .map(each -> Outcome.newBuilder()
                                            .setUe(each.getUe())
                                            .setDecoded(draws.chance(0.6))
                                            .build())
                                    .toList())));
            double[] power = new double[30];
            int[] users = new int[30];
            for (Allocation allocation : sent.get(subframe)) {
                for (PrecodedSpan span : allocation.getSpansList()) {
                    assertThat(span.getPrecoderCount()).isEqualTo(16 * allocation.getRank());
                    for (int sample = span.getFirstSample();
                            sample < span.getFirstSample() + span.getSamples();
                            sample++) {
                        power[sample] += Matrices.power(Payloads.precoder(span, allocation.getRank()));
                        users[sample]++;
                    }
                }
                if (allocation.getBlocks(0).getRetransmission() > 0) {
                    assertThat(earlier)
                            .anyMatch(first -> first.getUe() == allocation.getUe()
                                    && first.getRank() == allocation.getRank()
                                    && samplesOf(first).equals(samplesOf(allocation)));
                }
            }
            for (int sample = 0; sample < 30; sample++) {
                assertThat(power[sample]).isCloseTo(Math.min(users[sample], 1), within(1e-5));
                userCounts.add(users[sample]);
            }
        }
        assertThat(userCounts).containsExactly(0, 1, 2, 3, 4);
    }

    private static List<Integer> samplesOf(Allocation allocation) {
        return allocation.getSpansList().stream()
                .flatMap(span -> IntStream.range(span.getFirstSample(), span.getFirstSample() + span.getSamples())
                        .boxed())
                .toList();
    }
}
