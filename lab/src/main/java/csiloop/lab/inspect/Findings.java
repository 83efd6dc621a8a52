package csiloop.lab.inspect;

import csiloop.lab.html.Page;
import csiloop.lab.output.Columns;
import csiloop.lab.payload.Setups;
import csiloop.lab.plot.Axis;
import csiloop.lab.plot.Chart;
import csiloop.lab.plot.Curve;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.apache.commons.lang3.StringUtils;

/** What an inspection found, in bounded memory: counts, the first examples of each fault, and thinned traces. */
public final class Findings {
    private static final int MAX_EXAMPLES = 5;
    private static final int MAX_UNREAD = 20;
    private static final int MAX_PLOTTED_UES = 6;
    private static final String MISSING = "missing reports";

    /** Each value that is plotted, and its title. */
    private static final List<List<String>> PLOTS = List.of(
            List.of("cqi", "CQI"),
            List.of("rank", "Rank"),
            List.of("cri", "CSI-RS resource, cri"),
            List.of("i11", "Beam in the first dimension, i11"),
            List.of("i12", "Beam in the second dimension, or Type II's set of beams, i12"),
            List.of("i1", "Group of beams, i1"),
            List.of("x1", "Beam, X1"),
            List.of("pmi", "Precoder, pmi"),
            List.of("i2", "Co-phase, or the precoder of two ports, i2"),
            List.of("x2", "Co-phase, X2"));

    final Setups setups;
    private final Map<Flag, Long> counts = new EnumMap<>(Flag.class);
    private final Map<String, List<List<String>>> examples = new LinkedHashMap<>();
    private final Map<String, Long> differing = new TreeMap<>();
    private final Map<String, Long> swaps = new TreeMap<>();
    private final Map<String, Map<String, Trace>> traces = new LinkedHashMap<>();
    private final List<List<String>> unread = new ArrayList<>();
    private final List<String> notes = new ArrayList<>();
    private Optional<String> whyNoMissing = Optional.empty();
    private long reports;
    private long compared;
    private long disagreeing;
    private long missing;
    private long unreadLines;
    private boolean timed;
    private boolean moreUes;

    public Findings(Setups setups) {
        this.setups = setups;
        setups.usable().stream()
                .flatMap(setup -> setup.notes().stream())
                .distinct()
                .forEach(notes::add);
    }

    void note(String words) {
        notes.add(words);
    }

    void cannotCountMissing(String why) {
        whyNoMissing = Optional.of(why);
    }

    void notUnderstood(long line, String text, String why) {
        if (unreadLines++ < MAX_UNREAD) {
            unread.add(List.of(
                    Long.toString(line), StringUtils.abbreviate(why, 160), StringUtils.abbreviate(text.strip(), 200)));
        }
    }

    void compared(Set<String> differences, Set<String> explanations) {
        compared++;
        disagreeing += differences.isEmpty() ? 0 : 1;
        differences.forEach(name -> differing.merge(name, 1L, Long::sum));
        explanations.forEach(pair -> swaps.merge(pair, 1L, Long::sum));
    }

    void add(Entry entry) {
        timed = reports++ == 0 ? Double.isFinite(entry.seconds) : timed;
        missing += entry.missingBefore;
        if (entry.missingBefore > 0) {
            example(MISSING, entry, entry.missingBefore + " before this one");
        }
        entry.flags.forEach((flag, detail) -> {
            counts.merge(flag, 1L, Long::sum);
            example(flag.words, entry, detail);
        });
        if (traces.size() == MAX_PLOTTED_UES && !traces.containsKey(entry.logged.ue())) {
            moreUes = true;
            return;
        }
        Map<String, Trace> own = traces.computeIfAbsent(entry.logged.ue(), unused -> new HashMap<>());
        for (List<String> plot : PLOTS) {
            entry.value(plot.get(0))
                    .ifPresent(value -> own.computeIfAbsent(plot.get(0), unused -> new Trace())
                            .add(timed ? entry.seconds : entry.logged.line(), value));
        }
    }

    private void example(String fault, Entry entry, String detail) {
        List<List<String>> first = examples.computeIfAbsent(fault, unused -> new ArrayList<>());
        if (first.size() < MAX_EXAMPLES) {
            first.add(List.of(Long.toString(entry.logged.line()), entry.logged.ue(), detail));
        }
    }

    private List<List<String>> totals() {
        List<List<String>> rows = new ArrayList<>();
        rows.add(List.of("reports", Long.toString(reports)));
        rows.add(List.of("with both bits and printed values", Long.toString(compared)));
        rows.add(List.of(
                MISSING, whyNoMissing.map(why -> "not counted, since " + why).orElse(Long.toString(missing))));
        for (Flag flag : Flag.values()) {
            if (flag.compareTo(Flag.DISAGREES) <= 0 || counts.containsKey(flag)) {
                rows.add(List.of(flag.words, counts.getOrDefault(flag, 0L).toString()));
            }
        }
        rows.add(List.of("lines that were not understood", Long.toString(unreadLines)));
        return rows;
    }

