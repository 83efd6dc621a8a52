package csiloop.lab.study;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/**
 * What others found for one figure.
 *
 * @param paper as the paper gives it, perhaps a range and never with an interval; empty if it has none
 * @param reference that of the independent model
 */
record Published(String paper, Optional<Reference> reference) {
    static final Published NOTHING = new Published("", Optional.empty());

    /** A figure with as many decimals as were printed, and the half-width of its 95% interval. */
    record Reference(BigDecimal value, BigDecimal halfWidth) {
        /** Includes the rounding of the printed value, which is uniform over its last digit. */
        double standardError() {
            return StrictMath.hypot(halfWidth.doubleValue() / 1.96, value.ulp().doubleValue() / Math.sqrt(12));
        }
    }

    /**
     * A study's data file, by quantity and case. After its {@code #} lines, which name the sources, and its header, each
     * line is {@code quantity,case,paper,reference,half_width}. The last three may be empty, and none holds a comma.
     */
    static Map<List<String>, Published> bundled(String study) {
        String resource = "/csiloop/studies/" + study + ".csv";
        try (InputStream in = Objects.requireNonNull(Published.class.getResourceAsStream(resource), resource)) {
            return parse(new String(in.readAllBytes(), StandardCharsets.UTF_8));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static Map<List<String>, Published> parse(String csv) {
        Map<List<String>, Published> figures = new LinkedHashMap<>();
        for (String line :
                csv.lines().filter(text -> !text.startsWith("#")).skip(1).toList()) {
            List<String> cells = List.of(line.split(",", -1));
            if (cells.size() != 5 || figures.containsKey(cells.subList(0, 2))) {
                throw new IllegalArgumentException("a published figure is repeated, or has not five cells: " + line);
            }
            Optional<Reference> reference = cells.get(3).isEmpty()
                    ? Optional.empty()
                    : Optional.of(new Reference(new BigDecimal(cells.get(3)), new BigDecimal(cells.get(4))));
            figures.put(cells.subList(0, 2), new Published(cells.get(2), reference));
        }
        return figures;
    }
}
