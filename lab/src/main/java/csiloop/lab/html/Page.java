package csiloop.lab.html;

import csiloop.lab.plot.Plot;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import org.apache.commons.text.StringEscapeUtils;

/** A report under construction. Whatever it is given is text, and never markup. */
public final class Page {
    /** Even if some text were to get through as markup, it could neither run nor fetch anything. */
    private static final String POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src data:";

    private static final String STYLE = """
            body { font: 15px/1.45 Helvetica, Arial, sans-serif; color: #1a1a1a; background: white;
                   max-width: 1500px; margin: 0 auto; padding: 8px 24px 48px; }
            h1, h2, p, summary { overflow-wrap: anywhere; }
            h1 { font-size: 24px; }
            h3 { font-size: 16px; margin: 20px 0 0; }
            pre { overflow-x: auto; }
            h2 { font-size: 19px; margin-top: 32px; border-bottom: 1px solid #ccc; }
            p, figcaption { max-width: 46em; }
            a { color: #0072B2; }
            .warning { border-left: 4px solid #D55E00; background: #fdf1e8; padding: 6px 12px; }
            .scroll { overflow-x: auto; }
            table { border-collapse: collapse; margin: 8px 0; font-variant-numeric: tabular-nums; }
            th, td { text-align: left; vertical-align: top; padding: 3px 20px 3px 0; border-bottom: 1px solid #e4e4e4;
                     white-space: pre-line; }
            figure { display: inline-block; vertical-align: top; margin: 12px 16px 12px 0; max-width: 100%;
                     break-inside: avoid; }
            .figure { white-space: pre; }
            .narrow { display: none; }
            svg { display: block; max-width: 100%; height: auto; }
            figcaption { font-size: 13px; color: #555; padding-left: 12px; }
            @media screen and (max-width: 800px) {
              body { padding: 4px 12px 32px; }
              table { font-size: 13px; }
              th, td { padding-right: 10px; }
              figure { margin-right: 0; }
                tr:has(> :nth-child(5)) .figure { white-space: pre-line; }
              .wide { display: none; }
              .narrow { display: block; }
            }
            """;

    private static final Pattern WITH_INTERVAL = Pattern.compile("-?[\\d.]+ (±|\\([\\d.]+ to) ");

    private final String title;
    private final StringBuilder body = new StringBuilder();

    private final Set<String> downloads = new HashSet<>();
    private String source = "";

    public Page(String title) {
        this.title = title;
    }

    /** Adds a part that is about one of several results, whose name then stands in its headings and its downloads. */
    void about(String name, Runnable part) {
        source = name;
        part.run();
        source = "";
    }

    public void heading(String text) {
        body.append("<h2>" + escaped(source.isEmpty() ? text : source + ": " + text) + "</h2>\n");
    }

    void subheading(String text) {
        body.append("<h3>" + escaped(text) + "</h3>\n");
    }

    public void paragraph(String text) {
        body.append("<p>" + escaped(text) + "</p>\n");
    }

    public void warning(String text) {
        body.append("<p class=\"warning\">" + escaped(text) + "</p>\n");
    }

    /** Text as it is, folded away until it is asked for. */
    void listing(String name, String text) {
        body.append("<details><summary>" + escaped(name) + "</summary><pre>" + escaped(text) + "</pre></details>\n");
    }

    public void table(List<String> header, List<List<String>> rows) {
        body.append("<div class=\"scroll\"><table>\n");
        row("th", header);
        rows.forEach(cells -> row("td", cells));
        body.append("</table></div>\n");
    }

    private void row(String tag, List<String> cells) {
        body.append("<tr>");
        // A figure stays on one line with its interval.
        cells.forEach(
                cell -> body.append("<" + tag + (WITH_INTERVAL.matcher(cell).lookingAt() ? " class=\"figure\">" : ">")
                        + escaped(cell) + "</" + tag + ">"));
        body.append("</tr>\n");
    }

    public void plot(Plot plot, String caption) {
        String svg = plot.svg();
        figure(
                "<div class=\"wide\">" + svg + "</div><div class=\"narrow\">" + plot.narrowSvg() + "</div>",
                plot.title(),
                svg,
                plot.csv(),
                caption);
    }

    /** A picture from a file goes in as an image, where no script of its own can run. It scrolls rather than shrinks. */
    void picture(String name, String svg, String narrowSvg, String csv) {
        figure(image("wide", name, svg) + image("narrow", name, narrowSvg), name, svg, csv, "");
    }

    private static String image(String screen, String name, String svg) {
        return "<div class=\"scroll " + screen + "\"><img alt=\"" + escaped(name) + "\" src=\""
                + data("image/svg+xml", svg) + "\"></div>";
    }

    private void figure(String markup, String name, String svg, String csv, String caption) {
        String stem = (source + " " + name)
                .toLowerCase(Locale.ROOT)
                .replaceAll("[^a-z0-9]+", "-")
                .replaceAll("^-|-$", "");
        String file = stem;
        for (int copy = 2; !downloads.add(file); copy++) {
            file = stem + "-" + copy;
        }
        body.append("<figure>" + markup + "<figcaption>" + escaped(caption)
                + " <a download=\"" + file + ".svg\" href=\"" + data("image/svg+xml", svg) + "\">SVG</a>"
                + " <a download=\"" + file + ".csv\" href=\"" + data("text/csv", csv) + "\">CSV</a>"
                + "</figcaption></figure>\n");
    }

    public String html() {
        return "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
                + "<meta http-equiv=\"Content-Security-Policy\" content=\"" + POLICY + "\">\n"
                + "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
                + "<link rel=\"icon\" href=\"data:,\">\n<title>" + escaped(title) + "</title>\n<style>\n" + STYLE
                + "</style>\n</head>\n<body>\n<h1>" + escaped(title) + "</h1>\n" + body + "</body>\n</html>\n";
    }

    private static String data(String type, String text) {
        return "data:" + type + ";base64," + Base64.getEncoder().encodeToString(text.getBytes(StandardCharsets.UTF_8));
    }

    private static String escaped(String text) {
        return StringEscapeUtils.escapeXml10(text);
    }
}
