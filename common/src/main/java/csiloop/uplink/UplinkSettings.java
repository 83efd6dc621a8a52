package csiloop.uplink;

import csiloop.coding.Qam;
import csiloop.link.CqiTable;
import csiloop.math.Logs;
import csiloop.settings.Section;
import csiloop.settings.Unit;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The keys of the {@code uplink} section that hold for the whole cell.
 *
 * @param loading whether the {@code codeword} receiver counts the codewords' error as noise
 * @param modulation one that every block must use, if any
 * @param maxUsers on one subband
 * @param symbols sent for each stream, frequency sample and subframe, to count bit errors on
 * @param noise the variance at each BS antenna, where a UE that meets its power target has unit mean gain
 * @param calibrationError the variance of each antenna's uplink gain around its downlink gain
 */
public record UplinkSettings(
        Receiver receiver,
        boolean loading,
        boolean cancellation,
        Grouping grouping,
        int maxUsers,
        Optional<Qam> modulation,
        boolean outerLoop,
        int symbols,
        double noise,
        PowerControl powerControl,
        double maxBoostDb,
        double calibrationError) {
    public static final int MAX_USERS = 4;

    /** Where the BS takes each effective channel from. */
    public enum Receiver {
        /** The codeword, toward which the UE rotates its precoder. */
        CODEWORD,
        /** The codeword, as the paper has it: with no rotation and no loading. */
        LITERAL,
        /** An estimate from as many orthogonal pilot symbols as there are streams. */
        PILOTS,
        EXACT
    }

    /** Who shares a subband. */
    public enum Grouping {
        /** UEs are added while the proportional-fair sum of their predicted rates grows. */
        GREEDY,
        /** Every UE, always. */
        ALL
    }

    /** What a UE adjusts its power to. */
    public enum PowerControl {
        OFF,
        /** Its mean gain becomes 1. */
        MEAN,
        /** Its effective channel has the norm of its codeword, at each frequency sample. */
        FAST
    }

    /** {@code usualSnrDb} is the default power target. */
    public static UplinkSettings read(Section settings, double usualSnrDb) {
        Receiver receiver = settings.choice("receiver", Receiver.CODEWORD);
        boolean loading = receiver == Receiver.CODEWORD && settings.flag("loading", true);
        boolean cancellation = settings.flag("cancellation", false);
        Grouping grouping = settings.choice("grouping", Grouping.GREEDY);
        int maxUsers = grouping == Grouping.ALL ? MAX_USERS : settings.integer("max_users", MAX_USERS, 1, MAX_USERS);
        List<String> labels = Stream.concat(
                        Stream.of("adaptive"), CqiTable.MODULATIONS.stream().map(Qam::label))
                .toList();
        String modulation = settings.choice("modulation", "adaptive", labels);
        boolean outerLoop = settings.flag("outer_loop", true);
        int symbols = settings.integer("symbols", 14, 1, 10_000);
        double noise = Logs.fromDb(-settings.quantity("target_snr", Unit.DB, usualSnrDb, -40, 50));
        PowerControl power = settings.choice("power_control", PowerControl.MEAN);
        double maxBoostDb = power == PowerControl.OFF ? 0 : settings.quantity("max_boost", Unit.DB, 20, 0, 60);
        double calibrationError = settings.isDefaultWord("calibration_error", "off")
                ? 0
                : Logs.fromDb(settings.quantity("calibration_error", Unit.DB, 0, -60, 0));
        return new UplinkSettings(
                receiver,
                loading,
                cancellation,
                grouping,
                maxUsers,
                CqiTable.MODULATIONS.stream()
                        .filter(qam -> qam.label().equals(modulation))
                        .findAny(),
                outerLoop,
                symbols,
                noise,
                power,
                maxBoostDb,
                calibrationError);
    }
}
