package csiloop.lab.rrc;

import csiloop.settings.InputException;
import csiloop.settings.Settings;
import csiloop.settings.TextFiles;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;

/** Finds the CSI configuration in tshark's text, or in a capture that the user's tshark then prints. */
public final class RrcFile {
    private static final int MAX_BYTES = 64 << 20;
    private static final int MAX_LISTED = 20;
    private static final Set<String> CAPTURE_MAGIC = Set.of("a1b2c3d4", "d4c3b2a1", "a1b23c4d", "4d3cb2a1", "0a0d0d0a");
    private static final String FILTER =
            "nr-rrc.csi_MeasConfig || lte-rrc.cqi_ReportConfig_element || lte-rrc.cqi_ReportConfig_r10_element"
                    + " || lte-rrc.cqi_ReportConfigSCell_r10_element";

    private RrcFile() {}

    /** {@code number} chooses among several, from 1. */
    public static CsiConfig read(Path file, OptionalInt number, CellFacts facts) {
        boolean isCapture = !Settings.isStream(file)
                && CAPTURE_MAGIC.contains(HexFormat.of().formatHex(TextFiles.bytes(file, 4)));
        String text = isCapture ? printed(file) : TextFiles.read(file, MAX_BYTES);
        try {
            return parse(text, number, facts);
        } catch (InputException e) {
            throw new InputException(file + ": " + e.getMessage(), e);
        }
    }

    public static CsiConfig parse(String text, OptionalInt number, CellFacts facts) {
        Map<String, Node> distinct = new LinkedHashMap<>();
        for (Node frame : Node.parse(text)) {
            scopes(frame).forEach(scope -> distinct.putIfAbsent(scope.content() + cellContent(scope), scope));
        }
        List<Node> found = List.copyOf(distinct.values());
        if (found.isEmpty()) {
            throw new InputException(
                    text.contains("\"csi-MeasConfig\"") || text.contains("-rrc.cqi_") || text.contains("-rrc.csi_")
                            ? "this is JSON, XML or srsRAN's own dump, which csiloop does not read; give the text of tshark -V, or the pcap"
                            : "there is no CSI configuration: neither NR's csi-MeasConfig nor LTE's cqi-ReportConfig, as tshark -V prints them");
        }
        if (number.isEmpty() ? found.size() > 1 : number.getAsInt() < 1 || number.getAsInt() > found.size()) {
            throw new InputException("there "
                    + (found.size() == 1
                            ? "is 1 CSI configuration"
                            : "are " + found.size() + " different CSI configurations")
                    + "; choose with --config N:"
                    + IntStream.range(0, Math.min(MAX_LISTED, found.size()))
                            .mapToObj(i -> "\n  " + (i + 1) + ": " + (isLte(found.get(i)) ? "LTE" : "NR")
                                    + ", from line " + found.get(i).line + describeCarrier(found.get(i)))
                            .collect(Collectors.joining()));
        }
        Node scope = found.get(number.orElse(1) - 1);
        return isLte(scope) ? new LteConfig(scope, facts) : new NrConfig(scope, facts);
    }

    /** What else is read of the cell, since equal reports on different carriers are different configurations. */
    private static String cellContent(Node scope) {
        return cellFields(scope).stream()
                .map(node -> "\n" + node.name + ":" + node.word() + "\n" + node.content())
                .collect(Collectors.joining());
    }

    private static List<Node> cellFields(Node scope) {
        return isLte(scope) ? LteConfig.cellFields(scope) : NrCarrier.cellFields(scope);
    }

    private static String describeCarrier(Node scope) {
        return Stream.of("absoluteFrequencySSB", "subcarrierSpacing", "dl-Bandwidth")
                .flatMap(name -> cellFields(scope).stream()
                        .filter(node -> node.name.equals(name))
                        .limit(1))
                .map(node -> ", " + node.name + " " + StringUtils.abbreviate(node.word(), 20))
                .collect(Collectors.joining());
    }

    private static boolean isLte(Node scope) {
        return scope.find(LteConfig.NAMES.toArray(String[]::new)).isPresent();
    }

    /** The lines that each hold one cell's configuration. In a text that was cut below such a line, the frame stands in. */
    private static List<Node> scopes(Node frame) {
        List<Node> scopes = new ArrayList<>();
        for (Node node : frame.below()) {
            if (node.name.equals("csi-MeasConfig") && !node.word().equals("release")) {
                scopes.add(node);
            } else if (LteConfig.NAMES.contains(node.name)) {
                scopes.add(node.ancestors()
                        .filter(above -> above.name.startsWith("physicalConfigDedicated") || above.equals(frame))
                        .findFirst()
                        .orElseThrow());
            } else if (node.name.equals("CSI-ReportConfig")
                    && node.ancestors().noneMatch(above -> above.name.equals("csi-MeasConfig"))) {
                scopes.add(frame);
            }
        }
        return scopes.stream().distinct().toList();
    }

    private static String printed(Path capture) {
        try {
            Path errors = Files.createTempFile("csiloop-tshark", ".txt");
            try {
                return printed(capture, errors);
            } finally {
                Files.delete(errors);
            }
        } catch (IOException e) {
            throw new InputException(
                    capture + " is a capture, which needs tshark on the path: " + InputException.reason(e)
                            + ". Install it, or give the text that Wireshark prints",
                    e);
        }
    }

    private static String printed(Path capture, Path errors) throws IOException {
        Process tshark = new ProcessBuilder(
                        "tshark", "-n", "-r", capture.toAbsolutePath().toString(), "-Y", FILTER, "-V")
                .redirectError(errors.toFile())
                .start();
        try (InputStream out = tshark.getInputStream()) {
            byte[] text = out.readNBytes(MAX_BYTES + 1);
            if (text.length > MAX_BYTES) {
                throw new InputException(capture + " has more than " + MAX_BYTES
                        + " bytes of RRC text; cut it down with editcap or tshark -Y");
            }
            if (tshark.onExit().join().exitValue() != 0) {
                throw new InputException("tshark cannot read " + capture + ": "
                        + TextFiles.decode(TextFiles.bytes(errors, 2000)).strip());
            }
            return TextFiles.decode(text);
        } finally {
            tshark.destroy();
        }
    }
}
