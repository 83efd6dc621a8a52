package csiloop.scenario;

import csiloop.settings.InputException;
import csiloop.settings.Names;
import csiloop.settings.Settings;
import csiloop.settings.TextFiles;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** The scenarios inside the jar. The first line of each is a comment that describes it. */
public final class BundledScenarios {
    private static final String FOLDER = "/csiloop/scenarios/";

    private BundledScenarios() {}

    public static List<String> names() {
        return TextFiles.resource(FOLDER + "index.txt").orElseThrow().lines().toList();
    }

    public static String text(String name) {
        String normal = Names.value(name);
        if (!names().contains(normal)) {
            throw new InputException("no bundled scenario is called '" + name + "'. " + Names.choices(normal, names()));
        }
        return TextFiles.resource(FOLDER + normal + ".yaml").orElseThrow();
    }

    public static String description(String name) {
        return text(name).lines().findFirst().orElseThrow().replaceFirst("^# *", "");
    }

    /** A file if there is one of that name, else a bundled scenario. */
    public static Settings load(String fileOrName) {
        Path file = Path.of(fileOrName);
        String normal = Names.value(fileOrName);
        boolean bundled = names().contains(normal);
        if (Files.exists(file) && !(bundled && Files.isDirectory(file))) {
            return Settings.ofFile(file);
        }
        if (!bundled) {
            throw new InputException(
                    "'" + fileOrName + "' is neither a file nor a bundled scenario. " + Names.choices(normal, names()));
        }
        return Settings.ofText(text(normal), normal);
    }
}
