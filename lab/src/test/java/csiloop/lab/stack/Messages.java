package csiloop.lab.stack;

import com.fasterxml.jackson.databind.JsonNode;
import java.math.BigInteger;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.lang3.StringUtils;

/** Made-up RRC messages, in the form that tshark prints. */
public final class Messages {
    /** Periodic every 20 slots at offset 4, with 4 ports, ranks 1 to 4 and CQI table 2. */
    public static final Path EXAMPLE = Path.of("../examples/real-stacks/rrc.txt");

    /** Type I, Type II and enhanced Type II on 32 ports, as tshark 4.0.17 printed them from the pcap beside it. */
    public static final Path PORTS_32 = Path.of("src/test/resources/csiloop/lab/stack/32-ports.txt");

    private static final Map<Integer, String> WORDS =
            Map.of(1, "one", 2, "two", 3, "three", 4, "four", 6, "six", 8, "eight", 12, "twelve", 16, "sixteen");

    private Messages() {}

    /** With so many ones at its end, less the bits that are cleared. */
    static String bits(int length, int... cleared) {
        BigInteger value = BigInteger.ONE.shiftLeft(length).subtract(BigInteger.ONE);
        for (int bit : cleared) {
            value = value.clearBit(bit);
        }
        int digits = (length + 7) / 8 * 2;
        return StringUtils.leftPad(value.shiftLeft(4 * digits - length).toString(16), digits, '0') + " [bit length "
                + length + "]";
    }

    private static String ranks(JsonNode c, int length) {
        List<Integer> allowed = new ArrayList<>();
        c.required("allowed_ranks").forEach(rank -> allowed.add(rank.asInt() - 1));
        return bits(
                length,
                IntStream.range(0, length).filter(bit -> !allowed.contains(bit)).toArray());
    }

    /** The message for a case of the vector files. */
    static String nr(JsonNode c, String type) {
        int n1 = c.path("n1").asInt(1);
        int n2 = c.path("n2").asInt(1);
        String panel = WORDS.get(n1) + "-" + WORDS.get(n2);
        String caps = ": " + panel + " (0)\n " + panel + ": " + bits(8 * n1 * n2 + (n2 > 1 ? 11 : 0)) + "\n";
        String codebook = c.has("param_combination")
                ? "subType: typeII-r16 (0)\nn1-n2-codebookSubsetRestriction-r16" + caps + "typeII-RI-Restriction-r16: "
                        + ranks(c, 4) + "\nnumberOfPMI-SubbandsPerCQI-Subband-r16: " + c.get("r")
                        + "\nparamCombination-r16: " + c.get("param_combination")
                : c.has("beams")
                        ? "subType: typeII (0)\nn1-n2-codebookSubsetRestriction" + caps + "typeII-RI-Restriction: "
                                + ranks(c, 2)
                                + "\nphaseAlphabetSize: n" + c.get("phase_alphabet")
                                + " (0)\n..1. .... subbandAmplitude: "
                                + (c.get("subband_amplitude").asBoolean() ? "True" : "False") + "\nnumberOfBeams: "
                                + WORDS.get(c.get("beams").asInt()) + " (0)"
                        : "subType: typeI-SinglePanel (0)\nnrOfAntennaPorts: "
                                + (n1 == 1
                                        ? "two (0)\ntwoTX-CodebookSubsetRestriction: " + bits(6)
                                        : "moreThanTwo (1)\nn1-n2: " + panel + "-TypeI-SinglePanel-Restriction (0)\n "
                                                + panel + "-TypeI-SinglePanel-Restriction: "
                                                + bits(4 * n1 * (n2 > 1 ? 4 * n2 : 1)))
                                + "\ntypeI-SinglePanel-ri-Restriction: " + ranks(c, 8) + "\ncodebookMode: "
                                + c.path("codebook_mode").asInt(1);
        int resources = c.path("csi_rs_resources").asInt(1);
        // The subbands at the edges are left out, so that the bandwidth part does not matter.
        int subbands = c.path("subbands").asInt(1);
        String band = subbands <= 17 ? bits(subbands + 2, 0, subbands + 1) : bits(subbands);
        StringBuilder text = new StringBuilder("csi-MeasConfig: setup (1)\n");
        IntStream.range(0, resources)
                .forEach(id -> text.append(
                        " NZP-CSI-RS-Resource\n  nzp-CSI-RS-ResourceId: %d\n  nrofPorts: p%d (0)\n  nrofRBs: 52\n"
                                .formatted(id, 2 * n1 * n2)));
        text.append(" NZP-CSI-RS-ResourceSet\n  nzp-CSI-ResourceSetId: 3\n  nzp-CSI-RS-Resources: " + resources
                + " items\n");
        IntStream.range(0, resources).forEach(id -> text.append("   NZP-CSI-RS-ResourceId: " + id + "\n"));
        return text
                + """
                 CSI-ResourceConfig
                  csi-ResourceConfigId: 1
                  nzp-CSI-RS-ResourceSetList: 1 item
                   NZP-CSI-RS-ResourceSetId: 3
                  bwp-Id: 0
                 CSI-ReportConfig
                  reportConfigId: 7
                  resourcesForChannelMeasurement: 1
                  reportConfigType: %s (0)
                  reportQuantity: cri-RI-%sPMI-CQI (1)
                  reportFreqConfiguration
                   cqi-FormatIndicator: %sCQI (0)
                   pmi-FormatIndicator: %sPMI (0)
                   csi-ReportingBand: subbands (0)
                    subbands: %s
                  codebookConfig
                %s  cqi-Table: table1 (0)
                  subbandSize: value1 (0)
                """.formatted(
                                type,
                                c.path("with_li").asBoolean() ? "LI-" : "",
                                c.path("cqi_format").asText("wideband"),
                                c.path("pmi_format").asText("wideband"),
                                band,
                                codebook.indent(3));
    }

    /** CQIs every 20 subframes from 3, and an RI in place of every second one. */
    public static String lte(String transmissionMode, String restriction, String aperiodic) {
        return """
                physicalConfigDedicated
                    cqi-ReportConfig
                        cqi-ReportModeAperiodic: %s (3)
                        cqi-ReportPeriodic: setup (1)
                            setup
                                cqi-pmi-ConfigIndex: 20
                                cqi-FormatIndicatorPeriodic: widebandCQI (0)
                                    widebandCQI: NULL
                                ri-ConfigIndex: 161
                                .0.. .... simultaneousAckNackAndCQI: False
                    antennaInfo: explicitValue (0)
                        explicitValue
                            transmissionMode: %s (2)
                            %s
                            ue-TransmitAntennaSelection: release (0)
                """.formatted(aperiodic, transmissionMode, restriction);
    }
}
