package csiloop.lab.rrc;

import csiloop.radio.NrGrid;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** What the reports on one bandwidth part tell of its width, for a message that does not state it. */
record NrWidth(List<NrReportConfig> reports) {
    /** A CSI-RS begins and ends at multiples of 4 PRBs, so it may stand out by 3 at each edge. */
    private static final int ROUNDING_PRBS = 6;

    /** A CSI-RS is cut to the bandwidth part (TS 38.331), so the largest values stand for the whole of any part. */
    private static final int WHOLE_PRBS = 272;

    private int csiRsPrbs() {
        return reports.stream()
                .mapToInt(report -> report.resources().prbs())
                .max()
                .orElseThrow();
    }

    /** Why a part from PRB 0 cannot have this width, if it cannot. */
    Optional<String> objection(int prbs) {
        for (NrReportConfig report : reports) {
            if (report.node().find("csi-ReportingBand").isPresent()) {
                int told = report.covered().size();
                int subbands = prbs < 24
                        ? 0
                        : NrGrid.subbandPrbs(0, prbs, report.subbandPrbs(prbs)).size();
                if (subbands != told) {
                    return Optional.of("that gives " + subbands + " subbands, and csi-ReportingBand has " + told);
                }
            }
        }
        int csiRs = csiRsPrbs();
        return csiRs > prbs + ROUNDING_PRBS && csiRs < WHOLE_PRBS
                ? Optional.of("the CSI-RS has " + csiRs + " PRBs in nrofRBs")
                : Optional.empty();
    }

    /** The possible width that is nearest to that of the CSI-RS, and a standard one if there is any. */
    int likelyPrbs(List<Integer> standard) {
        int csiRs = csiRsPrbs();
        return IntStream.rangeClosed(1, NrGrid.MAX_PRBS)
                .boxed()
                .sorted(Comparator.comparing((Integer prbs) -> !standard.contains(prbs))
                        .thenComparingInt(prbs -> Math.abs(prbs - csiRs)))
                .filter(prbs -> objection(prbs).isEmpty())
                .findFirst()
                .orElse(csiRs);
    }
}
