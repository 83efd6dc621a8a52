package csiloop.lab.study;

import csiloop.lab.plot.Chart;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** What a study has found so far, in the order that it will be shown. */
final class Findings {
    private final Map<List<String>, Published> published;
    private final List<Comparison> comparisons = new ArrayList<>();
    private final Map<String, Chart> charts = new LinkedHashMap<>();
    private final Map<String, Double> ceilings = new HashMap<>();
    private final List<String> notes = new ArrayList<>();

    Findings(Map<List<String>, Published> published) {
        this.published = published;
    }

    /** Adds a row to the table, beside the published figure of the same quantity and case if there is one. */
    void figure(String quantity, String setting, Estimate measured) {
        comparisons.add(new Comparison(
                quantity, setting, published.getOrDefault(List.of(quantity, setting), Published.NOTHING), measured));
    }

    /** Says that these quantities lie from 0 to {@code most}, so that no interval is shown beyond that. */
    void upTo(double most, String... quantities) {
        List.of(quantities).forEach(quantity -> ceilings.put(quantity, most));
    }

    Optional<Double> most(String quantity) {
        return Optional.ofNullable(ceilings.get(quantity));
    }

    /** It becomes the files STUDY-NAME.svg and STUDY-NAME.csv. */
    void chart(String name, Chart chart) {
        charts.put(name, chart);
    }

    /** A sentence under the table, such as the size of the sample. */
    void note(String sentence) {
        notes.add(sentence);
    }

    /** Grouped by quantity, in the order of first mention. */
    List<Comparison> comparisons() {
        List<String> order =
                comparisons.stream().map(Comparison::quantity).distinct().toList();
        return comparisons.stream()
                .sorted(Comparator.comparingInt(row -> order.indexOf(row.quantity())))
                .toList();
    }

    /** The quantity and case of each published figure that has no row, so that none is dropped in silence. */
    List<List<String>> unmeasured() {
        List<List<String>> missing = new ArrayList<>(published.keySet());
        comparisons.forEach(row -> missing.remove(List.of(row.quantity(), row.setting())));
        return missing;
    }

    Map<String, Chart> charts() {
        return charts;
    }

    List<String> notes() {
        return notes;
    }
}
