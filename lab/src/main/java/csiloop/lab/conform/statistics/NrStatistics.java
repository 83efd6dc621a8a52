package csiloop.lab.conform.statistics;

import csiloop.codebook.Codebook;
import csiloop.codebook.IndexField;
import csiloop.lab.conform.rig.Case;
import csiloop.lab.conform.rig.NotApplicable;
import csiloop.lab.conform.rig.TestedNode;
import csiloop.lab.conform.rig.Trial;
import csiloop.link.CodewordLayers;
import csiloop.link.NrTables;
import csiloop.math.Draws;
import csiloop.math.RandomKey;
import csiloop.radio.Band;
import csiloop.report.Csi;
import csiloop.report.type2.TypeTwoKind;
import csiloop.settings.Numerology;
import csiloop.settings.Table;
import csiloop.wire.Capabilities;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.ZMatrixRMaj;

/** TS 38.101-4 clause 6: each row of the table {@code conformance-nr-statistics}, in FDD and in TDD. */
public final class NrStatistics {
    private static final String FDD = "carrier.bandwidth=10MHz; carrier.subband_size=8;";
    private static final String TDD =
            "carrier.bandwidth=40MHz; carrier.subband_size=16; carrier.subcarrier_spacing=30kHz;"
                    + "carrier.tdd=DDDDDDDSUU; carrier.special_slot=[6, 4, 4];";

    /** The precoders that an RI test on two ports allows at rank 1 and at rank 2. */
    private static final List<String> ALLOWED = List.of("{rank: 1, i2: 0-1}", "{rank: 2, i2: 0}");

    private static final RandomKey KEY = new RandomKey(38_101, 0);

    private final Table.Row row;
    private final boolean tdd;
    private final int rank;

    /** The PMI tests have MCS table 1, and the others CQI table 2. */
    private final NrTables tables;

    private NrStatistics(Table.Row row, boolean tdd) {
        this.row = row;
        this.tdd = tdd;
        rank = row.integer("rank");
        tables = NrTables.of(row.text("procedure").equals("pmi") ? 1 : 2);
    }

    public static List<Case> all() {
        return Table.load("conformance-nr-statistics").rows().stream()
                .flatMap(row -> Stream.of(false, true).map(tdd -> new NrStatistics(row, tdd).toCase()))
                .toList();
    }

    private Case toCase() {
        return switch (row.text("procedure")) {
            case "awgn" -> named("cqi.nr.awgn", 2, "defines its CQI rightly in AWGN", this::awgn);
            case "wideband" -> named("cqi.nr.wideband", 2, "tracks fading with its wideband CQI", this::wideband);
            case "subband" -> named("cqi.nr.subband", 2, "finds the good subbands", this::subbands);
            case "pmi" ->
                named(
                        "pmi.nr",
                        3,
                        "beats random precoders on " + row.text("ports") + " ports with " + row.text("codebook"),
                        this::pmi);
            case "ri" ->
                named(
                        "ri.nr",
                        4,
                        "holds its own against rank " + rank + " at " + row.text("correlation") + " correlation",
                        this::ri);
            default -> throw new IllegalStateException(row.text("procedure"));
        };
    }

    private Case named(String kind, int subclause, String title, Consumer<TestedNode> body) {
        int antennas = row.integer("antennas");
        return new Case(
                "ue." + kind + (tdd ? ".tdd." : ".fdd.") + antennas + "rx.test-" + row.text("test"),
                "TS 38.101-4 6." + subclause + (antennas == 2 ? ".2" : ".3") + (tdd ? ".2" : ".1"),
                title,
                row.text("fault"),
                body);
    }

    private void awgn(TestedNode node) {
        cqi(
                node,
                "duration=300ms",
                TestChannel.Shape.PLAIN,
                channel -> CqiCases.oneCodeword(formats(channel.whole(), rank)));
    }

    private void wideband(TestedNode node) {
        cqi(
                node,
                "",
                TestChannel.Shape.PLAIN,
                channel -> CqiCases.wideband(formats(channel.whole(), rank), row.number("limit")));
    }

    private void subbands(TestedNode node) {
        cqi(
                node,
                "feedback.reporting=aperiodic; feedback.cqi_format=subband; channel.delay="
                        + (tdd ? "112.5ns" : "450ns"),
                TestChannel.Shape.STATIC,
                channel -> CqiCases.subbands(
                        formats(channel.fullSubbands().get(0), rank), 0.55, row.number("limit"), 0.02));
    }

    private void cqi(
            TestedNode node, String keys, TestChannel.Shape shape, Function<TestChannel, CqiCases.Check> checks) {
        TestChannel channel =
                channel(node, fixedRank() + "feedback.restriction=[{rank: " + rank + ", i2: 0}];" + keys, shape);
        CqiCases.Check check = checks.apply(channel);
        Requirements.atEitherSnr(
                node,
                row.integer("snr_db"),
                (snrDb, requirements) -> check.run(channel.record(node, snrDb), requirements));
    }

