package csiloop.external;

import csiloop.settings.InputException;
import java.time.Duration;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A program and its arguments.
 *
 * @param text as the user wrote it
 * @param timeout for each answer
 */
public record ExternalCommand(String text, List<String> words, Duration timeout) {
    private static final Pattern QUOTED = Pattern.compile("\"([^\"]*)\"|'([^']*)'");
    private static final Pattern WORD = Pattern.compile("(?:" + QUOTED + "|[^\"'\\p{javaWhitespace}]+)++");

    /** So much of each end of a long command stays in a message. */
    private static final int QUOTED_END_CHARS = 36;

    /** Splits at white space. Single or double quotes keep a stretch together, and no other character is special. */
    public static ExternalCommand parse(String text, Duration timeout) {
        return parse("--external-command", text, timeout);
    }

    /** The same, for the text of another option. */
    public static ExternalCommand parse(String option, String text, Duration timeout) {
        Matcher open = Pattern.compile("[\"']").matcher(QUOTED.matcher(text).replaceAll(""));
        if (open.find()) {
            throw new InputException(option + ": the quote " + open.group() + " is never closed");
        }
        List<String> words = WORD.matcher(text)
                .results()
                .map(word -> QUOTED.matcher(word.group()).replaceAll("$1$2"))
                .toList();
        if (words.isEmpty()) {
            throw new InputException(option + " is empty; name a program");
        }
        return new ExternalCommand(text, words, timeout);
    }

    /** The text without the middle of a long one, so that a message soon comes to its cause. */
    String brief() {
        return text.length() <= 3 * QUOTED_END_CHARS
                ? text
                : text.substring(0, QUOTED_END_CHARS) + " ... " + text.substring(text.length() - QUOTED_END_CHARS);
    }
}
