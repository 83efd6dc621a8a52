package csiloop.scenario;

import csiloop.settings.Section;
import csiloop.settings.Unit;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/**
 * The settings of a run in real time.
 *
 * @param tickNs the wall time from one subframe to the next
 * @param timeScale emulated seconds in each second of wall time
 * @param maxMissed the share of missed deadlines, of late reports and of late outcomes that a complete run may have
 * @param rehearsal wall time spent on warming the code up
 */
public record Pacing(long tickNs, double timeScale, double maxMissed, Duration rehearsal, boolean datagrams) {
    /** Reads the keys of the clock. The result is empty in lockstep. */
    static Optional<Pacing> read(Section root) {
        boolean realTime = root.choice("clock", "lockstep", List.of("lockstep", "realtime"))
                .equals("realtime");
        boolean datagrams =
                root.choice("transport", "tcp", List.of("tcp", "udp")).equals("udp");
        if (realTime) {
            double timeScale = root.quantity("time_scale", Unit.NONE, 1, 0.001, 10);
            return Optional.of(new Pacing(
                    Math.round(1e9 * root.numerology().stepS() / timeScale),
                    timeScale,
                    root.fraction("max_missed", 0.05),
                    Duration.ofMillis(Math.round(1000 * root.quantity("rehearsal", Unit.S, 10, 0, 600))),
                    datagrams));
        }
        if (datagrams) {
            throw root.refuse("transport", "udp needs clock: realtime, since lockstep waits for every report");
        }
        for (String key : List.of("time_scale", "max_missed", "rehearsal")) {
            if (root.has(key)) {
                throw root.refuse(key, "applies only with clock: realtime");
            }
        }
        return Optional.empty();
    }
}