    /**
     * In 5 s the steering angles go round once. The SNR depends on the reports, and they a little on the SNR, so they are collected
     * twice.
     */
    private void pmi(TestedNode node) {
        String keys = fixedRank() + "duration=5s; feedback.reporting=aperiodic; channel.beam_steering=true; bs.rows="
                + row.text("rows") + ";";
        String typeTwo = switch (row.text("codebook")) {
            case TypeTwoKind.PLAIN -> "feedback.beams=2; feedback.phase_alphabet=8; feedback.subband_amplitude=true;";
            case TypeTwoKind.ENHANCED -> "feedback.param_combination=6; carrier.subband_size=" + (tdd ? 8 : 4) + ";";
            default -> "";
        };
        TestChannel cluster =
                channel(node, keys + typeTwo + key("feedback.codebook", "codebook"), TestChannel.Shape.PLAIN);
        TestChannel channel = typeTwo.isEmpty() ? cluster : cluster.withSecondCluster(row.integer("rows"));
        Codebook typeOne = TestChannel.codebook(trial(keys));
        TransportFormat format =
                TransportFormat.nr(tables, row.integer("mcs"), channel.whole().samples(), rank);
        double shownDb = PmiCases.followed(format, channel.record(node, 5)).snrDbFor(0.9);
        HarqThroughput followed = PmiCases.followed(format, channel.record(node, shownDb));
        HarqThroughput random = new HarqThroughput(format, channel.timing(), randomGains(channel, typeOne));
        double snrDb = followed.snrDbFor(0.9);
        double limit = row.number(tdd && !row.text("tdd_limit").isEmpty() ? "tdd_limit" : "limit");
        Requirements.ofRatio(node, snrDb, followed.at(snrDb) / random.at(snrDb), limit);
    }

    /** Random precoders are always of Type I. Each slot draws i1 once, and i2 as often as a report has a PMI. */
    private List<double[]> randomGains(TestChannel channel, Codebook codebook) {
        List<IndexField> fields = codebook.fields(rank);
        int i2Values = fields.get(fields.size() - 1).values();
        List<Band> bands = row.text("pmi_format").equals("subband")
                ? channel.trial().grid().subbands()
                : List.of(channel.whole());
        List<double[]> gains = new ArrayList<>();
        for (int slot : channel.dataSubframes()) {
            Draws draws = KEY.draws("precoder", 0, slot);
            int first = i2Values * draws.below(codebook.size(rank) / i2Values);
            List<ZMatrixRMaj> drawn = new ArrayList<>();
            while (drawn.size() < bands.size()) {
                drawn.add(codebook.precoder(rank, first + draws.below(i2Values)));
            }
            gains.add(channel.sinr(slot, Csi.perSample(bands, drawn), new CodewordLayers(0, rank), channel.whole(), 1));
        }
        return gains;
    }

    private void ri(TestedNode node) {
        int ports = row.integer("ports");
        double snrDb = row.number("snr_db");
        String free = "feedback.max_rank=" + ports + (ports == 2 ? "; feedback.restriction=" + ALLOWED : "");
        String fixed = fixedRank() + (ports == 2 ? "feedback.restriction=[" + ALLOWED.get(rank - 1) + "]" : "");
        ToDoubleFunction<String> bits = ranks -> {
            TestChannel channel = channel(node, ranks, TestChannel.Shape.PLAIN);
            List<McsTable> byRank = IntStream.rangeClosed(1, ports)
                    .mapToObj(layers -> formats(channel.whole(), layers))
                    .toList();
            return channel.record(node, snrDb)
                    .followedByRank(reported -> byRank.get(reported - 1))
                    .bits();
        };
        Requirements.ofRatio(node, snrDb, bits.applyAsDouble(free) / bits.applyAsDouble(fixed), row.number("limit"));
    }

    private String fixedRank() {
        return "feedback.ranks=[" + rank + "];";
    }

    private McsTable formats(Band band, int layers) {
        return McsTable.nr(tables, band.samples(), layers);
    }

    private TestChannel channel(TestedNode node, String keys, TestChannel.Shape shape) {
        Trial trial = trial(keys);
        NotApplicable.unlessDeclared(Capabilities.of(node.ueDeclaration()), trial.needs());
        Numerology numerology = trial.plan().scenario().deployment().carrier().numerology();
        return new TestChannel(trial, DataTiming.nr(numerology, delayMs()), shape);
    }

    private double delayMs() {
        return row.number(tdd ? "tdd_delay_ms" : "fdd_delay_ms");
    }

    private Trial trial(String keys) {
        return Trial.of("duration=10s; carrier.standard=nr;" + (tdd ? TDD : FDD)
                + "feedback.mode=nr; feedback.codebook=nr-type1; feedback.period=5ms; feedback.cqi_format=wideband;"
                + "feedback.delay=" + delayMs() + "ms; scheduler.mcs_table=" + tables.number() + ";"
                + key("ue.antennas", "antennas") + key("bs.antennas", "ports") + key("bs.array", "array")
                + key("channel.model", "model") + key("channel.correlation", "correlation")
                + key("feedback.pmi_format", "pmi_format") + keys);
    }

    /** An empty cell sets nothing. */
    private String key(String name, String column) {
        return row.text(column).isEmpty() ? "" : name + "=" + row.text(column) + ";";
    }
}
