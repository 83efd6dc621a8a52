package csiloop.lab.html;

import csiloop.lab.plot.Plot;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.List;
import java.util.Locale;
import org.apache.commons.text.StringEscapeUtils;

/** A report under construction. Whatever it is given is text, and never markup. */
public final class Page {
    /** Even if some text were to get through as markup, it could neither run nor fetch anything. */
    private static final String POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src data:";

    private static final String STYLE = """
            body { font: 15px/1.45 Helvetica, Arial, sans-serif; color: #1a1a1a; background: white;
                   max-width: 1500px; margin: 0 auto; padding: 8px 24px 48px; }
            h1 { font-size: 24px; overflow-wrap: anywhere; }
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
            @media (min-width: 1200px) { figure { max-width: calc(50% - 20px); } }
            svg, figure img { display: block; max-width: 100%; height: auto; }
            figcaption { font-size: 13px; color: #555; padding-left: 12px; }
            """;

    private final String title;
    private final StringBuilder body = new StringBuilder();

    public Page(String title) {
        this.title = title;
    }

    public void heading(String text) {
        body.append("<h2>" + escaped(text) + "</h2>\n");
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
        cells.forEach(cell -> body.append("<" + tag + ">" + escaped(cell) + "</" + tag + ">"));
        body.append("</tr>\n");
    }

    public void plot(Plot plot, String caption) {
        String svg = plot.svg();
        figure(svg, plot.title(), svg, plot.csv(), caption);
    }

    /** A picture from a file goes in as an image, where no script of its own can run. */
    void picture(String name, String svg, String csv) {
        figure("<img alt=\"" + escaped(name) + "\" src=\"" + data("image/svg+xml", svg) + "\">", name, svg, csv, "");
    }

    private void figure(String markup, String name, String svg, String csv, String caption) {
        String file =
                name.toLowerCase(Locale.ROOT).replaceAll("[^a-z0-9]+", "-").replaceAll("^-|-$", "");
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
