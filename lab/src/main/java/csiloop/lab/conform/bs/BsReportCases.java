package csiloop.lab.conform.bs;

import csiloop.coding.Bits;
import csiloop.lab.conform.rig.Case;
import csiloop.lab.conform.rig.TestedScheme;
import csiloop.lab.conform.rig.WrongCrc;
import csiloop.report.PackedReport;
import java.util.List;
import java.util.Optional;
import java.util.function.BiPredicate;
import java.util.stream.Stream;

/** Whether a BS sends what the reports ask for, and nothing on reports that it must not use. */
public final class BsReportCases {
    private static final String USE = "Feedback: What the BS does with a report";
    private static final String FORMAT = "Feedback: modes subband and wideband";
    private static final String OWN = "Protocol: A BS of your own";
    private static final String WRONG_PRECODER = "bs-wrong-precoder";
    private static final String TWO = TestedScheme.lte("subband", 2);
    private static final String FOUR = TestedScheme.lte("subband", 4);
    private static final String EIGHT = TestedScheme.lte("subband", 8);
    private static final PlayedUe.Script LOST = turn -> Optional.empty();

    private BsReportCases() {}

    public static List<Case> all() {
        String coded = "feedback.coding=lte;";
        Stream<Case> special = Stream.of(
                new Case(
                        "bs.reports.delay",
                        OWN,
                        "uses each report from just 11 ms after it",
                        "bs-wrong-delay",
                        node -> SessionWithBs.plain(node, "feedback.delay=11ms").run(PlayedUe.Script.PLAIN)),
                new Case(
                        "bs.reports.missing",
                        USE,
                        "keeps the last report when one is missing",
                        "bs-refuses-gaps",
                        node -> SessionWithBs.plain(node, "").run(LOST.everyThird())),
                plain("reports.mcs", OWN, "takes each MCS from the CQIs", "bs-mcs-too-high", TWO),
                scripted(
                        "reports.cqi-zero",
                        OWN,
                        "leaves out subbands whose CQI is 0",
                        "bs-serves-cqi-zero",
                        TWO,
                        BsReportCases::withZeroCqis),
                scripted(
                        "reports.reserved",
                        USE,
                        "rejects a report with a reserved RI",
                        "bs-takes-reserved-ri",
                        FOUR + "ue.antennas=4; feedback.max_rank=3",
                        turn -> flipped(turn, (bit, value) -> bit < 2 || value)),
                scripted(
                        "reports.restriction",
                        "Feedback: Subset restriction",
                        "rejects a report with a forbidden precoder",
                        "bs-ignored-restriction",
                        FOUR + "feedback.restriction=[{rank: 1, pmi: 0-7}, {rank: 2, pmi: 4-11}]",
                        turn -> Optional.of(turn.encode(MadeUpReports.draw(turn.format(), turn.subframe(), false)))),
                plain(
                        "reports.w2-under-w1",
                        FORMAT,
                        "reads each W2 under the last W1",
                        "bs-forgets-w1",
                        EIGHT + "feedback.w1_period=20ms; duration=160ms"),
                scripted(
                        "reports.lost-w1",
                        FORMAT,
                        "holds the W1 before one that is lost",
                        "bs-forgets-w1",
                        EIGHT + "feedback.ranks=[1]; feedback.w1_period=20ms; duration=160ms",
                        LOST),
                plain(
                        "reports.parts",
                        FORMAT,
                        "holds RI and PMI between their reports",
                        WRONG_PRECODER,
                        FOUR + "feedback.pmi_period=10ms; feedback.ri_period=20ms"),
                plain(
                        "reports.groups",
                        FORMAT,
                        "spreads a PMI and a CQI over their subbands",
                        WRONG_PRECODER,
                        FOUR + "feedback.subbands_per_pmi=3; feedback.subbands_per_cqi=2"),
                plain(
                        "reports.labelling",
                        "Feedback: Labelling",
                        "reads the labels of PMIs",
                        WRONG_PRECODER,
                        FOUR + "feedback.labelling=gray"),
                plain(
                        "reports.requests",
                        "TS 36.213 7.2.1",
                        "asks for a report every period",
                        "bs-no-requests",
                        TestedScheme.lte("pusch-3-1", 2) + "feedback.period=7ms"),
                scripted(
                        "coding.corrects",
                        "TS 36.212 5.2.2.6.4",
                        "corrects one flipped bit",
                        "bs-reversed-bits",
                        FOUR + coded,
                        turn -> flipped(turn, (bit, value) -> value != (bit == 40))),
                scripted(
                        "coding.crc",
                        "TS 36.212 5.2.2.6.4",
                        "rejects a report with a wrong CRC",
                        "bs-ignored-crc",
                        FOUR + coded + "feedback.ranks=[1]",
                        turn -> Optional.of(WrongCrc.of(
                                turn.encode(turn.valid()),
                                0,
                                turn.valid().pack().bits().length()))),
                plain(
                        "coding.pucch",
                        "TS 36.212 5.2.3.3",
                        "decodes the (20, A) code",
                        WRONG_PRECODER,
                        TestedScheme.lte("pucch-1-1", 2) + coded),
                plain(
                        "switch",
                        "Changing the codebook",
                        "announces a new codebook, and reads each report with its own",
                        "bs-late-change",
                        EIGHT + "timeline=[{at: 30ms, codebook: uca}]"),
                new Case(
                        "bs.harq",
                        "subframe.proto: TransportBlock",
                        "sends a failed block again after 8 ms, twice at most",
                        "bs-no-retransmission",
                        node -> SessionWithBs.open(node, TWO, 2).run(PlayedUe.Script.PLAIN)),
                plain(
                        "codewords",
                        "Uplink MU-MIMO",
                        "grants the uplink once it has a codeword",
                        "bs-early-grant",
                        TestedScheme.lte("wideband", 4) + "uplink.streams=1; uplink.bits=6"));
        return Stream.concat(
                        special,
                        TestedScheme.ALL.stream()
                                .map(scheme -> plain(
                                        "known." + scheme.name(),
                                        scheme.clause(),
                                        "sends with the rank, precoders and CQIs reported",
                                        WRONG_PRECODER,
                                        scheme.keys())))
                .toList();
    }

    private static Case plain(String name, String clause, String title, String fault, String keys) {
        return scripted(name, clause, title, fault, keys, PlayedUe.Script.PLAIN);
    }

    private static Case scripted(
            String name, String clause, String title, String fault, String keys, PlayedUe.Script script) {
        return new Case(
                "bs." + name,
                clause,
                title,
                fault,
                node -> SessionWithBs.open(node, keys, 0).run(script.everyThird()));
    }

    /** The test gets a bit's place and value, and gives its new value. */
    private static Optional<PackedReport> flipped(PlayedUe.Turn turn, BiPredicate<Integer, Boolean> change) {
        Bits bits = turn.encode(turn.valid()).bits();
        return Optional.of(new PackedReport(
                Bits.of(bits.length(), bit -> change.test(bit, bits.get(bit))), new float[0]));
    }

    /** The four CQIs end the report. In turn two of them are 0, and all. */
    private static Optional<PackedReport> withZeroCqis(PlayedUe.Turn turn) {
        int firstCqiBit = turn.valid().pack().bits().length() - 16;
        return flipped(
                turn,
                (bit, value) -> bit < firstCqiBit
                        ? value
                        : value && turn.number() % 2 == 0 && (bit - firstCqiBit) / 4 % 2 == 0);
    }
}
