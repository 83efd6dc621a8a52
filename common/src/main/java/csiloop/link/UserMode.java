package csiloop.link;

import csiloop.settings.Section;

/** Whether UEs may share a downlink subband. Both the reports and the scheduler depend on it. */
public enum UserMode {
    SU,
    MU;

    /** Reads {@code mode} from the {@code scheduler} section. */
    public static UserMode read(Section scheduler) {
        return scheduler.choice("mode", SU);
    }
}
