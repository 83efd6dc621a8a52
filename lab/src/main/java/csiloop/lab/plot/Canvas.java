package csiloop.lab.plot;

import static org.apache.commons.text.StringEscapeUtils.escapeXml10;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import org.apache.commons.text.WordUtils;

/** The elements of one SVG picture. Lengths are in pixels. */
final class Canvas {
    /** The palette of Okabe and Ito, without its yellow, which is faint on white. */
    static final List<String> COLOURS =
            List.of("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#000000", "#E69F00", "#56B4E9");

    /** A generous mean for a sans-serif letter of 13 pixels, since the viewer picks the font. */
    static final double LETTER = 7.4;

    /** The width of a picture for a phone. */
    static final int NARROW = 360;

    static final int LINE = 17;

    private final StringBuilder body = new StringBuilder();

    String svg(String title, int width, int height) {
        return "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"" + width + "\" height=\"" + height
                + "\" viewBox=\"0 0 " + width + " " + height
                + "\" font-family=\"Helvetica, Arial, sans-serif\" font-size=\"13\">\n<title>" + escapeXml10(title)
                + "</title>\n<rect width=\"" + width + "\" height=\"" + height + "\" fill=\"white\"/>\n" + body
                + "</svg>\n";
    }

    void path(CharSequence data, String colour, String attributes) {
        if (data.length() > 0) {
            body.append("<path stroke=\"" + colour + "\" " + attributes + " d=\"" + data + "\"/>\n");
        }
    }

    void text(double px, double py, String attributes, String markup) {
        body.append(
                "<text x=\"" + pixels(px) + "\" y=\"" + pixels(py) + "\" " + attributes + ">" + markup + "</text>\n");
    }

    /** Writes plain text in lines of at most this width, and returns the height that they take. */
    int wrapped(double px, double py, double width, int fontSize, String words) {
        String[] lines = WordUtils.wrap(words, (int) (width / (LETTER * fontSize / 13)), "\n", true)
                .split("\n", -1);
        for (int i = 0; i < lines.length; i++) {
            text(px, py + LINE * i, "font-size=\"" + fontSize + "\"", escapeXml10(lines[i]));
        }
        return LINE * lines.length;
    }

    static String at(double px, double py) {
        return pixels(px) + " " + pixels(py);
    }

    /** Not by String.format, which would take most of the time that a report needs. */
    private static String pixels(double length) {
        return BigDecimal.valueOf(length).setScale(1, RoundingMode.HALF_UP).toPlainString();
    }
}
