package csiloop.lab.manual;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/**
 * One {@code csiloop} command of a shell script.
 *
 * @param words its arguments, without their quotes
 * @param redirect the file that takes its standard output
 */
record Invocation(List<String> words, Optional<String> redirect) {
    private static final Pattern WORD = Pattern.compile("#.*|[\\n;&|()<>]|(?:'[^']*'|\"[^\"]*\"|[^\\s'\";&|()<>])+");
    private static final Pattern QUOTED = Pattern.compile("'([^']*)'|\"([^\"]*)\"");
    private static final Pattern LOOP = Pattern.compile("\\bfor (\\w+) in (\\w+)");

    /** Knows as much of the shell as the manual uses. A loop is taken with its first value. */
    static List<Invocation> allIn(String script) {
        String text = script.replace("\\\n", " ") + "\n";
        for (MatchResult loop : LOOP.matcher(script).results().toList()) {
            text = text.replace("$" + loop.group(1), loop.group(2));
        }
        List<String> tokens =
                WORD.matcher(text).results().map(MatchResult::group).toList();
        List<Invocation> found = new ArrayList<>();
        for (int i = 0; i < tokens.size(); i++) {
            if (tokens.get(i).equals("./csiloop")) {
                List<String> words = tokens.stream()
                        .skip(i + 1L)
                        .takeWhile(token -> !token.matches("#.*|[\\n;&|()<>]"))
                        .map(token -> QUOTED.matcher(token).replaceAll("$1$2"))
                        .toList();
                int end = i + 1 + words.size();
                found.add(new Invocation(
                        words, tokens.get(end).equals(">") ? Optional.of(tokens.get(end + 1)) : Optional.empty()));
            }
        }
        return found;
    }

    @Override
    public String toString() {
        return "csiloop " + String.join(" ", words);
    }
}
