package csiloop.program;

import csiloop.settings.RunFailure;
import org.jspecify.annotations.Nullable;

/** A part of a scheme that the user's program works for. A host attaches that before the first report. */
public abstract class ProgramUser {
    private @Nullable Program program;

    public void attach(Program attached) {
        program = attached;
    }

    protected Program program() {
        if (program == null) {
            throw new RunFailure(
                    "a learned codebook or an external predictor works only in a node with --external-command");
        }
        return program;
    }
}
