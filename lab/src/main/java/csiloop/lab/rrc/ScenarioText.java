package csiloop.lab.rrc;

import csiloop.lab.payload.Setups;
import java.util.List;
import org.apache.commons.lang3.StringUtils;

/** A scenario whose every line says where its value came from. */
final class ScenarioText {
    private static final int COMMENT_COLUMN = 34;

    private final StringBuilder text = new StringBuilder();

    ScenarioText(Setups setups, String id) {
        text.append("# Report ")
                .append(id)
                .append(" of an RRC message. The comments mark what is from the message, assumed or approximated.\n");
        if (setups.size() > 1) {
            text.append("# The message has several reports, and a scenario has one. --report chooses among:\n");
            setups.describe()
                    .forEach(line -> text.append("#   ").append(printable(line)).append('\n'));
        }
        text.append("version: 1\n");
        line("duration: 1s", "assumed");
    }

    private static String printable(String words) {
        return words.replaceAll("[^ -~]", "?");
    }

    void section(String name) {
        text.append(name).append(":\n");
    }

    void told(String key, Object value, String source) {
        line("  " + key + ": " + value, "from the message: " + source);
    }

    void assumed(String key, Object value, String why) {
        line("  " + key + ": " + value, "assumed: " + why);
    }

    void approximated(String key, Object value, String why) {
        line("  " + key + ": " + value, "approximated: " + why);
    }

    /** For a value that is the default, which is left to follow another codebook or mode. */
    void remark(String words) {
        text.append("  # ").append(printable(words)).append('\n');
    }

    void restriction(List<String> entries, String source) {
        if (!entries.isEmpty()) {
            told("restriction", "", source);
            entries.forEach(entry -> text.append("    - ").append(entry).append('\n'));
        }
    }

    /** What no RRC message tells. */
    void surroundings(int ueAntennas) {
        section("ue");
        assumed("per_cell", 4, "the message is for one UE");
        assumed("antennas", ueAntennas, "enough for the ranks");
        assumed("snr", "10dB", "set your own");
        assumed("speed", "3km/h", "set your own");
        section("channel");
        assumed("model", "CDL-C", "set your own");
        assumed("delay_spread", "300ns", "set your own");
    }

    private void line(String setting, String comment) {
        text.append(StringUtils.rightPad(setting, COMMENT_COLUMN))
                .append(" # ")
                .append(printable(comment))
                .append('\n');
    }

    @Override
    public String toString() {
        return text.toString();
    }
}
