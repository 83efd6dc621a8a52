package csiloop.lab.study;

import java.util.List;

/** The studies that the command offers. */
final class Studies {
    static final List<Study> ALL =
            List.of(new UcaStudy(), new HouseholderStudy(), new DftStudy(), new UplinkStudy(), new DifferentialStudy());

    private Studies() {}
}
