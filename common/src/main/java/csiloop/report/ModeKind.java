package csiloop.report;

import csiloop.codebook.PrecoderSet;
import csiloop.link.CqiTable;
import csiloop.radio.Grid;
import csiloop.settings.Kind;
import csiloop.settings.Section;
import java.util.List;

/** A family of report modes that {@code feedback.mode} can name. */
public interface ModeKind extends Kind {
    /**
     * The settings that all modes share.
     *
     * @param ranks those that may be reported, rising
     */
    record Context(Grid grid, CqiTable cqiTable, PrecoderSet precoders, List<Integer> ranks, int periodSubframes) {}

    /** Builds the named mode, reading its own keys from the {@code feedback} section. */
    ReportMode read(String name, Section settings, Context context);

    /**
     * False for a mode that describes precoders in its own way. Its codebook is then {@code none}, any other is refused,
     * and the context's precoders give only the number of ports.
     */
    default boolean usesCodebook() {
        return true;
    }

    /** The codebook where the scenario names none. */
    default String defaultCodebook() {
        return "uca-two-stage";
    }
}
