package csiloop.lab.run;

import csiloop.settings.InputException;
import java.util.List;
import java.util.stream.IntStream;

/** How a run's UEs are spread over hosts, and where their channels are evaluated. */
public record UeLayout(int hosts, boolean streamed) {
    /** Each host's UEs: runs of ids whose lengths differ by one at most. */
    List<List<Integer>> shares(int ues) {
        if (hosts < 1 || hosts > ues) {
            throw new InputException("--ue-processes must be from 1 to the number of UEs, " + ues);
        }
        return IntStream.range(0, hosts)
                .mapToObj(host -> IntStream.range(host * ues / hosts, (host + 1) * ues / hosts)
                        .boxed()
                        .toList())
                .toList();
    }
}
