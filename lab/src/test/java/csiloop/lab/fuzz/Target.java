package csiloop.lab.fuzz;

import csiloop.settings.InputException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** A parser under test. Anything that it throws but an {@link InputException} is a finding. */
interface Target {
    List<String> NAMES =
            List.of("frames", "configurations", "reports", "scenarios", "arrays", "captures", "rrc", "logs");

    /** The target may keep files in {@code scratch}. */
    static Target named(String name, Path scratch) {
        return switch (name) {
            case "frames" -> new FrameTarget();
            case "configurations" -> new ConfigurationTarget();
            case "reports" -> new ReportTarget();
            case "scenarios" -> new ScenarioTarget();
            case "arrays" -> new ArrayTarget(scratch);
            case "captures" -> new CaptureTarget(scratch);
            case "rrc" -> new RrcTarget();
            case "logs" -> new LogTarget();
            default -> throw new IllegalArgumentException("the targets are " + NAMES + ", not " + name);
        };
    }

    /** Inputs to start from. They are made afresh, so that they follow the formats. */
    List<byte[]> seeds() throws IOException;

    void parse(byte[] input) throws IOException;

    /** Whether the input was taken, and not refused. */
    default boolean accepts(byte[] input) throws IOException {
        try {
            parse(input);
            return true;
        } catch (InputException refused) {
            if (refused.getMessage() == null || refused.getMessage().isBlank()) {
                throw new AssertionError("a refusal without a reason", refused);
            }
            return false;
        }
    }
}
