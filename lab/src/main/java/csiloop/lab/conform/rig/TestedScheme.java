package csiloop.lab.conform.rig;

import csiloop.wire.Capabilities;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A codebook with a report mode, for which each role has a known-answer case.
 *
 * @param keys as {@link Trial#of} takes them
 */
public record TestedScheme(String name, String clause, String keys) {
    /** The plainest first. */
    public static final List<TestedScheme> ALL = all();

    private static final String FORMAT = "Feedback: modes subband and wideband";
    private static final String NR_WIDEBAND = "feedback.pmi_format=wideband; feedback.cqi_format=wideband";

    /** The keys of a scheme on so many ports. */
    public static String keys(String mode, String codebook, int ports) {
        return "feedback.mode=" + mode + "; feedback.codebook=" + codebook + "; bs.antennas=" + ports + ";";
    }

    public static String lte(String mode, int ports) {
        return keys(mode, "lte-" + ports + "tx", ports);
    }

    /** Mode {@code nr} in subbands of 4 PRBs: in FDD on 25 PRBs at 15 kHz, or in TDD (DDDSU) on 24 PRBs at 30 kHz. */
    public static String nr(boolean tdd, int ports) {
        return "carrier.standard=nr; carrier.subband_size=4; "
                + (tdd
                        ? "carrier.bandwidth=10MHz; carrier.subcarrier_spacing=30kHz; carrier.tdd=DDDSU; "
                        : "carrier.bandwidth=5MHz; carrier.subcarrier_spacing=15kHz; ")
                + keys("nr", "nr-type1", ports);
    }

    /** One of the Type II codebooks in FDD, on 13 subbands of 4 PRBs. From 16 ports on, the panel has two rows. */
    public static String typeTwo(String codebook, int ports) {
        return nr(false, ports) + "carrier.bandwidth=10MHz; feedback.codebook=" + codebook + "; feedback.n2="
                + (ports < 16 ? 1 : 2) + ";";
    }

    /** The keys of the plainest scheme that a node declares, for the cases to which any scheme will do. */
    public static String plainest(Capabilities declared) {
        return ALL.stream()
                .map(TestedScheme::keys)
                .filter(keys -> declared.lacking(Trial.of(keys).needs()).isEmpty())
                .findFirst()
                .orElseThrow(
                        () -> new NotApplicable("the node declares no codebook and report mode that the tester has"));
    }

    /** Whether its reports name precoders by index. */
    public boolean hasPmi() {
        return !name.matches(".*(ideal|-0\\.).*");
    }

    private static List<TestedScheme> all() {
        List<TestedScheme> all = new ArrayList<>();
        for (int ports : List.of(2, 4, 8)) {
            all.add(own("wideband", "lte-" + ports + "tx", ports, ""));
            all.add(own("subband", "lte-" + ports + "tx", ports, ""));
        }
        for (int ports : List.of(2, 4, 8)) {
            Stream.of("1-2", "3-0", "3-1", "3-2").forEach(mode -> all.add(standard("pusch-" + mode, ports, "", "")));
            Stream.of("1-0", "1-1", "2-0", "2-1")
                    .forEach(mode ->
                            all.add(standard("pucch-" + mode, ports, "", "duration=400ms; feedback.period=2ms")));
        }
        all.add(standard("pucch-1-1", 8, ".submode-2", "duration=400ms; feedback.submode=2"));
        all.add(standard("pusch-3-1", 4, ".rank-4", "ue.antennas=4; feedback.max_rank=4"));
        all.add(standard("pusch-1-2", 8, ".rank-8", "ue.antennas=8; feedback.max_rank=8; carrier.bandwidth=3MHz"));
        all.add(standard(
                "pucch-2-1", 8, ".rank-4", "duration=600ms; feedback.period=2ms; ue.antennas=4; feedback.max_rank=4"));
        for (int ports : List.of(2, 4, 8)) {
            all.add(new TestedScheme(
                    "nr-wideband." + ports + "tx", "TS 38.212 6.3.1.1.2", keys("nr-wideband", "nr-type1", ports)));
        }
        all.add(own("subband", "nr-type1", 8, "ue.antennas=4; feedback.max_rank=4"));
        all.add(own("subband", "uca", 8, ""));
        all.add(own("subband", "uca-two-stage", 8, ""));
        all.add(own("subband", "dft-2tx-3bit", 2, ""));
        Stream.of("dft-4tx-4bit", "dft-4tx-5bit", "chordal-4x2-7bit", "svd-4x2-7bit", "ideal")
                .forEach(codebook -> all.add(own("subband", codebook, 4, "")));
        IntStream.rangeClosed(3, 6).forEach(bits -> all.add(own("subband", "householder-" + bits + "bit", 4, "")));
        for (String mode : List.of("differential", "interpolated")) {
            all.add(new TestedScheme(mode, "Feedback across frequency: " + mode, keys(mode, "chordal-4x2-7bit", 4)));
        }
        for (boolean tdd : List.of(false, true)) {
            for (int ports : List.of(2, 4, 8)) {
                all.add(onNr(tdd, "wideband", ports, NR_WIDEBAND));
                all.add(onNr(tdd, "subband", ports, ""));
            }
        }
        all.add(onNr(false, "mode-2", 8, "feedback.codebook_mode=2"));
        all.add(onNr(false, "rank-8", 8, "ue.antennas=8; feedback.max_rank=8"));
        all.add(onNr(true, "rank-4", 16, "ue.antennas=4; feedback.max_rank=4; feedback.search=full; duration=40ms"));
        all.add(onNr(true, "subband", 32, "feedback.n2=2; feedback.search=full; duration=40ms"));
        return List.copyOf(all);
    }

    private static TestedScheme onNr(boolean tdd, String variant, int ports, String more) {
        return new TestedScheme(
                (tdd ? "nr-tdd." : "nr-fdd.") + ports + "tx." + variant,
                "TS 38.214 5.2.2.2.1, TS 38.212 6.3.1.1.2",
                nr(tdd, ports) + more);
    }

    private static TestedScheme own(String mode, String codebook, int ports, String more) {
        return new TestedScheme(mode + "." + codebook, FORMAT, keys(mode, codebook, ports) + more);
    }

    private static TestedScheme standard(String mode, int ports, String variant, String more) {
        String clause =
                mode.startsWith("pusch") ? "TS 36.213 7.2.1, TS 36.212 5.2.2.6" : "TS 36.213 7.2.2, TS 36.212 5.2.3.3";
        return new TestedScheme(mode + "." + ports + "tx" + variant, clause, lte(mode, ports) + more);
    }
}
