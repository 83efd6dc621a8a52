package csiloop.lab.html;

import csiloop.lab.plot.Digits;
import csiloop.lab.plot.Plot;
import csiloop.settings.TextFiles;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.stream.Collectors;

/** A study's table and plots, from the files NAME.csv, NAME.md and NAME-PLOT.svg. */
record StudyReport(Path folder, String name) {
    private static final String FIRST_WORDS = "# csiloop study ";
    private static final int MAX_BYTES = 16 << 20;

    /** Several studies may share a folder. */
    static List<StudyReport> findAll(Path folder, List<String> files) {
        return files.stream()
                .filter(file -> file.endsWith(".md") && files.contains(file.replaceFirst("md$", "csv")))
                .filter(file -> folder.resolve(file).toFile().length() >= FIRST_WORDS.length())
                .filter(file -> TextFiles.read(folder.resolve(file), MAX_BYTES).startsWith(FIRST_WORDS))
                .map(file -> new StudyReport(folder, file.replaceFirst("\\.md$", "")))
                .toList();
    }

    void addTo(Page page, List<String> files) {
        page.heading("Study " + name);
        List<String> lines = read(name + ".md").lines().toList();
        page.paragraph("The command was: " + lines.get(0).substring(2));
        lines.stream()
                .filter(line -> !line.isBlank() && !line.startsWith("#") && !line.startsWith("|"))
                .forEach(page::paragraph);
        page.paragraph(
                "Paper is the published figure, and Reference is what an independent model gives. The verdict compares the"
                        + " measured figure with the reference.");
        for (String file : files) {
            if (file.startsWith(name + "-") && file.endsWith(".svg") && !file.endsWith(Plot.NARROW_SUFFIX)) {
                String plot = file.replaceFirst("\\.svg$", "");
                String narrow = files.contains(plot + Plot.NARROW_SUFFIX) ? plot + Plot.NARROW_SUFFIX : file;
                page.picture(plot, read(file), read(narrow), read(plot + ".csv"));
            }
        }
        // Each of the text's tables has a heading, and two lines above its rows.
        long rows = lines.stream()
                .mapToLong(line -> line.startsWith("|") ? 1 : line.startsWith("## ") ? -2 : 0)
                .sum();
        Row.readAll(folder.resolve(name + ".csv"), rows).stream()
                .collect(Collectors.groupingBy(row -> row.text("quantity"), LinkedHashMap::new, Collectors.toList()))
                .forEach((quantity, ofIt) -> {
                    page.subheading(quantity);
                    page.table(
                            List.of("Case", "Paper", "Reference", "Measured", "Verdict"),
                            ofIt.stream().map(StudyReport::cells).toList());
                });
    }

    private static List<String> cells(Row row) {
        double most = row.has("most") ? row.number("most") : Double.NaN;
        return List.of(
                row.text("case"),
                row.text("paper"),
                row.text("reference")
                        + (row.number("reference_half_width") > 0 ? " ± " + row.text("reference_half_width") : ""),
                Double.isNaN(most)
                        ? Digits.of(row.number("measured"), row.number("half_width"))
                        : Digits.upTo(row.number("measured"), row.number("half_width"), most),
                row.text("verdict"));
    }

    private String read(String file) {
        return TextFiles.read(folder.resolve(file), MAX_BYTES);
    }
}
