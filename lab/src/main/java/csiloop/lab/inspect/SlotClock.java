package csiloop.lab.inspect;

import csiloop.lab.payload.Setups;
import csiloop.settings.Numerology;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Counts slots on across the wrap of the frame number. */
final class SlotClock {
    private static final double WRAP_S = 10.24;

    /** A line may lie so many frames before the one above it. */
    private static final int MAX_FRAMES_BACK = 20;

    final int slotsPerFrame;
    private Logged.When last = Logged.When.UNKNOWN;
    private long frame;

    SlotClock(int spacingKhz) {
        slotsPerFrame = 10 * spacingKhz / 15;
    }

    /** The smallest spacing that has room for these reports' slots, and puts the most of them whole periods apart. */
    static int likelySpacingKhz(List<Logged> reports, Setups setups) {
        int highest =
                reports.stream().mapToInt(logged -> logged.when().slot()).max().orElse(0);
        int best = 120;
        int most = -1;
        for (int spacingKhz : Numerology.SPACINGS_KHZ) {
            SlotClock clock = new SlotClock(spacingKhz);
            Map<String, Long> latest = new HashMap<>();
            int regular = 0;
            for (Logged logged : reports) {
                if (logged.when().hasSlot() && !logged.payloads().isEmpty()) {
                    long slot = clock.slot(logged.when());
                    Long before = latest.put(logged.ue(), slot);
                    regular += before != null
                                    && setups.usable().stream()
                                            .flatMap(setup -> setup.schedule().stream())
                                            .anyMatch(schedule -> (slot - before) % schedule.periodSlots() == 0)
                            ? 1
                            : 0;
                }
            }
            // A wider spacing makes more distances whole periods by chance, so it must do clearly better.
            if (highest < clock.slotsPerFrame && (most < 0 || regular > 1.25 * most)) {
                most = regular;
                best = spacingKhz;
            }
        }
        return best;
    }

    /** Call it in the order of the log. Only timestamps can show a pause of more than one wrap. */
    long slot(Logged.When when) {
        if (last.hasSlot()) {
            int frames =
                    Math.floorMod(when.frame() - last.frame() + MAX_FRAMES_BACK, Logged.When.FRAMES) - MAX_FRAMES_BACK;
            frame += frames
                    + Logged.When.FRAMES
                            * Math.max(
                                    0,
                                    Math.min(
                                            1 << 20,
                                            Math.round((when.seconds() - last.seconds() - frames / 100.0) / WRAP_S)));
        } else {
            frame = when.frame();
        }
        last = when;
        return frame * slotsPerFrame + when.slot();
    }

    double seconds(long slots) {
        return slots / (100.0 * slotsPerFrame);
    }
}
