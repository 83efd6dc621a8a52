package csiloop.lab.explain;

import csiloop.settings.InputException;
import csiloop.settings.Names;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** What an explanation counts in. */
enum Figure {
    THROUGHPUT("/downlink/throughput_bps", "throughput"),
    UPT("/traffic/upt_bps/mean", "mean user throughput"),
    UPT_P5("/traffic/upt_bps/p5", "5th-percentile user throughput");

    /** In a run's summary. */
    final String pointer;

    final String words;

    Figure(String pointer, String words) {
        this.pointer = pointer;
        this.words = words;
    }

    /** With bursty traffic the cells deliver what is offered, so the default is then the users' figure. */
    static Figure of(Optional<String> name, boolean bursty) {
        List<String> names = Arrays.stream(values()).map(Names::of).toList();
        Figure figure = name.map(text -> Arrays.stream(values())
                        .filter(each -> Names.of(each).equals(Names.value(text)))
                        .findAny()
                        .orElseThrow(() -> new InputException(
                                "--figure: '" + text + "' is unknown. " + Names.choices(text, names))))
                .orElse(bursty ? UPT : THROUGHPUT);
        if (figure != THROUGHPUT && !bursty) {
            throw new InputException("--figure: a full buffer has no user throughput; set traffic.model");
        }
        return figure;
    }
}
