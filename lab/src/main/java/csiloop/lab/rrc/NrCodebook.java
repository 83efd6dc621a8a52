package csiloop.lab.rrc;

import csiloop.codebook.Codebook;
import csiloop.codebook.Codebooks;
import csiloop.codebook.NrPanel;
import csiloop.codebook.PrecoderSet;
import csiloop.lab.payload.Mask;
import csiloop.math.Logs;
import csiloop.report.type2.TypeTwoKind;
import csiloop.settings.Settings;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * A report's codebookConfig.
 *
 * @param name as in a scenario
 * @param keys the codebook's own scenario keys
 * @param unchecked why the subset restriction is not applied, if there is one that is not
 */
record NrCodebook(
        String name,
        NrPanel panel,
        Map<String, Integer> keys,
        PrecoderSet precoders,
        List<Integer> ranks,
        Optional<Mask> mask,
        Optional<String> unchecked) {
    static final String TYPE_ONE = "nr-type1";
    private static final List<String> NUMBERS = List.of(
            "", "one", "two", "three", "four", "", "six", "", "eight", "", "", "", "twelve", "", "", "", "sixteen");

    static NrCodebook of(Node report, int ports) {
        Node config = report.find("codebookConfig-r16", "codebookConfig")
                .orElseThrow(() -> report.refuse("has " + ports + " ports and no codebookConfig"));
        Node type = config.get("subType");
        NrCodebook codebook = switch (type.oneOf("typeI-SinglePanel", "typeII", "typeII-r16")) {
            case 0 -> typeOne(config);
            case 1 ->
                typeTwo(
                        TypeTwoKind.PLAIN,
                        config.get("n1-n2-codebookSubsetRestriction"),
                        config.get("typeII-RI-Restriction"),
                        Map.of(
                                "beams",
                                2 + config.get("numberOfBeams").oneOf("two", "three", "four"),
                                "phase_alphabet",
                                4 << config.get("phaseAlphabetSize").oneOf("n4", "n8"),
                                "subband_amplitude",
                                config.get("subbandAmplitude").oneOf("False", "True")));
            default ->
                typeTwo(
                        TypeTwoKind.ENHANCED,
                        config.get("n1-n2-codebookSubsetRestriction-r16"),
                        config.get("typeII-RI-Restriction-r16"),
                        Map.of(
                                "param_combination",
                                        config.get("paramCombination-r16").integer(1, 8),
                                "pmi_per_subband",
                                        config.get("numberOfPMI-SubbandsPerCQI-Subband-r16")
                                                .integer(1, 2)));
        };
        if (codebook.panel.ports() != ports) {
            throw config.refuse("is for " + codebook.panel.ports() + " ports, but the CSI-RS has " + ports);
        }
        return codebook;
    }

    /** Each as KEY=VALUE. */
    static List<String> assignments(Map<String, Integer> keys) {
        return new TreeMap<>(keys)
                .entrySet().stream()
                        .map(key -> key.getKey() + "="
                                + (key.getKey().equals("subband_amplitude")
                                        ? Boolean.toString(key.getValue() == 1)
                                        : key.getValue().toString()))
                        .toList();
    }

    private static NrCodebook typeOne(Node config) {
        boolean twoPorts = config.get("nrOfAntennaPorts").oneOf("two", "moreThanTwo") == 0;
        Node beams = twoPorts
                ? config.get("twoTX-CodebookSubsetRestriction")
                : config.get(config.get("n1-n2").word());
        NrPanel panel = twoPorts ? new NrPanel(1, 1) : panel(beams);
        int mode = config.get("codebookMode").integer(1, 2);
        Map<String, Integer> keys = twoPorts || mode == 1 ? Map.of() : Map.of("codebook_mode", mode);
        Codebook codebook = (Codebook) precoders(TYPE_ONE, panel, keys);
        Optional<Node.BitString> allowed = beams.longBits();
        if (allowed.isPresent() && allowed.get().length() != (twoPorts ? 6 : panel.beams1() * panel.beams2())) {
            throw beams.refuse("has the wrong length");
        }
        Mask mask = allowed.map(bits -> new Mask(
                        codebook,
                        (rank, index) -> twoPorts
                                ? bits.get(4 * (rank - 1) + index)
                                : panel.restrictionBits(mode, rank, index).allMatch(bits::get)))
                .orElse(Mask.all(codebook));
        return new NrCodebook(
                TYPE_ONE,
                panel,
                keys,
                codebook,
                ranks(config.get("typeI-SinglePanel-ri-Restriction"), codebook),
                Optional.of(mask),
                allowed.isPresent() ? Optional.empty() : Optional.of("tshark has shortened " + beams.name));
    }

    /** The last 8 N1 N2 bits of the restriction cap the amplitudes of four groups of beams, and cap nothing if all are 1. */
    private static NrCodebook typeTwo(String name, Node choice, Node ranks, Map<String, Integer> keys) {
        Node caps = choice.get(choice.word());
        NrPanel panel = panel(caps);
        PrecoderSet precoders = precoders(name, panel, keys);
        boolean free = caps.longBits()
                .filter(bits -> IntStream.range(0, 4 * panel.ports()).allMatch(bits::get))
                .isPresent();
        return new NrCodebook(
                name,
                panel,
                keys,
                precoders,
                ranks(ranks, precoders),
                Optional.empty(),
                free ? Optional.empty() : Optional.of("csiloop does not have the amplitude limits of " + choice.name));
    }

    private static NrPanel panel(Node choice) {
        String[] words = (choice.name + "-").split("-", -1);
        NrPanel panel = new NrPanel(NUMBERS.indexOf(words[0]), NUMBERS.indexOf(words[1]));
        if (panel.n1() < 2 || panel.n2() < 1) {
            throw choice.refuse("is not a panel that csiloop has");
        }
        return panel;
    }

    private static PrecoderSet precoders(String name, NrPanel panel, Map<String, Integer> keys) {
        List<String> shape = panel.ports() == 2 ? List.of() : List.of("n1=" + panel.n1(), "n2=" + panel.n2());
        return Codebooks.named(
                name,
                OptionalInt.of(panel.ports()),
                Settings.empty().with(shape).with(assignments(keys)));
    }

    /** The RI's width follows from the ranks that the mask allows, up to what the ports need (TS 38.212, table 6.3.1.1.2-3). */
    private static List<Integer> ranks(Node restriction, PrecoderSet precoders) {
        Node.BitString bits = restriction.bits();
        List<Integer> ranks =
                precoders.ranks().stream().filter(rank -> bits.get(rank - 1)).toList();
        int told = bits.bits().bitCount();
        if (ranks.isEmpty()
                || Logs.bitsFor(ranks.size())
                        != Logs.bitsFor(precoders instanceof Codebook ? Math.min(told, precoders.ports()) : told)) {
            throw restriction.refuse("allows no rank, or ranks that the codebook does not have");
        }
        return ranks;
    }
}
