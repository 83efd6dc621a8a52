package csiloop.lab.study;

import csiloop.lab.output.Columns;
import csiloop.lab.plot.Csv;
import csiloop.lab.plot.Digits;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;

/** The table of paper, reference and measured figures, for people and for programs. */
record ComparisonTable(Findings findings) {
    private static final List<String> HEADER = List.of("Case", "Paper", "Reference", "Measured", "Verdict");

    /** A table for each quantity, lined up so that it also reads well in a terminal. */
    String markdown(String title) {
        StringBuilder text = new StringBuilder("# " + title + "\n");
        findings.comparisons().stream()
                .collect(Collectors.groupingBy(Comparison::quantity, LinkedHashMap::new, Collectors.toList()))
                .forEach((quantity, rows) -> text.append("\n## " + quantity + "\n\n" + linedUp(rows)));
        text.append('\n');
        findings.notes().forEach(note -> text.append(note).append('\n'));
        findings.unmeasured().forEach(key -> text.append("Not measured: " + String.join(", ", key) + ".\n"));
        long agreeing = count(Comparison.Verdict.AGREES);
        return text + "Intervals are 95%. " + agreeing + " of "
                + (agreeing + count(Comparison.Verdict.DIFFERS) + count(Comparison.Verdict.TOO_FEW_SAMPLES))
                + " figures agree with the reference within three combined standard errors (SE).\n";
    }

    String csv() {
        StringBuilder text = new StringBuilder(
                "quantity,case,paper,reference,reference_half_width,measured,half_width,distance_se,verdict,most\n");
        for (Comparison row : findings.comparisons()) {
            Optional<Published.Reference> reference = row.published().reference();
            text.append(Csv.row(List.of(
                    row.quantity(),
                    row.setting(),
                    row.published().paper(),
                    reference.map(r -> r.value().toPlainString()).orElse(""),
                    reference.map(r -> r.halfWidth().toPlainString()).orElse(""),
                    Csv.number(row.measured().value()),
                    Csv.number(row.measured().halfWidth()),
                    Csv.number(row.distance()),
                    row.verdict().label(),
                    findings.most(row.quantity())
                            .map(most -> most.isInfinite() ? "Infinity" : Csv.number(most))
                            .orElse(""))));
        }
        return text.toString();
    }

    private long count(Comparison.Verdict verdict) {
        return findings.comparisons().stream()
                .filter(row -> row.verdict() == verdict)
                .count();
    }

    private String linedUp(List<Comparison> comparisons) {
        List<List<String>> rows = new ArrayList<>(List.of(HEADER, Collections.nCopies(HEADER.size(), "---")));
        comparisons.forEach(row -> rows.add(cells(row)));
        return Columns.padded(rows).stream()
                .map(row -> "| " + String.join(" | ", row) + " |\n")
                .collect(Collectors.joining());
    }

    private List<String> cells(Comparison row) {
        String distance = String.format(Locale.ROOT, " (%+.1f SE)", row.distance());
        return List.of(
                row.setting(),
                row.published().paper(),
                row.published()
                        .reference()
                        .map(r -> r.value().toPlainString()
                                + (r.halfWidth().signum() == 0
                                        ? ""
                                        : " +/- " + r.halfWidth().toPlainString()))
                        .orElse(""),
                findings.most(row.quantity())
                        .flatMap(most -> Digits.cut(
                                row.measured().value(), row.measured().halfWidth(), most))
                        .orElseGet(() -> rounded(row.measured())),
                row.verdict().label() + (row.verdict() == Comparison.Verdict.DIFFERS ? distance : ""));
    }

    /** To the second digit of the interval. */
    static String rounded(Estimate estimate) {
        return Digits.withInterval(estimate.value(), estimate.halfWidth(), "+/-")
                .orElse(Double.isFinite(estimate.value()) ? Csv.number(estimate.value()) : "none");
    }
}
