package csiloop.external;

import csiloop.settings.InputException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/**
 * A program and its arguments.
 *
 * @param text as the user wrote it
 * @param timeout for each answer
 */
public record ExternalCommand(String text, List<String> words, Duration timeout) {
    /** Splits at white space. Single or double quotes keep a stretch together, and no other character is special. */
    public static ExternalCommand parse(String text, Duration timeout) {
        return parse("--external-command", text, timeout);
    }

    /** The same, for the text of another option. */
    public static ExternalCommand parse(String option, String text, Duration timeout) {
        List<String> words = new ArrayList<>();
        StringBuilder word = new StringBuilder();
        boolean inWord = false;
        for (int i = 0; i <= text.length(); i++) {
            char next = i < text.length() ? text.charAt(i) : ' ';
            if (Character.isWhitespace(next)) {
                if (inWord) {
                    words.add(word.toString());
                }
                word.setLength(0);
            } else if (next == '"' || next == '\'') {
                int closing = text.indexOf(next, i + 1);
                if (closing < 0) {
                    throw new InputException(option + ": the quote " + next + " is never closed");
                }
                word.append(text, i + 1, closing);
                i = closing;
            } else {
                word.append(next);
            }
            inWord = !Character.isWhitespace(next);
        }
        if (words.isEmpty()) {
            throw new InputException(option + " is empty; name a program");
        }
        return new ExternalCommand(text, List.copyOf(words), timeout);
    }
}
