package csiloop.lab.sweep;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import csiloop.external.ExternalCommand;
import csiloop.settings.InputException;
import csiloop.settings.Names;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * One of the schemes that a sweep compares.
 *
 * @param assignments each as KEY=VALUE
 * @param command its own external program
 */
record NamedCurve(String name, List<String> assignments, Optional<ExternalCommand> command) {
    /** The column of the names in a sweep's tables. */
    static final String COLUMN = "curve";

    private static final String COMMAND = "command";

    /** From {@code NAME}, {@code NAME:KEY=VALUE} and {@code NAME:command=TEXT}, in the order in which the names first come. */
    static List<NamedCurve> parse(List<String> texts, Duration timeout) {
        Map<String, List<String>> byName = new LinkedHashMap<>();
        for (String text : texts) {
            String[] parts = text.split(":", 2);
            // A setting that has lost its name must not pass for a name.
            if (parts[0].isBlank() || (parts.length == 1 && text.contains("="))) {
                throw new InputException("--curve " + text
                        + ": expected NAME, NAME:KEY=VALUE or NAME:command=TEXT, such as late:feedback.delay=20ms");
            }
            List<String> given = byName.computeIfAbsent(parts[0].strip(), name -> new ArrayList<>());
            if (parts.length == 2 && !parts[1].isEmpty()) {
                given.add(parts[1]);
            }
        }
        return byName.entrySet().stream()
                .map(entry -> of(entry.getKey(), entry.getValue(), timeout))
                .toList();
    }

    private static NamedCurve of(String name, List<String> given, Duration timeout) {
        List<String> commands = given.stream()
                .filter(each -> each.contains("=") && keyOf(each).equals(COMMAND))
                .toList();
        if (commands.size() > 1) {
            throw new InputException("--curve " + name + " has two commands");
        }
        return new NamedCurve(
                name,
                given.stream().filter(each -> !commands.contains(each)).toList(),
                commands.stream()
                        .findFirst()
                        .map(each -> ExternalCommand.parse(
                                "--curve " + name + ":command", each.substring(each.indexOf('=') + 1), timeout)));
    }

    /** Refuses a setting that would be lost, or that would wipe out one of {@code --set} unseen. */
    void check(List<String> shared, List<Variation> variations) {
        for (String assignment : assignments) {
            String key = keyOf(assignment);
            String refusal = "--curve " + name + ":" + assignment + ": ";
            if (key.equals("seed") || isWithin("record.tables", key)) {
                throw new InputException(refusal + "all curves have the same " + key);
            }
            for (Variation variation : variations) {
                if (isWithin(key, variation.key())) {
                    throw new InputException(refusal + variation.key() + " is varied too");
                }
            }
            for (String other : shared) {
                if (keyOf(other).startsWith(key + ".")) {
                    throw new InputException(
                            refusal + "this would undo --set " + other + "; give that to each curve that needs it");
                }
            }
        }
    }

    ObjectNode toJson() {
        ObjectNode json = JsonNodeFactory.instance.objectNode();
        assignments.forEach(json.putArray("settings")::add);
        return json.put(COMMAND, command.map(ExternalCommand::text).orElse(null));
    }

    private static boolean isWithin(String key, String keyOrSection) {
        return (key + ".").startsWith(keyOrSection + ".");
    }

    private static String keyOf(String assignment) {
        return Names.key(assignment.split("=", 2)[0]);
    }
}