    /** A swap is named only if it explains most of the disagreements, and more than one odd value, since a few match by chance. */
    private List<String> diagnosis() {
        List<String> lines = new ArrayList<>();
        if (counts.containsKey(Flag.OFF_SCHEDULE)) {
            lines.add("A UE that reports at other instants has a configuration of its own, so those reports are not"
                    + " decoded, and none is counted as missing. Choose one UE with --ue, and give its message.");
        }
        if (disagreeing > 0) {
            lines.add("The fields that disagree: "
                    + differing.entrySet().stream()
                            .map(each -> each.getKey() + " in " + each.getValue())
                            .collect(Collectors.joining(", "))
                    + ".");
        }
        long most = swaps.values().stream().mapToLong(Long::longValue).max().orElse(0);
        swaps.forEach((pair, count) -> {
            if (count == most && 2 * count > disagreeing && (count > 2 || differing.size() > 1)) {
                lines.add("A swap of " + pair + " explains " + count + " of the " + disagreeing + " disagreements.");
            }
        });
        return lines;
    }

    List<String> unread() {
        List<String> lines = new ArrayList<>();
        if (unreadLines > 0) {
            lines.add("Lines that look like reports and were not understood: " + unreadLines
                    + (unreadLines > unread.size() ? ". The first are:" : ""));
            unread.forEach(row -> lines.add("  line " + row.get(0) + " (" + row.get(1) + "): " + row.get(2)));
        }
        return lines.stream().map(Findings::printable).toList();
    }

    static String printable(String line) {
        return line.replaceAll("\\p{Cc}", " ");
    }

    /** For the terminal. */
    public List<String> lines() {
        List<String> lines = new ArrayList<>(setups.describe());
        lines.add("");
        lines.addAll(Columns.lines(totals()));
        lines.add("");
        lines.addAll(diagnosis());
        lines.addAll(notes);
        lines.addAll(unread());
        return lines.stream().map(Findings::printable).toList();
    }

    /** {@code command} is the one that was run. */
    public Page page(String title, String command) {
        Page page = new Page(title);
        page.paragraph("The command was: " + command);
        page.paragraph("The log has " + reports + " reports. "
                + (compared == 0
                        ? "None has both bits and printed values, so these could not be compared."
                        : "Of the " + compared + " with both bits and printed values, "
                                + counts.getOrDefault(Flag.DISAGREES, 0L) + " disagree."));
        setups.describe().forEach(line -> page.paragraph(StringUtils.capitalize(line)));
        diagnosis().forEach(page::warning);
        page.table(List.of("Found", "Count"), totals());
        notes.forEach(page::paragraph);
        page.heading("Over time");
        page.paragraph("The values are those of the bits, or the printed ones where the log has no bits."
                + (moreUes ? " Only the first " + MAX_PLOTTED_UES + " UEs are drawn; reports.csv has all." : ""));
        PLOTS.forEach(plot -> plot(page, plot.get(0), plot.get(1)));
        examples.forEach((fault, rows) -> {
            page.heading(
                    StringUtils.capitalize(fault) + (rows.size() == MAX_EXAMPLES ? ": the first " + MAX_EXAMPLES : ""));
            page.table(List.of("Line", "UE", "Detail"), rows);
        });
        if (unreadLines > 0) {
            page.heading("Lines that were not understood"
                    + (unreadLines > unread.size() ? ": the first " + MAX_UNREAD : ""));
            page.table(List.of("Line", "Why", "Text"), unread);
        }
        return page;
    }

    private void plot(Page page, String name, String title) {
        List<Curve> curves = new ArrayList<>();
        long stride = 1;
        for (Map.Entry<String, Map<String, Trace>> ue : traces.entrySet()) {
            Trace trace = ue.getValue().get(name);
            if (trace != null) {
                curves.add(trace.curve("UE " + ue.getKey()));
                stride = Math.max(stride, trace.stride());
            }
        }
        if (curves.stream()
                .flatMap(curve -> curve.points().stream())
                .anyMatch(point -> !name.equals("cri") || point.y() > 0)) {
            page.plot(
                    new Chart(
                            title,
                            Axis.linear(timed ? "Time from the first report (s)" : "Line of the log"),
                            Axis.fromZero(name),
                            curves),
                    stride == 1 ? "Every report." : "One report in up to " + stride + "; reports.csv has all.");
        }
    }
}
