package csiloop.settings;

import java.nio.file.Path;

/**
 * Where a value was written.
 *
 * @param label for messages, such as {@code lab.yaml:12} or {@code --set ue.snr=3}
 * @param folder what a relative path in the value is relative to
 */
record Origin(String label, Path folder) {
    boolean isOption() {
        return label.startsWith("--");
    }

    /** A last sentence for a message. Empty for a key of the command line, or in a list, which no dotted key reaches. */
    String howToRemove(String dottedKey) {
        return isOption() || dottedKey.contains("[") ? "" : ". To drop it: --set " + dottedKey + "=null";
    }
}
