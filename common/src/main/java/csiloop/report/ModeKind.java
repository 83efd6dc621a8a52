package csiloop.report;

import csiloop.api.Internal;
import csiloop.codebook.PrecoderSet;
import csiloop.link.CqiTable;
import csiloop.radio.Grid;
import csiloop.settings.Kind;
import csiloop.settings.Section;
import java.util.List;

/** A family of report modes that {@code feedback.mode} can name. */
public interface ModeKind extends Kind {
    @Internal
    int MAX_PERIOD_SUBFRAMES = 10_240;

    /**
     * The settings that all modes share.
     *
     * @param ranks those that may be reported, rising
     */
    record Context(Grid grid, CqiTable cqiTable, PrecoderSet precoders, List<Integer> ranks, int periodSubframes) {}

    /** The default and the least value of {@code feedback.delay}. A kind gives them for subframes of 1 ms. */
    record Delay(int defaultSubframes, int minSubframes) {
        public static final Delay USUAL = new Delay(6, 0);

        /** What suits a UE that may use either mode. */
        public Delay and(Delay other) {
            return new Delay(
                    Math.max(defaultSubframes, other.defaultSubframes), Math.max(minSubframes, other.minSubframes));
        }
    }

    /** Builds the named mode, reading its own keys from the {@code feedback} section. */
    ReportMode read(String name, Section settings, Context context);

    /** Reads the period of the {@link Context}, in subframes. */
    default int readPeriod(Section settings) {
        return settings.subframes("period", settings.numerology().subframesOfMs(5), 1, MAX_PERIOD_SUBFRAMES);
    }

    /**
     * False for a mode that describes precoders in its own way. Its codebook is then {@code none}, any other is refused,
     * and the context's precoders give only the number of ports.
     */
    default boolean usesCodebook() {
        return true;
    }

    /** False for a mode that has no rank to choose, and so takes neither {@code max_rank} nor {@code ranks}. */
    @Internal
    default boolean usesRanks() {
        return true;
    }

    /** Where the scenario gives none, {@code max_rank} is the highest possible up to this one. */
    @Internal
    default int defaultMaxRank() {
        return 2;
    }

    /** The codebook where the scenario names none. */
    default String defaultCodebook() {
        return "uca-two-stage";
    }

    /** If not empty, the only codebooks that it takes. The first that fits the BS's antennas is then the default. */
    default List<String> codebooks() {
        return List.of();
    }

    /** Whether a scenario with this mode has the grid of an {@link csiloop.radio.LteBandwidth}. */
    default boolean usesLteGrid() {
        return false;
    }

    default Delay delay() {
        return Delay.USUAL;
    }
}
