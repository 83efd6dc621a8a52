package csiloop.lab.run;

import csiloop.bs.RunPlan;
import csiloop.settings.InputException;
import java.util.List;
import java.util.stream.IntStream;

/** How a run's cells and UEs are spread over hosts, and where the channels are evaluated. */
public record HostLayout(int bsHosts, int ueHosts, boolean streamed) {
    /** One BS host, and a UE host for each core. */
    public static HostLayout forAllCores(RunPlan plan) {
        return new HostLayout(1, Math.min(plan.ueCount(), Runtime.getRuntime().availableProcessors()), false);
    }

    List<List<Integer>> cellShares(RunPlan plan) {
        if (bsHosts > 1 && streamed) {
            throw new InputException(
                    "--stream-channel needs a single BS process, which then knows every cell's precoders");
        }
        return shares(bsHosts, plan.cells().size(), "--bs-processes must be from 1 to the number of cells, ");
    }

    /** Fails with an {@link InputException} if there are more hosts than UEs. */
    public List<List<Integer>> ueShares(RunPlan plan) {
        return shares(ueHosts, plan.ueCount(), "--ue-processes must be from 1 to the number of UEs, ");
    }

    /** Runs of ids whose lengths differ by one at most. */
    private static List<List<Integer>> shares(int hosts, int ids, String rule) {
        if (hosts < 1 || hosts > ids) {
            throw new InputException(rule + ids);
        }
        return IntStream.range(0, hosts)
                .mapToObj(host -> IntStream.range(host * ids / hosts, (host + 1) * ids / hosts)
                        .boxed()
                        .toList())
                .toList();
    }
}
