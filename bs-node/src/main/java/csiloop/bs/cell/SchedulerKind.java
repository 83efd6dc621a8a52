package csiloop.bs.cell;

import csiloop.settings.Kind;
import csiloop.settings.Section;
import java.util.function.Supplier;

/** A family of schedulers that {@code scheduler.policy} can name. */
public interface SchedulerKind extends Kind {
    /** Reads its own keys from the {@code scheduler} section, and returns a maker of schedulers. */
    Supplier<Scheduler> read(String name, Section settings);
}
