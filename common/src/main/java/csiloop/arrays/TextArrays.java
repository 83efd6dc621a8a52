package csiloop.arrays;

import csiloop.settings.InputException;
import java.nio.file.Path;

/** Reads arrays from text. */
final class TextArrays {
    private TextArrays() {}

    @SuppressWarnings("DoNotCallSuggester")
    static ArrayFile read(Path file) {
        throw new InputException(file + ": the format is unknown; save the array as .npy");
    }
}
